// Tells a frame which rules its edits concern, and keeps track of what becomes of each edit.
import { betterOutcome, type EditOutcome } from '../../contracts/results/change.ts';
import { type Declaration, keyframesNameOf, keyframesTexts } from '../../css/edits/declarations.ts';
import { compete, dependentsOf, mediaRivals, namesDefinedBy } from '../../css/edits/related-rules.ts';
import { statelessQuery } from '../../css/edits/user-states.ts';
import { exactQuery, splitAtPseudoElement } from '../../css/query.ts';
import type { Resolved } from '../../css/resolve.ts';
import { partsOf } from '../../css/selector.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { RunCache } from '../../cache/run-cache.ts';
import type { CompareOptions, FrameComparison } from './in-page/style-differences.ts';
import type { WatchedRule } from './in-page/watched-rules.ts';
import { type EditSet, editSetOf } from './edit-set.ts';
import { declarationsOf } from './page-stylesheets.ts';
import type { ConcernedRule } from './plan-states.ts';
import { differs, type SwappedCascade } from './swap-in.ts';

export interface FrameWatch {
  frame: TabFrame;
  editSets: EditSet[];
  /** The rules that have an element in the frame. */
  liveRules: ConcernedRule[];
  /** What to read. The page as it is is read more widely than the states that are tried after it. */
  compareOptions(isFirstState: boolean): CompareOptions;
  noteComparison(comparison: FrameComparison): void;
  /** The edits that have an element, and whose selectors have matched in no state so far. */
  unmatchedEdits(): ConcernedRule[];
  noteUntried(rules: Set<ConcernedRule>): void;
  outcomeOf(edit: ConcernedRule): EditOutcome;
}

/** `::slotted()` and `::part()` lead to real elements. */
function pseudoElementOf({ selector }: Resolved): string {
  const tail = splitAtPseudoElement(selector).tail.filter(
    ({ kind, name }) => kind === 'pseudo-element' && name !== 'slotted' && name !== 'part',
  );
  return tail.map(({ name }) => `::${name}`).join('');
}

/** A browser hides the styles of visited links, and of the pseudo-elements only these two are compared. */
function isComputed(resolved: Resolved): boolean {
  const needsVisit = [...partsOf(resolved.selector)].some(
    ([{ kind, name }, isNegated]) => kind === 'pseudo-class' && name === 'visited' && !isNegated,
  );
  return !needsVisit && /^(::before|::after)?$/.test(pseudoElementOf(resolved));
}

function watchedRule(
  { subject: { selector, atRules }, properties }: ConcernedRule,
  resolved: Resolved,
  treeIndexes?: number[],
): WatchedRule {
  const stateless = statelessQuery(resolved);
  const query = exactQuery(resolved) ?? stateless;
  return {
    selector,
    atRules,
    properties,
    treeIndexes,
    query,
    statelessQuery: stateless,
    pseudoElement: pseudoElementOf(resolved),
  };
}

/** A copy of a live rule for each rule that overrides it for some media, under that rule's at-rules. */
async function overriddenRules(
  frame: TabFrame,
  live: Map<number, ConcernedRule>,
  declarations: Declaration[],
): Promise<ConcernedRule[]> {
  const rivals = mediaRivals([...live.values()], declarations);
  if (rivals.length === 0) return [];
  const sharers = await frame.call(
    'rulesSharingElements',
    rivals.map(({ subject }) => statelessQuery(subject.resolved as Resolved)),
  );
  return rivals.flatMap(({ subject: { key, atRules }, properties }, at) =>
    (sharers[at] ?? [])
      .flatMap((index) => live.get(index) ?? [])
      .filter((rule) => rule.subject.key !== key && compete(rule.properties, properties))
      .map(({ subject }): ConcernedRule => ({ subject: { ...subject, atRules }, properties: [], kind: 'overridden' })),
  );
}

