// What the judgements of any set of pages add up to.
import { append } from '../../collections/maps.ts';
import type { DefinitionUse } from '../../contracts/results/definition.ts';
import type { StylesheetFindings } from '../../contracts/results/judgement.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import { type ClassTally, mergeClassTallies, NO_CLASS } from '../../verdicts/class-tally.ts';
import { mergeDefinitionUses } from '../../verdicts/definition-uses.ts';
import { mergeTallies, type Tally, tallyOf } from '../../verdicts/tally.ts';
import type { PageNames } from '../../contracts/results/page-names.ts';
import { mergePageNames } from '../../verdicts/merge-page-names.ts';
import type { PagePlace } from '../job.ts';
import { ungroupHooks, ungroupUnmatched } from './evidence-groups.ts';

export interface StylesheetTally {
  pageCount: number;
  firstPage: { index: number; url: string };
  /** Present if no page has loaded it, though some could. It is then not in the report. */
  isLate?: true;
  /** Present if one of its pages takes in the markup of others. */
  takesInPages?: true;
  /** Present if no page has loaded it, but a recorded state has. */
  isOnlyRecorded?: true;
  /** Present if such a state had scripts that its page has not read. */
  isPartlyRead?: true;
  /** By selector index. A selector that is unused so far has no entry. */
  selectors: Record<number, Tally>;
}

export interface StylesheetSummary {
  stylesheets: Record<string, StylesheetTally>;
  /** Keyed by `.name`, since a class may be called `__proto__`. */
  classes: Record<string, ClassTally>;
  definitionUses: DefinitionUse[];
  pageNames: PageNames;
}

function selectorTallies(
  { used, unmatched, reached = [] }: StylesheetFindings,
  viewCount: number,
  isDuplicate: boolean,
): Record<number, Tally> {
  const tallies: Record<number, Tally> = {};
  const states = new Map(
    reached.flatMap(({ reachedIn, selectors }) => selectors.map((index) => [index, { reachedIn }])),
  );
  for (const [index, count, countByView = Array<number>(viewCount).fill(count)] of used) {
    tallies[index] = tallyOf({ status: 'used', count, ...states.get(index) }, countByView, isDuplicate);
  }
  for (const [index, finding] of ungroupUnmatched(unmatched)) tallies[index] = tallyOf(finding, [], isDuplicate);
  return tallies;
}

export function summarizeStylesheets(
  { judgement, pageNames, url, views }: PageResult,
  { index, isDuplicate }: PagePlace,
): StylesheetSummary {
  const summary: StylesheetSummary = {
    stylesheets: {},
    classes: {},
    definitionUses: [],
    pageNames: pageNames ?? mergePageNames([]),
  };
  if (!judgement) return summary;
  summary.definitionUses = judgement.definitionUses;
  const pageCount = isDuplicate ? 0 : 1;
  const add = (
    findings: StylesheetFindings,
    loading: Pick<StylesheetTally, 'pageCount' | 'isLate' | 'isOnlyRecorded' | 'isPartlyRead'>,
  ): void => {
    const selectors = selectorTallies(findings, views.length, isDuplicate);
    const tally = { ...loading, takesInPages: pageNames?.takesInPages, firstPage: { index, url }, selectors };
    const known = summary.stylesheets[findings.id];
    summary.stylesheets[findings.id] = known ? mergeStylesheets([known, tally]) : tally;
  };
  for (const findings of judgement.stylesheets) {
    add(findings, {
      pageCount,
      ...(judgement.onlyRecordedIds?.includes(findings.id) && { isOnlyRecorded: true }),
      ...(judgement.partlyReadIds?.includes(findings.id) && { isPartlyRead: true }),
    });
  }
  for (const findings of judgement.lateStylesheets ?? []) add(findings, { pageCount: 0, isLate: true });
  const update = (name: string, known: Partial<ClassTally>): void => {
    summary.classes[`.${name}`] = { ...(summary.classes[`.${name}`] ?? NO_CLASS), ...known };
  };
  for (const [name, count] of judgement.classes)
    update(name, isDuplicate ? { isPossible: true } : { count, pageCount });
  const guessed = new Set(judgement.guessedClasses);
  for (const name of judgement.possibleClasses)
    update(name, guessed.has(name) ? { isGuessed: true } : { isPossible: true });
  for (const name of judgement.scriptedClasses) update(name, { scripted: true });
  for (const name of judgement.hookClasses ?? judgement.scriptedClasses) update(name, { isHook: true });
  for (const [name, hookEvidence] of ungroupHooks(judgement)) update(name, { hookEvidence });
  return summary;
}

function mergeRecords<Value>(
  records: Record<string, Value>[],
  merge: (values: [Value, ...Value[]]) => Value,
): Record<string, Value> {
  const groups = new Map<string, [Value, ...Value[]]>();
  for (const record of records) {
    for (const [key, value] of Object.entries(record)) append(groups, key, value);
  }
  return Object.fromEntries([...groups].map(([key, values]) => [key, values.length > 1 ? merge(values) : values[0]]));
}

function mergeStylesheets(tallies: StylesheetTally[]): StylesheetTally {
  const loaded = tallies.filter(({ isLate }) => !isLate);
  return {
    pageCount: tallies.reduce((sum, { pageCount }) => sum + pageCount, 0),
    ...(loaded.length === 0 && { isLate: true }),
    ...(loaded.length > 0 && loaded.every(({ isOnlyRecorded }) => isOnlyRecorded) && { isOnlyRecorded: true }),
    ...(tallies.some(({ isPartlyRead }) => isPartlyRead) && { isPartlyRead: true }),
    ...(tallies.some(({ takesInPages }) => takesInPages) && { takesInPages: true }),
    firstPage: (loaded.length > 0 ? loaded : tallies)
      .map(({ firstPage }) => firstPage)
      .reduce((a, b) => (a.index < b.index || (a.index === b.index && a.url < b.url) ? a : b)),
    selectors: mergeRecords<Tally>(
      tallies.map(({ selectors }) => selectors),
      (same) => same.reduce(mergeTallies),
    ),
  };
}

export function mergeStylesheetSummaries(summaries: StylesheetSummary[]): StylesheetSummary {
  return {
    stylesheets: mergeRecords(
      summaries.map(({ stylesheets }) => stylesheets),
      mergeStylesheets,
    ),
    classes: mergeRecords(
      summaries.map(({ classes }) => classes),
      (same) => same.reduce(mergeClassTallies),
    ),
    pageNames: mergePageNames(summaries.map(({ pageNames }) => pageNames)),
    definitionUses: mergeDefinitionUses(summaries.flatMap(({ definitionUses }) => definitionUses)),
  };
}
