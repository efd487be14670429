import type { Notice } from '../../contracts/results/notice.ts';
import type { Page } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';
import { type Paint, safeText, shortened } from '../../text/terminal.ts';

const MAX_FAILURES = 20;
const MAX_WARNINGS = 5;

/** Each message once, with the first page that has it. */
function noticeLines(pages: Page[], noticesOf: (page: Page) => Notice[], maxMessages: number, paint: Paint): string[] {
  const pagesByMessage = new Map<string, { url: string; count: number }>();
  for (const page of pages) {
    for (const { message } of noticesOf(page)) {
      const { url, count } = pagesByMessage.get(message) ?? { url: page.url, count: 0 };
      pagesByMessage.set(message, { url, count: count + 1 });
    }
  }
  const lines = [...pagesByMessage].slice(0, maxMessages).flatMap(([message, { url, count }]) => {
    const where = shortened(url, 100) + (count > 1 ? ` and ${countOf(count - 1, 'other page')}` : '');
    return [`  ${shortened(safeText(message), 400)}`, paint('dim', `    on ${safeText(where)}`)];
  });
  const unlisted = pagesByMessage.size - maxMessages;
  return unlisted > 0 ? [...lines, paint('dim', `  and ${unlisted} more: see --format json`)] : lines;
}

/** Why the report is incomplete, with the cause of each failure. Nothing if it is complete. */
export function incompleteLines({ pages, gaps }: Report, heading: string, paint: Paint): string[] {
  if (gaps.length === 0) return [];
  const failuresOf = ({ error, gaps: missed }: Page): Notice[] =>
    error && error.code !== 'cancelled' ? [error] : missed;
  const why = gaps.map(({ message }) => safeText(message)).join(' ');
  return [`${paint('red', heading)} ${why}`, ...noticeLines(pages, failuresOf, MAX_FAILURES, paint)];
}

/** The warnings, and why the report is incomplete, as paragraphs. */
export function problemParagraphs(report: Report, paint: Paint): string[][] {
  const { pages, warnings } = report;
  const audited = pages.filter(({ status }) => status === 'ok');
  const warningLines = [
    ...warnings.map(({ message }) => `  ${safeText(message)}`),
    ...noticeLines(audited, (page) => page.warnings, MAX_WARNINGS, paint),
  ];
  return [
    warningLines.length > 0 ? [paint('yellow', 'Warnings'), ...warningLines] : [],
    incompleteLines(report, 'Incomplete:', paint),
  ];
}
