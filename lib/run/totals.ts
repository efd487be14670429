import type { PlannedPage } from '../contracts/discovery.ts';
import type { Page, PageResult } from '../contracts/page-result.ts';
import type { RunEvent } from '../contracts/run-event.ts';
import { reportedPage } from './build-report.ts';
import { duplicateFinder } from './duplicates.ts';
import { mergeSummaries, type Summary, summarize } from './summary.ts';

const PAGES_A_MERGE = 32;

export interface Totals {
  summary: Summary;
  pages: Page[];
}

export interface RunningTotals {
  /** In the order of the plan. `firstName` is the URL that the page counts under, if that is another. */
  add(page: PlannedPage, result: PageResult, firstName: string | undefined): void;
  sum(): Totals;
}

export function createTotals(selectors: string[]): RunningTotals {
  const pages: Page[] = [];
  let summaries: Summary[] = [];
  return {
    add(page, result, firstName) {
      summaries.push(summarize(result, selectors, firstName !== undefined, page.index));
      if (summaries.length > PAGES_A_MERGE) summaries = [mergeSummaries(...summaries)];
      pages.push(reportedPage(page, result, firstName));
    },
    sum: () => ({ summary: mergeSummaries(...summaries), pages }),
  };
}

/** Adds up a run's pages as they arrive. A result is held only until those before it in the plan have come. */
export async function addUp(events: AsyncIterable<RunEvent>, selectors: string[]): Promise<Totals> {
  const early = new Map<number, RunEvent & { type: 'page' }>();
  const firstNameOf = duplicateFinder();
  const totals = createTotals(selectors);
  let addedCount = 0;
  for await (const event of events) {
    if (event.type === 'page') early.set(event.page.index, event);
    for (let next = early.get(addedCount); next; next = early.get(addedCount)) {
      early.delete(addedCount++);
      totals.add(next.page, next.result, firstNameOf(next.result));
    }
  }
  return totals.sum();
}
