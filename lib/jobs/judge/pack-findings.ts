// Packs findings into a page's judgement, and makes one judgement of several snapshots.
import type { Judgement, StylesheetFindings } from '../../contracts/results/judgement.ts';
import { type Finding, findingFor } from '../../contracts/results/verdict.ts';
import { mergeDefinitionUses } from '../../verdicts/definition-uses.ts';
import { compareLiveliness, strongerFinding } from '../../verdicts/stronger-finding.ts';
import type { Snapshot } from '../../page/snapshot.ts';
import type { Reason } from '../../contracts/results/reason.ts';
import { groupHooks, groupUnmatched, ungroupHooks, ungroupUnmatched } from './evidence-groups.ts';

/** By selector index. An unused selector has none. */
export interface FindingsBySelector {
  id: string;
  findings: Map<number, Finding>;
}

function pack(id: string, findings: Map<number, Finding>): StylesheetFindings {
  const sorted = [...findings].sort(([a], [b]) => a - b);
  const used = sorted.flatMap(([index, { status, count }]): StylesheetFindings['used'] =>
    status === 'used' ? [[index, count]] : [],
  );
  return { id, used, unmatched: groupUnmatched(sorted) };
}

function unpack({ id, used, unmatched }: StylesheetFindings): FindingsBySelector {
  const findings = new Map<number, Finding>(used.map(([index, count]) => [index, { status: 'used', count }]));
  for (const [index, finding] of ungroupUnmatched(unmatched)) findings.set(index, finding);
  return { id, findings };
}

