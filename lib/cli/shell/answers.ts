// What the shell prints. Each answer is a function of a report.
import type { Page } from '../../contracts/results/page-result.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import { usageOf } from '../../verdicts/shares.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { type Paint, paragraphLines, safeText, shortened, tableLines } from '../../text/terminal.ts';
import { problemParagraphs } from '../../report/formats/text-problems.ts';
import { countTable, impactLines } from '../../report/formats/text-selectors.ts';
import type { OpenPage } from './open-pages.ts';
import { maskUrlTokens } from '../../urls/url-tokens.ts';

const MAX_UNUSED_PER_STYLESHEET = 20;
const MAX_TITLE_WIDTH = 50;
const MAX_SELECTOR_WIDTH = 200;

/** Why an answer is incomplete. A page's warnings were shown when it was opened. */
function gapParagraphs(report: Report, paint: Paint): string[][] {
  return problemParagraphs({ ...report, pages: report.pages.map((page) => ({ ...page, warnings: [] })) }, paint);
}

function pageRow({ url, title }: OpenPage, index: number, paint: Paint): string[] {
  return [`${index + 1}`, safeText(maskUrlTokens(url)), paint('dim', shortened(safeText(title), MAX_TITLE_WIDTH))];
}

export function pagesAnswer(pages: readonly OpenPage[], paint: Paint): string[] {
  if (pages.length === 0) return ['No page is open.'];
  return tableLines(
    pages.map((page, index) => pageRow(page, index, paint)),
    'rll',
  );
}

export function openAnswer(report: Report, pages: readonly OpenPage[], paint: Paint): string[] {
  const rows = report.pages.map(({ url, error, status, warnings: [why] }) => {
    const index = pages.findLastIndex((page) => page.reportedUrl === url);
    const page = pages[index];
    if (!page) return ['', safeText(url), paint('red', safeText(`not opened: ${(error ?? why)?.message}`))];
    return status === 'ok'
      ? pageRow(page, index, paint)
      : pageRow({ ...page, title: 'the same as another' }, index, paint);
  });
  return paragraphLines([tableLines(rows, 'rll'), ...problemParagraphs({ ...report, gaps: [] }, paint)]);
}

export function countAnswer(report: Report, paint: Paint): string[] {
  return paragraphLines([countTable(report, paint), ...gapParagraphs(report, paint), impactLines(report, paint)]);
}

function placeLines({ url, counts, matches: [found] }: Page, paint: Paint): string[] {
  const count = found ? (counts[found.selector] ?? 0) : 0;
  if (!found || count === 0) return [];
  const places = found.places.flatMap(({ path, tag, hidden, frame }) => [
    `  ${safeText(path)}${frame ? safeText(` in ${frame}`) : ''}${hidden ? paint('yellow', ' (hidden)') : ''}`,
    `    ${paint('dim', safeText(tag))}`,
  ]);
  const unlisted = count - found.places.length;
  const heading = `${paint('bold', safeText(url))}  ${countOf(count, 'match')}`;
  return [heading, ...places, ...(unlisted > 0 ? [`  and ${formatCount(unlisted)} more`] : [])];
}

export function whereAnswer(report: Report, paint: Paint): string[] {
  const places = report.pages.map((page) => placeLines(page, paint));
  return paragraphLines([...places, ...gapParagraphs(report, paint), impactLines(report, paint)]);
}

export function shotAnswer(report: Report, fileOf: (key: string) => string, paint: Paint): string[] {
  const files = report.pages.flatMap(({ screenshots }) => screenshots.map((key) => safeText(fileOf(key))));
  const pages = report.pages.map((page) => ({
    ...page,
    warnings: page.warnings.filter(({ code }) => code === 'matches-not-pictured'),
  }));
  return paragraphLines([files, ...problemParagraphs({ ...report, pages }, paint), impactLines(report, paint)]);
}

function unusedLines({ url, firstPage, rules }: JudgedStylesheet, text: string | undefined, paint: Paint): string[] {
  const name = url ?? `inline on ${firstPage}`;
  const isWanted = (selector: string): boolean =>
    !text || selector.includes(text) || url?.split('/').at(-1)?.includes(text) === true;
  const rows = rules.flatMap(({ line, column, selectors }) =>
    selectors
      .filter(({ selector, status }) => status === 'unused' && isWanted(selector))
      .map(({ selector }) => [
        '',
        paint('dim', `${line}:${column}`),
        shortened(safeText(selector), MAX_SELECTOR_WIDTH),
      ]),
  );
  if (rows.length === 0) return [];
  const shown = text ? rows : rows.slice(0, MAX_UNUSED_PER_STYLESHEET);
  const more = `  and ${formatCount(rows.length - shown.length)} more: add a word to see all that hold it`;
  return [
    `${paint('bold', safeText(name))}  ${countOf(rows.length, 'unused selector')}`,
    ...tableLines(shown, 'lll'),
    ...(shown.length < rows.length ? [more] : []),
  ];
}

export function unusedAnswer(report: Report, text: string | undefined, paint: Paint): string[] {
  if (report.auditedPageCount === 0) return paragraphLines(gapParagraphs(report, paint));
  const lists = report.stylesheets.map((stylesheet) => unusedLines(stylesheet, text, paint));
  const nothing = text && lists.flat().length === 0 ? [`No unused selector holds "${safeText(text)}".`] : [];
  const { unused, total } = usageOf(report.stylesheets);
  const share = `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')} (${formatBytes(unused.bytes)})`;
  const basis = `Unused: ${share}, judging by ${countOf(report.auditedPageCount, 'page')}. Other pages may need them.`;
  return paragraphLines([...lists, nothing, ...gapParagraphs(report, paint), [basis]]);
}
