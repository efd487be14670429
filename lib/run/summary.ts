// What any set of pages adds up to. It is plain data, and merging is associative and does not depend on order.
import type { PageResult } from '../contracts/page-result.ts';
import { type Finding, strongerFinding } from '../contracts/verdict.ts';

/** One selector over a set of pages. */
export interface Tally {
  /** The strongest finding. Its count is that of one page. */
  finding: Finding;
  count: number;
  pageCount: number;
  countByView: number[];
}

export interface Summary {
  auditedPageCount: number;
  /** One for each asked selector, or none if no page was audited. */
  asked: Tally[];
}

export const EMPTY_SUMMARY: Summary = { auditedPageCount: 0, asked: [] };

/** A page that already counts under another name adds no counts, but what matched there is not dead. */
function withoutCount(finding: Finding): Finding {
  return finding.status === 'used' ? { status: 'possible', reason: 'state', count: 0 } : finding;
}

export function summarize(result: PageResult, selectors: string[], isDuplicate: boolean): Summary {
  if (result.status !== 'ok') return EMPTY_SUMMARY;
  const asked = result.findings.map((found, index): Tally => {
    const finding = isDuplicate ? withoutCount(found) : found;
    const countByView = result.views.map(({ counts }) =>
      finding.count > 0 ? (counts[selectors[index] ?? ''] ?? 0) : 0,
    );
    return { finding, count: finding.count, pageCount: finding.count > 0 ? 1 : 0, countByView };
  });
  return { auditedPageCount: isDuplicate ? 0 : 1, asked };
}

function mergeLists<Item>(a: Item[], b: Item[], merge: (a: Item, b: Item) => Item): Item[] {
  if (a.length < b.length) return mergeLists(b, a, merge);
  return a.map((item, index) => (b[index] === undefined ? item : merge(item, b[index])));
}

function mergeTallies(a: Tally, b: Tally): Tally {
  return {
    finding: strongerFinding(a.finding, b.finding),
    count: a.count + b.count,
    pageCount: a.pageCount + b.pageCount,
    countByView: mergeLists(a.countByView, b.countByView, (x, y) => x + y),
  };
}

export function mergeSummaries(a: Summary, b: Summary): Summary {
  return {
    auditedPageCount: a.auditedPageCount + b.auditedPageCount,
    asked: mergeLists(a.asked, b.asked, mergeTallies),
  };
}
