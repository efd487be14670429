import type { Thresholds } from '../contracts/request/request.ts';
import type { Impact } from '../contracts/results/verdict.ts';

/** How far a change would reach, from the number of pages that something is on. */
export function impactOf(
  pageCount: number,
  auditedPageCount: number,
  { localShare, criticalShare }: Thresholds,
): Impact {
  if (pageCount === 0) return 'none';
  if (pageCount === 1) return 'local';
  const share = pageCount / auditedPageCount;
  if (share >= criticalShare) return 'critical';
  return share <= localShare ? 'local' : 'shared';
}
