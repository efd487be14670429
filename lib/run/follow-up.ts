// A second round, for the question that a job has once it knows the totals of the first.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { Page, PageResult } from '../contracts/results/page-result.ts';
import type { Store } from '../contracts/store.ts';
import type { Job, Question } from '../jobs/job.ts';
import { wasAudited } from './reported-pages.ts';
import type { Summary } from './summary.ts';
import { createTotals, type Totals } from './totals.ts';
import { forEachConcurrently } from '../collections/concurrently.ts';

/** Undefined if the job has none. The pages' pictures and links are known by then. */
export async function followUpQuestion(job: Job, { ofJob }: Summary, store: Store): Promise<Question | undefined> {
  const question = await job.followUp?.nextQuestion(ofJob, store);
  return question && { ...question, screenshots: false, links: false };
}

/** The places of the pages that are asked again. */
export function offsetsToAsk(pages: Page[]): number[] {
  return pages.flatMap((page, offset) => (wasAudited(page) ? [offset] : []));
}

export interface FollowUpRound {
  planned: PlannedPage[];
  concurrency: number;
  store: Store;
  /** Every page gets a result, whatever happens. */
  ask(page: PlannedPage, question: Question): Promise<PageResult>;
  onProgress(done: number, total: number): void | Promise<void>;
}

/** The totals with the answers to the job's follow-up, on one machine. */
export async function followedUp(job: Job, first: Totals, round: FollowUpRound): Promise<Totals> {
  const question = await followUpQuestion(job, first.summary, round.store);
  if (!question) return first;
  const [totals, offsets] = [createTotals(job, first), offsetsToAsk(first.pages)];
  let done = 0;
  await round.onProgress(done, offsets.length);
  await forEachConcurrently(offsets, { concurrency: round.concurrency }, async (offset) => {
    totals.addAnswer(offset, await round.ask(round.planned[offset] as PlannedPage, question), question);
    await round.onProgress(++done, offsets.length);
  });
  return totals.sum();
}
