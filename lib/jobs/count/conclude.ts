import type { AskedVerdict } from '../../contracts/results/report.ts';
import { resolveList } from '../../css/resolve.ts';
import { impactOf } from '../../verdicts/impact.ts';
import { otherPageJudge } from '../../verdicts/other-pages.ts';
import { verdictOf } from '../../verdicts/tally.ts';
import type { ConcludedRun } from '../job.ts';
import type { CountSummary } from './merge.ts';

export function concludeCounts(
  { tallies, pageNames }: CountSummary,
  selectors: string[],
  { auditedPageCount, firstPageUrl, thresholds }: ConcludedRun,
): AskedVerdict[] {
  const judgeByOtherPages = otherPageJudge(pageNames, auditedPageCount);
  return selectors.map((selector, index) => {
    const tally = tallies[index];
    if (!tally) return { selector, status: 'unknown', reason: 'no-pages', count: 0, pageCount: 0, impact: 'none' };
    const verdict = judgeByOtherPages?.(resolveList(selector), verdictOf(tally), firstPageUrl) ?? verdictOf(tally);
    return { selector, ...verdict, impact: impactOf(tally.pageCount, auditedPageCount, thresholds) };
  });
}
