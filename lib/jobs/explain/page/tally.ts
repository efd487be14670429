// Counts each element once for each declaration, over all of a page's states, views and steps. Pure.
import { groupBy, memoized } from '../../../collections/maps.ts';
import { writeJson } from '../../../codecs/index.ts';
import type { DeclarationRef, PageDeclaration } from '../../../contracts/results/explanation.ts';
import type { Fate } from './fates.ts';

/** What one snapshot showed of a match, or of one of its pseudo-elements. */
export interface ElementFates {
  /** The same in each snapshot. */
  key: string;
  selectorIndex: number;
  fates: [DeclarationRef, Fate][];
}

/** A win at rest is the one to tell. */
const firstLabel = (first?: string, second?: string): string | undefined => (second === '' ? '' : (first ?? second));

function merged(first: Fate, second: Fate): Fate {
  return {
    winsIn: firstLabel(first.winsIn, second.winsIn),
    winsHiddenIn: firstLabel(first.winsHiddenIn, second.winsHiddenIn),
    reason: first.reason ?? second.reason,
    overriddenBy: first.overriddenBy ?? second.overriddenBy,
    isUntried: first.isUntried === true || second.isUntried,
  };
}

/** A win on a hidden element stands unless the element was also seen shown, with the value doing nothing. */
const winLabelOf = ({ winsIn, winsHiddenIn, reason }: Fate): string | undefined =>
  winsIn ?? (reason ? undefined : winsHiddenIn);

function kindOf(fate: Fate): 'win' | 'untried' | 'no-effect' | 'overridden' | 'absent' {
  if (winLabelOf(fate) !== undefined) return 'win';
  if (fate.isUntried) return 'untried';
  if (fate.reason) return 'no-effect';
  return fate.overriddenBy ? 'overridden' : 'absent';
}

function counted(
  fates: Fate[],
  keyOf: (ref: DeclarationRef) => string,
): Omit<PageDeclaration, keyof DeclarationRef | 'selectorIndex'> {
  const byKind = groupBy(fates, kindOf);
  const [wins = [], untried = [], idle = [], overridden = []] = (
    ['win', 'untried', 'no-effect', 'overridden'] as const
  ).map((kind) => byKind.get(kind));
  const beaters = groupBy(
    overridden.flatMap(({ overriddenBy = [] }) => overriddenBy),
    keyOf,
  );
  const winsOnlyIn = wins.map(winLabelOf).reduce(firstLabel, undefined);
  return {
    winCount: wins.length,
    overriddenCount: overridden.length,
    noEffectCount: idle.length,
    untriedCount: untried.length,
    overriddenBy: [...beaters.values()].map((refs) => ({ ...(refs[0] as DeclarationRef), count: refs.length })),
    noEffect: [...groupBy(idle, ({ reason = '' }) => reason)].map(([reason, { length }]) => ({
      reason,
      count: length,
    })),
    ...(winsOnlyIn && { winsOnlyIn }),
  };
}

/** The snapshots of the page as loaded come first. */
export function tallyDeclarations(elements: ElementFates[]): PageDeclaration[] {
  const keyOf = memoized((ref: DeclarationRef) => writeJson(ref));
  return [...groupBy(elements, ({ selectorIndex }) => selectorIndex)].flatMap(([selectorIndex, own]) => {
    const declarations = new Map<string, { ref: DeclarationRef; byElement: Map<string, Fate> }>();
    for (const { key, fates } of own) {
      for (const [ref, fate] of fates.filter(([, each]) => kindOf(each) !== 'absent')) {
        const declaration = declarations.get(keyOf(ref)) ?? { ref, byElement: new Map<string, Fate>() };
        const earlier = declaration.byElement.get(key);
        declarations.set(keyOf(ref), declaration);
        declaration.byElement.set(key, earlier ? merged(earlier, fate) : fate);
      }
    }
    return [...declarations.values()].map(({ ref, byElement }) => ({
      ...ref,
      selectorIndex,
      ...counted([...byElement.values()], keyOf),
    }));
  });
}
