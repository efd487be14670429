import type { Finding, Status } from '../../contracts/verdict.ts';

const LIVELINESS: Record<Status, number> = { unused: 0, unknown: 1, possible: 2, used: 3 };

/** The finding that makes the selector more alive. Ties break by text, so the order of merging never matters. */
export function strongerFinding(a: Finding, b: Finding): Finding {
  const lead = LIVELINESS[a.status] - LIVELINESS[b.status] || a.count - b.count;
  if (lead !== 0) return lead > 0 ? a : b;
  const tieBreak = ({ reason, evidence }: Finding): string =>
    `${reason} ${evidence?.file} ${evidence?.line} ${evidence?.text}`;
  return tieBreak(a) <= tieBreak(b) ? a : b;
}
