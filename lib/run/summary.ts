// What any set of pages adds up to. It is plain data, and merging is associative and does not depend on order.
import type { PageNames } from '../contracts/results/page-names.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import { mergePageNames } from '../verdicts/merge-page-names.ts';
import { countOn } from '../report/model/counts.ts';
import { type ChangeSummary, mergeChangeSummaries, summarizeChange } from '../jobs/change/merge.ts';
import { mergeStylesheetSummaries, type StylesheetSummary, summarizeStylesheets } from '../jobs/judge/merge.ts';
import { mergeLists, mergeTallies, type Tally, tallyOf } from '../verdicts/tally.ts';

export interface Summary extends StylesheetSummary {
  auditedPageCount: number;
  /** Present if any page has a form. */
  hasForm?: true;
  /** One for each `-s` selector, or none if no page was audited. */
  asked: Tally[];
  pageNames?: PageNames;
  /** Present for a swap. */
  change?: ChangeSummary;
}

export const EMPTY_SUMMARY: Summary = {
  auditedPageCount: 0,
  asked: [],
  stylesheets: {},
  classes: {},
  definitionUses: [],
};

/** `index` is the page's place in the report. */
export function summarize(result: PageResult, selectors: string[], isDuplicate: boolean, index = 0): Summary {
  if (result.status !== 'ok') return EMPTY_SUMMARY;
  const asked = result.findings.map((finding, at) => {
    const countByView = result.views.map((view) => countOn(view, selectors[at] ?? ''));
    return tallyOf(finding, countByView, isDuplicate);
  });
  return {
    auditedPageCount: isDuplicate ? 0 : 1,
    ...(result.hasForm && { hasForm: true }),
    asked,
    ...(result.pageNames && { pageNames: result.pageNames }),
    ...(result.change && { change: summarizeChange(result.change, isDuplicate) }),
    ...summarizeStylesheets(result, isDuplicate, index),
  };
}

/** Each call copies all its arguments, so merge many pages in batches rather than one by one. */
export function mergeSummaries(...summaries: Summary[]): Summary {
  const pageNames = summaries.flatMap((summary) => summary.pageNames ?? []);
  const changes = summaries.flatMap(({ change }) => change ?? []);
  return {
    auditedPageCount: summaries.reduce((sum, { auditedPageCount }) => sum + auditedPageCount, 0),
    ...(summaries.some(({ hasForm }) => hasForm) && { hasForm: true }),
    asked: summaries.reduce<Tally[]>((all, { asked }) => mergeLists(all, asked, mergeTallies), []),
    ...(pageNames.length > 0 && { pageNames: mergePageNames(pageNames) }),
    ...(changes.length > 0 && { change: mergeChangeSummaries(changes) }),
    ...mergeStylesheetSummaries(summaries),
  };
}
