// What a report says of its pages.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { distinctNotices, type Notice } from '../contracts/results/notice.ts';
import type { Page, PageResult } from '../contracts/results/page-result.ts';
import { countOf } from '../text/figures.ts';
import { reportedChange } from '../contracts/results/change.ts';
import type { NoticeCode } from '../contracts/results/notice-codes.ts';

export const PARTLY_READ = 'pages-partly-read';
const DUPLICATE_PAGE = 'duplicate-page';

/** A page's entry in the report. `duplicateOf` is the URL that the page is counted under, if that is another. */
export function reportedPage({ linkedFrom }: PlannedPage, result: PageResult, duplicateOf: string | undefined): Page {
  const { url, finalUrl, title, status, error, warnings, gaps, counts, views, matches, screenshots } = result;
  if (duplicateOf !== undefined) {
    const notice: Notice = {
      code: DUPLICATE_PAGE,
      message: `This is the same page as ${duplicateOf}, and is counted there.`,
    };
    return {
      url,
      finalUrl,
      title,
      status: 'skipped',
      warnings: [notice],
      gaps,
      counts: {},
      views: [],
      matches: [],
      screenshots,
    };
  }
  const failure = error && {
    error: linkedFrom ? { ...error, message: `${error.message} Linked from ${linkedFrom}` } : error,
  };
  const change = result.change && { change: reportedChange(result.change) };
  const recorded = result.recorded && { recorded: result.recorded };
  return {
    url,
    finalUrl,
    title,
    status,
    ...failure,
    warnings,
    gaps,
    counts,
    views,
    matches,
    screenshots,
    ...change,
    ...recorded,
  };
}

/** Whether the page was loaded and looked at, also if it is counted under another URL. */
export const wasAudited = ({ status, warnings }: Page): boolean =>
  status === 'ok' || warnings[0]?.code === DUPLICATE_PAGE;

/** Adds what a page met when it was loaded again. Its counts stand whatever became of that. */
export function withAnswer(page: Page, { status, error, warnings, gaps }: PageResult): Page {
  // The run's own gap says that it was stopped.
  if (error?.code === 'cancelled') return page;
  const failure = status === 'ok' ? undefined : (error ?? warnings[0]);
  const failed = failure
    ? [{ ...failure, message: `The page could not be loaded a second time. ${failure.message}` }]
    : [];
  return {
    ...page,
    warnings: page.status === 'ok' && !failure ? distinctNotices([...page.warnings, ...warnings]) : page.warnings,
    gaps: distinctNotices([...page.gaps, ...gaps, ...failed]),
  };
}

/** The report's gaps that come from failed, cancelled or partly read pages. */
export function pageGaps(pages: Pick<Page, 'error' | 'gaps'>[]): Notice[] {
  const gap = (code: NoticeCode, count: number, predicate: string): Notice[] =>
    count > 0 ? [{ code, message: `${countOf(count, 'page')} ${predicate}.` }] : [];
  const cancelled = pages.filter(({ error }) => error?.code === 'cancelled').length;
  return [
    ...gap('pages-failed', pages.filter(({ error }) => error).length - cancelled, 'failed'),
    ...gap('pages-not-audited', cancelled, 'did not get audited'),
    ...gap(PARTLY_READ, pages.filter(({ gaps }) => gaps.length > 0).length, 'could be read only in part'),
  ];
}
