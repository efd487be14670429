import type { DefinitionFinding } from '../contracts/results/definition.ts';
import { type Finding, rankOfStrength, type Status } from '../contracts/results/verdict.ts';

const LIVELINESS: Record<Status, number> = { unused: 0, unknown: 1, possible: 2, used: 3 };

type Judged = Pick<Finding, 'status' | 'evidence'>;

/** Positive if the first keeps a selector more firmly alive: by its status, and then by the strength of its evidence. */
export function compareLiveliness(a: Judged, b: Judged): number {
  const strengthLead = rankOfStrength(a.evidence?.strength) - rankOfStrength(b.evidence?.strength);
  return LIVELINESS[a.status] - LIVELINESS[b.status] || strengthLead;
}

/** The finding that makes the selector more alive. Ties break by text, so the order of merging never matters. */
export function strongerFinding<Found extends Finding | DefinitionFinding>(a: Found, b: Found): Found {
  const lead = compareLiveliness(a, b) || a.count - b.count;
  if (lead !== 0) return lead > 0 ? a : b;
  const tieBreak = ({ reason, evidence }: Found): string =>
    `${reason} ${evidence?.file} ${evidence?.line} ${evidence?.text}`;
  return tieBreak(a) <= tieBreak(b) ? a : b;
}
