import type { DefinitionFinding } from '../contracts/results/definition.ts';
import { type Evidence, type Finding, rankOfStrength, type Status } from '../contracts/results/verdict.ts';

const LIVELINESS: Record<Status, number> = { unused: 0, unknown: 1, possible: 2, used: 3 };

type Judged = Pick<Finding, 'status' | 'evidence'>;

/** Positive if the first keeps a selector more firmly alive: by its status, and then by the strength of its evidence. */
export function compareLiveliness(a: Judged, b: Judged): number {
  const strengthLead = rankOfStrength(a.evidence?.strength) - rankOfStrength(b.evidence?.strength);
  return LIVELINESS[a.status] - LIVELINESS[b.status] || strengthLead;
}

/** Tells any two pieces of evidence apart. In its order, those come first that leave the fewest names missing. */
export function evidenceKey(evidence: Evidence): string {
  const { file, line, column, text, strength, original, supplies, missingNames = [] } = evidence;
  const missingCount = String(missingNames.length).padStart(3, '0');
  const written = original ? [0, original.source, original.line] : [1];
  const need = [supplies?.change, supplies?.part, ...missingNames];
  return [missingCount, file, line, text, column, strength, ...need, ...written].join('\n');
}

/** The firmer one, whatever their order. */
export function strongerEvidence(a: Evidence | undefined, b: Evidence | undefined): Evidence | undefined {
  if (!a || !b) return a ?? b;
  const lead = rankOfStrength(a.strength) - rankOfStrength(b.strength);
  return lead > 0 || (lead === 0 && evidenceKey(a) <= evidenceKey(b)) ? a : b;
}

/**
 * The finding that makes the selector more alive. Of equals, one that needs no evidence explains more: `.tab:focus` is
 * kept by its state on a page with tabs, though only by a script on one without. Other ties break by text, so the order
 * of merging never matters.
 */
export function strongerFinding<Found extends Finding | DefinitionFinding>(a: Found, b: Found): Found {
  const lead = compareLiveliness(a, b) || a.count - b.count;
  if (lead !== 0) return lead > 0 ? a : b;
  if (!a.evidence !== !b.evidence) return a.evidence ? b : a;
  if (a.reason !== b.reason) return String(a.reason) < String(b.reason) ? a : b;
  return strongerEvidence(a.evidence, b.evidence) === a.evidence ? a : b;
}
