import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Page, PageResult } from '../contracts/results/page-result.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { duplicateFinder } from './duplicates.ts';
import { reportedPage } from './reported-pages.ts';
import { mergeSummaries, type Summary, summarize } from './summary.ts';

const PAGES_PER_MERGE = 32;

export interface Totals {
  summary: Summary;
  pages: Page[];
}

export interface RunningTotals {
  /**
   * Call this in the order of the plan. `duplicateOf` is the URL that the page is counted under, if that is another.
   */
  add(page: PlannedPage, result: PageResult, duplicateOf: string | undefined): void;
  sum(): Totals;
}

export function createTotals(selectors: string[]): RunningTotals {
  const pages: Page[] = [];
  let summaries: Summary[] = [];
  return {
    add(page, result, duplicateOf) {
      summaries.push(summarize(result, selectors, duplicateOf !== undefined, page.index));
      if (summaries.length > PAGES_PER_MERGE) summaries = [mergeSummaries(...summaries)];
      pages.push(reportedPage(page, result, duplicateOf));
    },
    sum: () => ({ summary: mergeSummaries(...summaries), pages }),
  };
}

/** Adds up a run's pages as they arrive. A result is held only until those before it in the plan have come. */
export async function sumPages(events: AsyncIterable<RunEvent>, selectors: string[]): Promise<Totals> {
  const outOfOrder = new Map<number, RunEvent & { type: 'page' }>();
  const findOriginal = duplicateFinder();
  const totals = createTotals(selectors);
  let addedCount = 0;
  for await (const event of events) {
    if (event.type === 'page') outOfOrder.set(event.page.index, event);
    for (let next = outOfOrder.get(addedCount); next; next = outOfOrder.get(addedCount)) {
      outOfOrder.delete(addedCount++);
      totals.add(next.page, next.result, findOriginal(next.result));
    }
  }
  return totals.sum();
}
