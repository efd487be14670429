// Tells a frame which rules its edits concern, and keeps track of what becomes of each edit.
import { betterOutcome, type EditOutcome } from '../../contracts/change.ts';
import { dependentRules } from '../../css/edits/related-rules.ts';
import { statelessQuery } from '../../css/edits/user-states.ts';
import { exactQuery, splitAtPseudoElement } from '../../css/query.ts';
import type { Resolved } from '../../css/resolve.ts';
import { partsOf } from '../../css/selector.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { CompareOptions, FrameComparison } from '../../browser/in-page/style-differences.ts';
import type { WatchedRule } from '../../browser/in-page/watched-rules.ts';
import { type EditSet, editSetOf, keyframesNameOf } from './edit-set.ts';
import { declarationsOf, type StylesheetText, stylesheetText } from './page-stylesheets.ts';
import type { ConcernedRule } from './plan-states.ts';
import type { SwappedCascade } from './swap-in.ts';

export interface FrameWatch {
  frame: TabFrame;
  editSets: EditSet[];
  /** The rules that have an element in the frame. */
  liveRules: ConcernedRule[];
  /** What to read. The page as it is gets a wider look than the states that are tried after it. */
  compareOptions(isFirstState: boolean): CompareOptions;
  noteComparison(comparison: FrameComparison): void;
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

/** The rules that use an edited custom property, in any stylesheet of the frame. */
async function dependentsIn(frame: TabFrame, names: string[], files: StylesheetText[]): Promise<ConcernedRule[]> {
  if (names.length === 0) return [];
  const inline = (await frame.call('findStylesheets')).flatMap((found) =>
    'text' in found ? [stylesheetText(frame.url, found.text, 'inline')] : [],
  );
  const using = [...files, ...inline].filter(({ text }) => /var\(/i.test(text));
  return dependentRules(names, declarationsOf(using.map((sheet) => ({ ...sheet, atRules: [] })))).map((rule) => ({
    ...rule,
    kind: 'dependent',
  }));
}

/** What is known of an edit before any element is looked at. */
function firstOutcome({ subject, properties }: ConcernedRule): EditOutcome {
  if (subject.resolved || keyframesNameOf(subject) !== undefined) return 'no-match';
  // A registration acts on every element.
  if (properties.includes('@property')) return 'tested';
  return subject.selector.startsWith('@') ? 'not-computed' : 'unsupported';
}

export async function watchRules(
  frame: TabFrame,
  cascades: SwappedCascade[],
  files: StylesheetText[],
): Promise<FrameWatch> {
  const swapped = cascades.map((cascade) => ({ ...cascade, editSet: editSetOf(cascade) }));
  const enabled = swapped.filter(({ isEnabled }) => isEnabled);
  const edits = enabled.flatMap(({ editSet }) => editSet.edits);
  const customProperties = enabled.flatMap(({ editSet }) => editSet.customProperties);
  const newFiles = enabled
    .flatMap(({ after }) => after)
    .filter(({ textId }) => files.every((file) => file.textId !== textId));
  const dependents = await dependentsIn(frame, customProperties, [...files, ...newFiles]);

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
  const liveRules: ConcernedRule[] = [];
  for (const [index, { rule, isComputed: canCompare }] of watched.entries()) {
    const answer = answers[index] ?? 'no-match';
    improve(rule, answer !== 'matches' ? answer : canCompare ? 'state' : 'not-computed');
    if (answer === 'matches' && canCompare) liveRules.push(rule);
  }
  const liveSelectors = new Set(liveRules.map(({ subject }) => subject.selector));
  for (const subject of enabled.flatMap(({ editSet }) => editSet.overriding)) {
    if (liveSelectors.has(subject.selector)) liveRules.push({ subject, properties: [], kind: 'overriding' });
  }

  const properties = [...new Set([...edits, ...dependents].flatMap((rule) => rule.properties))];
  // With no edits the texts differ only in spelling, and the browser has the last word on that.
  const reachesAny =
    edits.length === 0 || customProperties.length > 0 || properties.some((name) => /^(@|all$)/.test(name));
  return {
    frame,
    editSets: swapped.map(({ editSet }) => editSet),
    liveRules,
    compareOptions: (isFirstState) => ({
      properties: (isFirstState && reachesAny) || properties.includes('all') ? undefined : properties,
      keyframes: enabled.flatMap(({ editSet }) => editSet.keyframes),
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
    noteUntried(rules) {
      for (const rule of liveRules) if (rules.has(rule)) improve(rule, 'limit');
    },
    outcomeOf: (edit) => outcomes.get(edit) ?? 'disabled',
  };
}