function byStylesheet(
  sheets: FindingsBySelector[],
  merge: (a: Finding, b: Finding) => Finding,
): Map<string, Map<number, Finding>> {
  const merged = new Map<string, Map<number, Finding>>();
  for (const { id, findings } of sheets) {
    const all = merged.get(id) ?? new Map<number, Finding>();
    merged.set(id, all);
    for (const [index, finding] of findings) {
      const known = all.get(index);
      all.set(index, known ? merge(known, finding) : finding);
    }
  }
  return new Map([...merged].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A stylesheet that several frames load has their counts added. */
export function toStylesheetFindings(sheets: FindingsBySelector[]): StylesheetFindings[] {
  const merged = byStylesheet(sheets, (a, b) => ({ ...strongerFinding(a, b), count: a.count + b.count }));
  return [...merged].map(([id, findings]) => pack(id, findings));
}

/** Takes the judgements of each view, one for each step. Everything counts its highest figure, once. */
export function combineJudgements(snapshotsByView: Judgement[][]): Judgement | undefined {
  const snapshots = snapshotsByView.flat();
  if (snapshots.length <= 1) return snapshots[0];
  const strongest = (some: Judgement[]): Map<string, Map<number, Finding>> =>
    byStylesheet(some.flatMap(({ stylesheets }) => stylesheets).map(unpack), strongerFinding);
  const views = snapshotsByView.map(strongest);
  const stylesheets = [...strongest(snapshots)].map(([id, findings]) => {
    const packed = pack(id, findings);
    for (const entry of packed.used) {
      const counts = views.map((view) => view.get(id)?.get(entry[0])?.count ?? 0);
      if (counts.some((count) => count !== entry[1])) entry[2] = counts;
    }
    return packed;
  });
  const classes = new Map<string, number>();
  for (const [name, count] of snapshots.flatMap((snapshot) => snapshot.classes))
    classes.set(name, Math.max(count, classes.get(name) ?? 0));
  const late = snapshots.flatMap(({ lateStylesheets = [] }) => lateStylesheets);
  const possibleClasses = [...new Set(snapshots.flatMap((snapshot) => snapshot.possibleClasses))];
  const firmClasses = new Set(
    snapshots.flatMap((snapshot) => {
      const guessed = new Set(snapshot.guessedClasses);
      return snapshot.possibleClasses.filter((name) => !guessed.has(name));
    }),
  );
  const liveIds = new Set(
    snapshots.flatMap(({ stylesheets: own, onlyRecordedIds = [] }) =>
      own.flatMap(({ id }) => (onlyRecordedIds.includes(id) ? [] : id)),
    ),
  );
  const onlyRecordedIds = stylesheets.flatMap(({ id }) => (liveIds.has(id) ? [] : id));
  const partlyReadIds = [...new Set(snapshots.flatMap((snapshot) => snapshot.partlyReadIds ?? []))];
  return {
    stylesheets,
    ...(onlyRecordedIds.length > 0 && { onlyRecordedIds }),
    ...(partlyReadIds.length > 0 && { partlyReadIds }),
    ...(late.length > 0 && { lateStylesheets: toStylesheetFindings(late.map(unpack)) }),
    classes: [...classes],
    possibleClasses,
    guessedClasses: possibleClasses.filter((name) => !firmClasses.has(name)),
    scriptedClasses: [...new Set(snapshots.flatMap((snapshot) => snapshot.scriptedClasses))],
    hookClasses: [...new Set(snapshots.flatMap((snapshot) => snapshot.hookClasses ?? snapshot.scriptedClasses))],
    hooks: groupHooks([...new Map(snapshots.flatMap(ungroupHooks))]),
    definitionUses: mergeDefinitionUses(snapshots.flatMap((snapshot) => snapshot.definitionUses)),
  };
}

/** Names, for each selector that only recorded states match, the first of them. */
export function withReached(judgement: Judgement, snapshots: Pick<Snapshot, 'judgement' | 'reachedIn'>[]): Judgement {
  const ofStates = snapshots.filter(({ reachedIn }) => reachedIn);
  if (ofStates.length === 0) return judgement;
  const ordered = [...snapshots.filter(({ reachedIn }) => !reachedIn), ...ofStates];
  const stylesheets = judgement.stylesheets.map((sheet) => {
    const seen = new Set<number>();
    const reached = ordered.flatMap(({ judgement: own, reachedIn }) => {
      const used = own?.stylesheets.find(({ id }) => id === sheet.id)?.used ?? [];
      const selectors = used.flatMap(([index]) => (seen.size < seen.add(index).size ? index : []));
      return reachedIn && selectors.length > 0 ? [{ reachedIn, selectors }] : [];
    });
    return reached.length > 0 ? { ...sheet, reached } : sheet;
  });
  return { ...judgement, stylesheets };
}

/** For matches that style nothing on an audited page, and so are not counted. */
export function uncounted({ id, findings }: FindingsBySelector, reason: Reason): FindingsBySelector {
  const possible = findingFor(reason);
  return { id, findings: new Map([...findings].map(([index, found]) => [index, found.count > 0 ? possible : found])) };
}

/** Adds what the login's pages keep alive and the page itself does not. No count changes. */
export function withLoginJudgements(own: Judgement, ofLogin: Judgement[]): Judgement {
  const known = byStylesheet(own.stylesheets.map(unpack), strongerFinding);
  function news(sheet: StylesheetFindings): StylesheetFindings {
    const { id, findings } = uncounted(unpack(sheet), 'login');
    const isNews = ([index, found]: [number, Finding]): boolean => {
      const ownFinding = known.get(id)?.get(index);
      return !ownFinding || compareLiveliness(found, ownFinding) > 0;
    };
    return pack(id, new Map([...findings].filter(isNews)));
  }
  const passed = ofLogin.map((judgement) => ({
    ...judgement,
    stylesheets: [],
    lateStylesheets: [...judgement.stylesheets, ...(judgement.lateStylesheets ?? [])].map(news),
    classes: [],
    possibleClasses: [...judgement.possibleClasses, ...judgement.classes.map(([name]) => name)],
  }));
  return { ...own, ...combineJudgements([[own, ...passed]]), stylesheets: own.stylesheets };
}
