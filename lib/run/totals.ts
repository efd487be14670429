import type { Page } from '../contracts/page-result.ts';
import type { RunEvent } from '../contracts/run-event.ts';
import { reportedPage } from './build-report.ts';
import { duplicateFinder } from './duplicates.ts';
import { mergeSummaries, type Summary, summarize } from './summary.ts';

const PAGES_A_MERGE = 32;

/** Adds up a run's pages as they arrive. A result is held only until those before it in the plan have come. */
export async function addUp(
  events: AsyncIterable<RunEvent>,
  selectors: string[],
): Promise<{ summary: Summary; pages: Page[] }> {
  const early = new Map<number, RunEvent & { type: 'page' }>();
  const firstNameOf = duplicateFinder();
  const pages: Page[] = [];
  let summaries: Summary[] = [];
  for await (const event of events) {
    if (event.type === 'page') early.set(event.page.index, event);
    for (let next = early.get(pages.length); next; next = early.get(pages.length)) {
      early.delete(pages.length);
      const firstName = firstNameOf(next.result);
      summaries.push(summarize(next.result, selectors, firstName !== undefined, next.page.index));
      if (summaries.length > PAGES_A_MERGE) summaries = [mergeSummaries(...summaries)];
      pages.push(reportedPage(next.page, next.result, firstName));
    }
  }
  return { summary: mergeSummaries(...summaries), pages };
}