/** What is known of an edit before any element is looked at. */
function firstOutcome({ subject, properties }: ConcernedRule): EditOutcome {
  if (subject.resolved || keyframesNameOf(subject) !== undefined) return 'no-match';
  // A registration acts on every element.
  if (properties.includes('@property')) return 'tested';
  return subject.selector.startsWith('@') ? 'not-computed' : 'unsupported';
}

export async function watchRules(frame: TabFrame, all: SwappedCascade[], cache: RunCache): Promise<FrameWatch> {
  const swapped = all.filter(differs).map((cascade) => ({ ...cascade, editSet: editSetOf(cascade, cache) }));
  const enabled = swapped.filter(({ isEnabled }) => isEnabled);
  const edits = enabled.flatMap(({ editSet }) => editSet.edits);
  const declarations = all.flatMap(({ after, isEnabled }) => (isEnabled ? declarationsOf(after, cache) : []));
  const reached = dependentsOf(edits.flatMap(namesDefinedBy), declarations);
  const dependents = reached.rules.map((rule): ConcernedRule => ({ ...rule, kind: 'dependent' }));
  const keyframes = new Map([
    ...[...keyframesTexts(declarations)].flatMap(([name, text]) =>
      reached.names.has(name) ? [[name, [text, text]] as [string, string[]]] : [],
    ),
    ...enabled.flatMap(({ editSet }) => editSet.keyframes),
  ]);

  // A change is put down to the last rule that sets it, so the edits come last.
  const watched = [
    ...dependents.map((rule) => ({ rule, treeIndexes: undefined })),
    ...enabled.flatMap(({ editSet, treeIndexes }) =>
      editSet.edits.map((rule: ConcernedRule) => ({ rule, treeIndexes })),
    ),
  ].flatMap(({ rule, treeIndexes }) => {
    const { resolved } = rule.subject;
    return resolved
      ? [{ rule, isComputed: isComputed(resolved), inPage: watchedRule(rule, resolved, treeIndexes) }]
      : [];
  });
  const answers = await frame.call(
    'watchRules',
    watched.map(({ inPage }) => inPage),
  );

  const outcomes = new Map<ConcernedRule, EditOutcome>(edits.map((edit) => [edit, firstOutcome(edit)]));
  const improve = (rule: ConcernedRule, outcome: EditOutcome): unknown =>
    outcomes.set(rule, betterOutcome(outcomes.get(rule) ?? outcome, outcome));
  const live = new Map<number, ConcernedRule>();
  for (const [index, { rule, isComputed: canCompare }] of watched.entries()) {
    const answer = answers[index] ?? 'no-match';
    improve(rule, answer !== 'matches' ? answer : canCompare ? 'state' : 'not-computed');
    if (answer === 'matches' && canCompare) live.set(index, rule);
  }
  const liveRules = [...live.values(), ...(await overriddenRules(frame, live, declarations))];

  const properties = [...new Set([...edits, ...dependents].flatMap((rule) => rule.properties))];
  // With no edits the texts differ only in spelling, and the browser has the last word on that.
  const reachesAny = edits.length === 0 || properties.some((name) => /^(@|--)/.test(name));
  return {
    frame,
    editSets: swapped.map(({ editSet }) => editSet),
    liveRules,
    compareOptions: (isFirstState) => ({
      properties,
      readsAll: (isFirstState && reachesAny) || properties.includes('all'),
      keyframes: [...keyframes],
    }),
    noteComparison({ matched, inForce, played }) {
      for (const [indexes, outcome] of [
        [matched, 'condition'],
        [inForce, 'tested'],
      ] as const) {
        for (const entry of indexes.map((index) => watched[index])) if (entry?.isComputed) improve(entry.rule, outcome);
      }
      for (const edit of played.length > 0 ? edits : [])
        if (played.includes(keyframesNameOf(edit.subject) ?? '')) improve(edit, 'tested');
    },
    unmatchedEdits: () => edits.filter((edit) => outcomes.get(edit) === 'state'),
    noteUntried(rules) {
      for (const rule of liveRules) if (rules.has(rule)) improve(rule, 'limit');
    },
    outcomeOf: (edit) => outcomes.get(edit) ?? 'disabled',
  };
}
