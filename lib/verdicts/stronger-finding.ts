import type { DefinitionFinding } from '../contracts/results/definition.ts';
import { type Evidence, type Finding, rankOfStrength, type Status } from '../contracts/results/verdict.ts';
import { byText } from '../text/by-text.ts';

const LIVELINESS: Record<Status, number> = { unused: 0, unknown: 1, possible: 2, used: 3 };

type Judged = Pick<Finding, 'status' | 'evidence'>;

/** Positive if the first keeps a selector more firmly alive: by its status, and then by the strength of its evidence. */
export function compareLiveliness(a: Judged, b: Judged): number {
  const strengthLead = rankOfStrength(a.evidence?.strength) - rankOfStrength(b.evidence?.strength);
  return LIVELINESS[a.status] - LIVELINESS[b.status] || strengthLead;
}

/** Zero if both quote the same code for the same change. One with an original place comes before one without. */
export function compareQuotes(a: Evidence, b: Evidence): number {
  return (
    rankOfStrength(b.strength) - rankOfStrength(a.strength) ||
    byText(a.file, b.file) ||
    a.line - b.line ||
    byText(a.text, b.text) ||
    (a.column ?? 0) - (b.column ?? 0) ||
    byText(a.supplies?.change, b.supplies?.change) ||
    (b.original?.line ?? 0) - (a.original?.line ?? 0) ||
    byText(a.original?.source, b.original?.source)
  );
}

/** The firmer one, and of equals that which leaves the fewest names missing, whatever their order. */
export function strongerEvidence(a: Evidence | undefined, b: Evidence | undefined): Evidence | undefined {
  if (!a || !b) return a ?? b;
  const order =
    rankOfStrength(b.strength) - rankOfStrength(a.strength) ||
    (a.missingNames?.length ?? 0) - (b.missingNames?.length ?? 0) ||
    compareQuotes(a, b) ||
    byText(a.supplies?.part, b.supplies?.part) ||
    byText(a.missingNames?.join(), b.missingNames?.join());
  return order <= 0 ? a : b;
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
