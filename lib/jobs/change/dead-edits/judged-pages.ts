// What the judge has made of a run's pages. Merging is associative and does not depend on order.
import type { PageResult } from '../../../contracts/results/page-result.ts';
import type { Job, PagePlace } from '../../job.ts';

export interface JudgedPages {
  /** The pages that were compared, less those that were judged. Edits can be dead only once it is 0. */
  unjudgedCount: number;
  /** The stylesheets that a page could load later, by id. */
  lateIds: string[];
  /** Only the judge can read it. */
  ofJudge: unknown;
}

/** `visit` says whether the page is compared now, or was before. */
export function summarizeJudged(
  judge: Job,
  result: PageResult,
  place: PagePlace,
  visit: 'first' | 'second',
): JudgedPages {
  const { judgement } = result;
  return {
    unjudgedCount: Number(visit === 'first') - Number(judgement !== undefined),
    lateIds: judgement?.lateStylesheets?.map(({ id }) => id) ?? [],
    ofJudge: judge.summarize(result, place),
  };
}

export function mergeJudged(judge: Job, all: JudgedPages[]): JudgedPages {
  return {
    unjudgedCount: all.reduce((sum, { unjudgedCount }) => sum + unjudgedCount, 0),
    lateIds: [...new Set(all.flatMap(({ lateIds }) => lateIds))].sort(),
    ofJudge: judge.merge(all.map(({ ofJudge }) => ofJudge)),
  };
}
