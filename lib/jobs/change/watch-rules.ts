// Tells a frame which rules its edits concern, and keeps track of which edits were in force.
import type { EditOutcome } from '../../contracts/results/change.ts';
import { type Declaration, keyframesNameOf, keyframesTexts } from '../../css/edits/declarations.ts';
import { groupBy } from '../../collections/maps.ts';

import type { Resolved } from '../../css/resolve.ts';
import { type Concern, isCustomProperty, namesDefinedBy, RuleIndex } from '../../css/states/rule-index.ts';
import { pseudoElementOf, subjectQuery } from '../../css/states/selector-ways.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { RunCache } from '../../cache/run-cache.ts';
import type { FrameComparison } from './in-page/style-differences.ts';
import type { WatchedRule } from './in-page/watched-rules.ts';
import type { Versions } from '../../page/states/rivals/find-rivals.ts';
import { BestOutcomes } from './edit-outcomes.ts';
import type { EditSet } from './edit-set.ts';
import { declarationsOf } from '../../page/cascades/page-stylesheets.ts';
import { differs, type SwappedCascade } from './swap-in.ts';

export interface FrameWatch {
  frame: TabFrame;
  editSets: EditSet[];
  /** Of both sides. */
  declarations: Declaration[];
  /** The edits to stylesheets that are switched on. */
  concerns: Concern[];
  versions: Versions;
  /** The page as it is is read more widely than the states after it. With `only`, no other edit is looked at. */
  compare(isFirstState: boolean, only?: Set<Concern>): Promise<FrameComparison>;
  outcomeOf(edit: Concern): EditOutcome;
}

export function watchedRule(
  { subject: { selector, atRules }, properties }: Concern,
  resolved: Resolved,
  treeIndexes?: number[],
): WatchedRule {
  return {
    selector,
    atRules,
    properties,
    treeIndexes,
    query: subjectQuery(resolved),
    pseudoElement: pseudoElementOf(resolved),
  };
}

export function rulesOf(declarations: Declaration[]): Concern[] {
  return [...groupBy(declarations, ({ subject }) => subject.key).values()].map((group) => ({
    subject: (group[0] as Declaration).subject,
    properties: [...new Set(group.map(({ property }) => property))],
  }));
}

/** The `@keyframes` that read one of these custom properties, each as both of its versions. */
function keyframesReading(names: string[], declarations: Declaration[]): [string, string[]][] {
  const wanted = new Set(names);
  return (wanted.size > 0 ? [...keyframesTexts(declarations)] : [])
    .filter(([, text]) => text.split(/[\s(),;]+/).some((word) => wanted.has(word)))
    .map(([name, text]) => [name, [text, text]]);
}

export async function watchRules(frame: TabFrame, all: SwappedCascade[], cache: RunCache): Promise<FrameWatch> {
  const swapped = all.filter(differs);
  const enabled = swapped.filter(({ isEnabled }) => isEnabled);
  const edits: Concern[] = enabled.flatMap(({ editSet }) => editSet.edits);
  const current = all.flatMap(({ after, isEnabled }) => (isEnabled ? declarationsOf(after, cache) : []));
  const declarations = enabled.flatMap(({ before }) => declarationsOf(before, cache)).concat(current);
  const defined = edits.flatMap(namesDefinedBy);
  const dependents = defined.length > 0 ? rulesOf(new RuleIndex(current).dependentsOf(defined)) : [];
  const properties = [...new Set([...edits, ...dependents].flatMap((rule) => rule.properties))];
  const keyframes = new Map([
    ...keyframesReading([...defined, ...properties].filter(isCustomProperty), current),
    ...enabled.flatMap(({ editSet }) => editSet.keyframes),
  ]);

  // A change is put down to the last rule that sets it, so the edits come last.
  const watched = [
    ...dependents.map((rule) => ({ rule, treeIndexes: undefined })),
    ...enabled.flatMap(({ editSet, treeIndexes }) => editSet.edits.map((rule: Concern) => ({ rule, treeIndexes }))),
  ].flatMap(({ rule, treeIndexes }) => {
    const { resolved } = rule.subject;
    return resolved ? [{ rule, inPage: watchedRule(rule, resolved, treeIndexes) }] : [];
  });
  const outcomes = new BestOutcomes(edits);
  const rulesAt = (indexes: number[], only?: Set<Concern>): Concern[] =>
    indexes.flatMap((index) => watched[index]?.rule ?? []).filter((rule) => !only || only.has(rule));
  const rulesInPage = watched.map(({ inPage }) => inPage);
  outcomes.note(rulesAt(await frame.call('watchRules', rulesInPage)), 'unsupported');

  // With no edits the texts differ only in spelling, and the browser has the last word on that.
  const reachesAny = edits.length === 0 || properties.some((name) => /^(@|--)/.test(name));
  return {
    frame,
    editSets: swapped.map(({ editSet }) => editSet),
    declarations,
    concerns: edits,
    versions: {
      sides: () => [all.flatMap(({ before, isEnabled }) => (isEnabled ? declarationsOf(before, cache) : [])), current],
      concerns: edits,
    },
    async compare(isFirstState, only) {
      const isNarrow = only && [...only].every((edit) => namesDefinedBy(edit).length === 0);
      const read = isNarrow ? [...new Set([...only].flatMap((edit) => edit.properties))] : properties;
      const readsAll = (isFirstState && reachesAny) || read.includes('all');
      const comparison = await frame.call('compareStyles', { properties: read, readsAll, keyframes: [...keyframes] });
      const { matched, inForce, played } = comparison;
      const isPlayed = ({ subject }: Concern): boolean => played.includes(keyframesNameOf(subject) ?? '');
      outcomes.note(rulesAt(matched, only), 'condition');
      outcomes.note(rulesAt(inForce, only), 'tested');
      if (played.length > 0) outcomes.note(edits.filter(isPlayed), 'tested');
      return comparison;
    },
    outcomeOf: (edit) => outcomes.of(edit) ?? 'disabled',
  };
}
