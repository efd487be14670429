// Finds the edits after which a value is made from other values, one of which a loose rule can set:
//
//     .error { color: red }     .note { color: black  ->  nothing }        inherits from wherever `.error` goes
//     .sepia { --ink: brown }   .note { color: black  ->  var(--ink) }     reads `--ink` on itself or above
import type { Declaration, Subject } from '../../../css/edits/declarations.ts';
import { type Concern, isCustomProperty } from '../../../css/states/rule-index.ts';
import { isLoneTheme } from '../../../css/states/switchable-parts.ts';
import { isInherited } from '../../../css/states/value-inputs.ts';
import type { Value } from '../influences.ts';
import { type Cascades, type Contest, INLINE, type Premise, SIDE_INDEXES, type SideIndex } from './cascades.ts';
import type { RivalSearch } from './loose-rivals.ts';
import type { LooseRule } from './loose-rules.ts';

/** Their initial value is `currentcolor`. */
const FOLLOWS_COLOR = /^(border|outline|column-rule|text-decoration|text-emphasis|caret).*-color$/;
/** Unlike `rem`, which no class on an ordinary element changes. */
const FOLLOWS_OWN_FONT = /\d(em|ex|ch|lh|cap|ic)\b|%|er$/;

/** A value that another is made from, and the rules that apply to it. */
interface Source extends Value {
  side: SideIndex;
  rules: Subject[];
  winner: Declaration | undefined;
}

const idOf = ({ element, pseudoElement, property }: Value): string => `${element}${pseudoElement} ${property}`;

function sourceAt(cascades: Cascades, value: Value, side: SideIndex, premise: Premise): Source {
  const contest = cascades.contestFor(value.property, value.pseudoElement);
  const rules = cascades.applying(contest, value.element, side, premise);
  return { ...value, side, rules, winner: cascades.winnerAmong(contest, rules, side) };
}

/** The properties that it reads. Its own name stands for the parent's value. */
function namesReadBy({ index }: Cascades, { property, winner }: Source): string[] {
  if (!winner || /^(unset|revert|revert-layer)$/.test(winner.value)) {
    if (isInherited(property)) return [property];
    return FOLLOWS_COLOR.test(property) ? ['color'] : [];
  }
  if (winner.value === 'inherit') return [property];
  if (winner.value === 'currentcolor') return ['color'];
  return index.inputsOf(winner).names.filter((name) => name !== 'font-size' || FOLLOWS_OWN_FONT.test(winner.text));
}

/** All that a value is made from, at any remove. */
function sourcesOf(cascades: Cascades, start: Source, premise: Premise): Map<string, Source> {
  const sources = new Map([[idOf(start), start]]);
  for (const source of sources.values()) {
    const { element, pseudoElement } = source;
    const parent = pseudoElement ? element : (cascades.maps[0].tree.parents[element] ?? -1);
    for (const property of namesReadBy(cascades, source)) {
      const value =
        property === source.property
          ? { element: parent, pseudoElement: '', property }
          : { element, pseudoElement, property };
      if (value.element >= 0 && !sources.has(idOf(value)))
        sources.set(idOf(value), sourceAt(cascades, value, start.side, premise));
    }
  }
  sources.delete(idOf(start));
  return sources;
}

/** A minifier may turn a sum round, and that is no other formula. */
const termsOf = ({ winner }: Source): string => (winner?.value.match(/[\w.%#-]+/g) ?? []).sort().join();

/** Whether both sides make the value from the same others in the same way, or from none. */
function areMadeAlike(cascades: Cascades, [first, second]: [Source, Source]): boolean {
  const [own = [], others = []] = [first, second].map((source) => namesReadBy(cascades, source).toSorted());
  return own.join() === others.join() && (!own.some(isCustomProperty) || termsOf(first) === termsOf(second));
}

function looseSetterOf(
  { cascades, looseRules }: RivalSearch,
  { property, pseudoElement, element, side, rules, winner }: Source,
  counts: (loose: LooseRule, contest: Contest) => boolean,
): LooseRule | undefined {
  const contest = cascades.contestFor(property, pseudoElement);
  return looseRules.in(contest).find((loose) => {
    // That a script styles an element says nothing of those around it.
    if (loose.subject === INLINE && !isCustomProperty(property)) return false;
    // A theme goes on the root, where it was staged.
    if (loose.given.some((part) => isLoneTheme(part, loose.subject.resolved?.selector ?? []))) return false;
    if (!looseRules.isUntriedOn(loose, element) || !counts(loose, contest)) return false;
    return cascades.winnerAmong(contest, [loose.subject, ...rules], side)?.value !== winner?.value;
  });
}

function rivalAt(
  search: RivalSearch,
  holder: Subject,
  starts: [Source, Source],
  premise: Premise,
): LooseRule | undefined {
  const { cascades, looseRules, mayMeet } = search;
  const sides = starts.map((start) => sourcesOf(cascades, start, premise));
  // `var(--a)` and `var(--alias)` may both lead to `--a`. Two formulas may agree for one value of it alone.
  const hasFormula = starts.some(({ winner }) => /\b(calc|min|max|clamp|if|color-mix)\(/.test(winner?.text ?? ''));
  for (const [id, source] of sides.flatMap((sources) => [...sources])) {
    const isShared = sides.every((sources) => sources.has(id));
    if (isShared && !(hasFormula && isCustomProperty(source.property))) continue;
    const rival = looseSetterOf(search, source, (loose, contest) =>
      isShared ? looseRules.isToggled(loose) : mayMeet(loose, contest, holder),
    );
    if (rival) return rival;
  }
  return undefined;
}

function startsAt(
  cascades: Cascades,
  { property, pseudoElement }: Contest,
  element: number,
  premise: Premise,
): [Source, Source] {
  return SIDE_INDEXES.map((side) => sourceAt(cascades, { element, pseudoElement, property }, side, premise)) as [
    Source,
    Source,
  ];
}

/** The concern's properties that its elements may get from other values on the two sides. */
export function remadeProperties(cascades: Cascades, concern: Concern): string[] {
  const { subject } = concern;
  const isRemade = (contest: Contest): boolean =>
    cascades
      .oneOfEachKind(contest, cascades.maps[0].elementsOf(subject))
      .some((element) =>
        cascades
          .premisesOf(subject, element)
          .some((each) => !areMadeAlike(cascades, startsAt(cascades, contest, element, each))),
      );
  // What reads a custom property on one side only is an edit, and answers for itself.
  const matters = ({ property }: Contest): boolean =>
    !isCustomProperty(property) || cascades.isReadOnBothSides(property);
  return cascades
    .contestsOf(concern)
    .flatMap((contest) => (matters(contest) && isRemade(contest) ? contest.property : []));
}

/** The maps must have learnt all rules that influence the concern's properties, and what the loose ones could reach. */
export function passedDownRivalOf(search: RivalSearch, concern: Concern): Subject | undefined {
  const { cascades } = search;
  const [{ subject }, [map]] = [concern, cascades.maps];
  for (const contest of cascades.contestsOf(concern)) {
    for (const element of cascades.oneOfEachKind(contest, map.elementsOf(subject), (each) => map.tree.parents[each])) {
      for (const premise of cascades.premisesOf(subject, element)) {
        const starts = startsAt(cascades, contest, element, premise);
        const rival = areMadeAlike(cascades, starts) ? undefined : rivalAt(search, subject, starts, premise);
        if (rival) return rival.subject;
      }
    }
  }
  return undefined;
}
