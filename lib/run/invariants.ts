import { iff, implies } from '../contracts/constraints/combinators.ts';
import { contract } from '../contracts/constraints/contract.ts';
import type { Page } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { countOn } from '../report/model/counts.ts';
import { isPartial } from '../verdicts/unaudited.ts';

function auditedPages({ pages }: Report): Page[] {
  return pages.filter(({ status }) => status === 'ok');
}

function countsOf(report: Report, selector: string): number[] {
  return auditedPages(report).map((page) => countOn(page, selector));
}

function allVerdicts({ selectors, stylesheets, classes }: Report): Pick<Verdict, 'status' | 'count' | 'pageCount'>[] {
  return [...selectors, ...stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors)), ...classes];
}

/** What must be true of every report. People delete CSS on its word, so failing is better than breaking these. */
export const reportInvariants = contract<unknown[], Report>({
  post: {
    'a total equals the sum over pages': (report) =>
      report.selectors.every(({ selector, count }) => count === countsOf(report, selector).reduce((a, b) => a + b, 0)),
    'a page count is the number of pages with a match': (report) =>
      report.selectors.every(
        ({ selector, pageCount }) => pageCount === countsOf(report, selector).filter(Boolean).length,
      ),
    'the changed elements are the sum over pages': (report) =>
      (report.change?.elementCount ?? 0) ===
      auditedPages(report).reduce((sum, { change }) => sum + (change?.elementCount ?? 0), 0),
    'each audited page counts once': (report) => report.auditedPageCount === auditedPages(report).length,
    'unused implies a count of 0': (report) =>
      allVerdicts(report).every(({ status, count }) => implies(status === 'unused', count === 0)),
    'nothing is unused unless the whole site was seen': (report) =>
      implies(
        isPartial(report),
        allVerdicts(report).every(({ status }) => status !== 'unused'),
      ),
    'nothing is on more pages than were audited': (report) =>
      allVerdicts(report).every(({ pageCount }) => pageCount <= report.auditedPageCount),
    'a report is complete just when it has no gaps': ({ complete, gaps }) => iff(complete, gaps.length === 0),
    'a failed page makes the report incomplete': ({ pages, complete }) =>
      implies(
        pages.some(({ status }) => status === 'failed'),
        !complete,
      ),
  },
});
