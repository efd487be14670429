import type { PlannedPage } from '../contracts/request/discovery.ts';
import { type Page, type PageResult, withOwnStatesOnly } from '../contracts/results/page-result.ts';
import { duplicateFinder, identitiesOf } from './duplicates.ts';
import { reportedPage, withAnswer } from './reported-pages.ts';
import { mergeSummaries, type Summary, summarize } from './summary.ts';
import type { Job, Question } from '../jobs/job.ts';

const PAGES_PER_MERGE = 32;

export interface Totals {
  summary: Summary;
  pages: Page[];
}

export interface RunningTotals {
  /** Call this in the order of the plan. `duplicateOf` is the URL that the page is counted under, if that is another. */
  add(page: PlannedPage, result: PageResult, duplicateOf: string | undefined): void;
  /** Takes a page's answer to the job's follow-up. `offset` is its place among these pages. */
  addAnswer(offset: number, result: PageResult, question: Question): void;
  sum(): Totals;
}

export function createTotals(job: Job, earlier?: Totals): RunningTotals {
  const pages = [...(earlier?.pages ?? [])];
  let summaries = earlier ? [earlier.summary] : [];
  function addSummary(summary: Summary): void {
    if (summaries.push(summary) > PAGES_PER_MERGE) summaries = [mergeSummaries(job, summaries)];
  }
  return {
    add(page, result, duplicateOf) {
      addSummary(summarize(job, result, { index: page.index, isDuplicate: duplicateOf !== undefined }));
      const own = duplicateOf === undefined ? undefined : withOwnStatesOnly(result);
      if (own) addSummary(summarize(job, own, { index: page.index, isDuplicate: false }));
      pages.push(own ? reportedPage(page, own, undefined) : reportedPage(page, result, duplicateOf));
    },
    addAnswer(offset, result, question) {
      addSummary({
        auditedPageCount: 0,
        exits: result.exits ?? { links: [] },
        ofJob: job.followUp?.summarize(result, question),
      });
      if (pages[offset]) pages[offset] = withAnswer(pages[offset], result);
    },
    sum: () => ({ summary: mergeSummaries(job, summaries), pages }),
  };
}

/** Takes a run's pages as they arrive. A result is held only until those before it in the plan have come. */
export function inPlanOrder(totals: RunningTotals): {
  add(page: PlannedPage, result: PageResult): void;
  sum(): Totals;
} {
  const outOfOrder = new Map<number, [PlannedPage, PageResult]>();
  const findOriginal = duplicateFinder();
  let addedCount = 0;
  return {
    add(page, result) {
      outOfOrder.set(page.index, [page, result]);
      for (let next = outOfOrder.get(addedCount); next; next = outOfOrder.get(addedCount)) {
        outOfOrder.delete(addedCount++);
        totals.add(...next, findOriginal({ url: next[1].url, identities: identitiesOf(next[1]) }));
      }
    },
    sum: totals.sum,
  };
}
