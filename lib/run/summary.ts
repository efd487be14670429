// What any set of pages adds up to. It is plain data, and merging is associative and does not depend on order.
import type { PageResult } from '../contracts/results/page-result.ts';
import type { Job, PagePlace } from '../jobs/job.ts';
import type { Exits } from '../contracts/results/reach.ts';
import { mergeExits } from '../verdicts/merge-exits.ts';

export interface Summary {
  auditedPageCount: number;
  exits: Exits;
  /** Present if a page does not tell its exits. */
  hasUnreadExits?: true;
  /** Only the run's job can read it. */
  ofJob: unknown;
}

export function summarize(job: Job, result: PageResult, place: PagePlace): Summary {
  if (result.status !== 'ok') return mergeSummaries(job, []);
  return {
    auditedPageCount: place.isDuplicate ? 0 : 1,
    exits: result.exits ?? mergeExits([]),
    ...(!result.exits && { hasUnreadExits: true }),
    ofJob: job.summarize(result, place),
  };
}

/** Each call copies all its arguments, so merge many pages in batches rather than one by one. */
export function mergeSummaries(job: Job, summaries: Summary[]): Summary {
  return {
    auditedPageCount: summaries.reduce((sum, { auditedPageCount }) => sum + auditedPageCount, 0),
    exits: mergeExits(summaries.map(({ exits }) => exits)),
    ...(summaries.some(({ hasUnreadExits }) => hasUnreadExits) && { hasUnreadExits: true }),
    ofJob: job.merge(summaries.map(({ ofJob }) => ofJob)),
  };
}
