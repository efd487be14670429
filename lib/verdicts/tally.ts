import type { ReachedIn } from '../contracts/results/recorded.ts';
import { type Finding, type Verdict } from '../contracts/results/verdict.ts';
import { strongerFinding } from './stronger-finding.ts';

/** The totals of one selector over a set of pages. */
export interface Tally {
  /** The strongest finding. Its count is that of one page. */
  finding: Finding;
  count: number;
  pageCount: number;
  countByView: number[];
}

/** A duplicate page adds no counts. A selector that matched there is still not unused, so it becomes `possible`. */
export function tallyOf(found: Finding, countByView: number[], isDuplicate: boolean): Tally {
  if (found.count === 0 || isDuplicate) {
    const finding: Finding = found.status === 'used' ? { status: 'possible', reason: 'state', count: 0 } : found;
    return { finding, count: 0, pageCount: 0, countByView: [] };
  }
  return { finding: found, count: found.count, pageCount: 1, countByView };
}

export function mergeLists<Item>(a: Item[], b: Item[], merge: (a: Item, b: Item) => Item): Item[] {
  if (a.length < b.length) return mergeLists(b, a, merge);
  return a.map((item, index) => (b[index] === undefined ? item : merge(item, b[index])));
}

/** None if a page itself has a match. Of several states, one with a picture comes first. */
function reachedInOf(findings: Finding[]): ReachedIn | undefined {
  const states = findings.filter(({ count }) => count > 0).map(({ reachedIn }) => reachedIn);
  if (!states.every((each) => each !== undefined)) return undefined;
  const rank = ({ screenshot, url, state }: ReachedIn): string => `${screenshot ? 0 : 1} ${url} ${state}`;
  return states.sort((a, b) => (rank(a) < rank(b) ? -1 : 1))[0];
}

function mergeFindings(a: Finding, b: Finding): Finding {
  if (!a.reachedIn && !b.reachedIn) return strongerFinding(a, b);
  const [{ reachedIn: _, ...stronger }, reachedIn] = [strongerFinding(a, b), reachedInOf([a, b])];
  return { ...stronger, ...(reachedIn && { reachedIn }) };
}

export function mergeTallies(a: Tally, b: Tally): Tally {
  return {
    finding: mergeFindings(a.finding, b.finding),
    count: a.count + b.count,
    pageCount: a.pageCount + b.pageCount,
    countByView: mergeLists(a.countByView, b.countByView, (x, y) => x + y),
  };
}

export function verdictOf({ finding, count, pageCount, countByView }: Tally): Verdict {
  return {
    status: finding.status,
    reason: finding.reason ?? null,
    ...(finding.evidence && { evidence: finding.evidence }),
    count,
    pageCount,
    ...(finding.reachedIn && { reachedIn: finding.reachedIn }),
    ...(countByView.some((viewCount) => viewCount !== count) && { countByView }),
  };
}
