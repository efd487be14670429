import { outlineColor } from '../../jobs/count/outline-colors.ts';
import type { Display } from '../../contracts/request/encoding.ts';
import type { Page, View } from '../../contracts/results/page-result.ts';
import type { AskedVerdict, Report } from '../../contracts/results/report.ts';
import type { Impact } from '../../contracts/results/verdict.ts';
import { spellViewport } from '../../text/viewport.ts';
import { missesServerMarkup } from '../model/basis.ts';
import { isGuess } from '../../verdicts/shares.ts';
import { fewPagesNote } from '../model/advice-wording.ts';
import { countOn, matchCountOn } from '../model/counts.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { evidencePlace } from '../model/places.ts';
import { fittedTableLines, type Paint, safeText, shortened, type Style, tableLines } from '../../text/terminal.ts';

/** If the selectors together are wider than this, the columns are numbered instead. */
const MAX_HEADINGS_WIDTH = 48;
const MAX_URL_WIDTH = 70;
/** A terminal shows up to this many pages in full, and of more only the top ones. */
const MAX_PAGE_ROWS = 50;
const TOP_PAGE_ROWS = 20;

const IMPACTS: Record<Impact, { style: Style; meaning: string }> = {
  none: { style: 'green', meaning: '' },
  local: { style: 'green', meaning: 'a change stays local' },
  shared: { style: 'yellow', meaning: 'check each of these pages' },
  critical: { style: 'red', meaning: 'a change shows on most of the site' },
};

const REASONS: Record<string, string | undefined> = {
  state: 'it can in another state, such as hovered or open',
  transient: 'it did while a page was loading',
  script: 'a script or template can make it',
  source: "one of the project's files can make it",
  'other-page': "another page has its names, and pages take in one another's markup",
  'svg-copy': 'it does in a copy that <use> draws',
  'late-stylesheet': 'it would on a page that may load its stylesheet later',
  'other-browser': 'it can in another browser',
  safelist: 'it is on the safelist',
};

const DOUBTS: Record<string, string | undefined> = {
  'no-pages': 'no page was audited',
  static: 'not in the served HTML, but a script may add it',
};

function usesNumbers(selectors: AskedVerdict[]): boolean {
  return selectors.reduce((width, { selector }) => width + selector.length + 2, 0) > MAX_HEADINGS_WIDTH;
}

function noteOf({ status, error, warnings: [why] }: Page, paint: Paint): string {
  if (error) return paint('red', error.code === 'cancelled' ? 'not audited' : `failed: ${safeText(error.code)}`);
  return status === 'skipped'
    ? paint('dim', safeText(why?.code === 'duplicate-page' ? 'counted above' : 'skipped: not HTML'))
    : '';
}

/** The pages with the most matches. A page that is another's duplicate is counted there, and has none. */
function topPages(pages: Page[]): Page[] {
  const matching = pages.filter((page) => matchCountOn(page) > 0);
  return matching.sort((a, b) => matchCountOn(b) - matchCountOn(a)).slice(0, TOP_PAGE_ROWS);
}

/** The count of each `-s` selector on each page, and on all. */
export function countTable(report: Report, paint: Paint, { columns, all }: Partial<Display> = {}): string[] {
  const { selectors, auditedPageCount } = report;
  const isCut = columns !== undefined && !all && report.pages.length > MAX_PAGE_ROWS;
  const pages = isCut ? topPages(report.pages) : report.pages;
  const numbered = usesNumbers(selectors);
  const figure = (count: number | undefined): string =>
    count ? formatCount(count) : paint('dim', count === 0 ? '0' : '-');
  const bold = (cells: string[]): string[] => cells.map((cell) => paint('bold', cell));
  const rows = [
    bold(['Page', ...selectors.map(({ selector }, index) => (numbered ? `#${index + 1}` : safeText(selector)))]),
    ...pages.map((page) => [
      shortened(safeText(page.url), MAX_URL_WIDTH),
      ...selectors.map(({ selector }) => figure(page.status === 'ok' ? countOn(page, selector) : undefined)),
      noteOf(page, paint),
    ]),
    bold([`Total on ${countOf(auditedPageCount, 'page')}`, ...selectors.map(({ count }) => formatCount(count))]),
  ];
  const lines = fittedTableLines(rows, `l${'r'.repeat(selectors.length)}l`, { columns: columns ?? Infinity, index: 0 });
  const shown = `Listed: ${formatCount(pages.length)} of ${countOf(report.pages.length, 'page')}, those with the most matches`;
  return isCut ? [...lines, paint('dim', `${shown}. Add --all for the rest.`)] : lines;
}

function findingOf(
  { selector, status, reason, evidence, count, pageCount, impact }: AskedVerdict,
  report: Report,
): string {
  if (status === 'unused' && missesServerMarkup(report))
    return 'unused on the audited pages, but the server may send it later';
  if (status === 'unused')
    return `unused: nothing on the audited pages${report.sourceFileCount ? ' or in the sources' : ''} can match it`;
  if (status === 'unknown') return DOUBTS[reason ?? ''] ? `unknown: ${DOUBTS[reason ?? '']}` : `unknown (${reason})`;
  if (status === 'possible') {
    const where = evidence ? ` (${evidencePlace(evidence, report.pages[0]?.finalUrl)})` : '';
    if (isGuess({ status, evidence })) return `probably unused: only a guess keeps it${where}`;
    return `no match now, but ${REASONS[reason ?? ''] ?? reason}${where}`;
  }
  const hiddenOn = ({ matches }: Page): number =>
    matches.find((found) => found.selector === selector)?.hiddenCount ?? 0;
  const hidden = report.pages.reduce((sum, page) => sum + hiddenOn(page), 0);
  const matches = countOf(count, 'match') + (hidden > 0 ? ` (${formatCount(hidden)} hidden)` : '');
  const isTooEarly = impact === 'local' && fewPagesNote(report.auditedPageCount) !== undefined;
  const meaning = isTooEarly ? 'too few pages to tell how far a change shows' : IMPACTS[impact].meaning;
  return `${matches} on ${formatCount(pageCount)} of ${countOf(report.auditedPageCount, 'page')}: ${meaning}`;
}

/** Names a view by what sets it apart: `firefox`, `375x700` or both. */
function viewName({ browser, viewport }: View, views: View[]): string {
  const browsersDiffer = views.some((view) => view.browser !== browser);
  const sizesDiffer = views.some((view) => spellViewport(view.viewport) !== spellViewport(viewport));
  return [...(browsersDiffer ? [browser] : []), ...(sizesDiffer ? [spellViewport(viewport)] : [])].join(' ');
}

/** Each `-s` selector's impact, and where the browsers or viewports disagree. */
export function impactLines(report: Report, paint: Paint): string[] {
  const { selectors, views, pages } = report;
  const hasPictures = pages.some(({ screenshots }) => screenshots.length > 0);
  const rows = selectors.flatMap((verdict, index) => {
    const { selector, impact, status, countByView } = verdict;
    const name = (usesNumbers(selectors) ? `#${index + 1} ` : '') + shortened(safeText(selector), MAX_HEADINGS_WIDTH);
    const color = hasPictures && selectors.length > 1 ? paint('dim', ` (${outlineColor(index).name})`) : '';
    const style = status === 'possible' || status === 'unknown' ? 'yellow' : IMPACTS[impact].style;
    const row = [paint('bold', name) + color, paint(style, impact), safeText(findingOf(verdict, report))];
    const figures = views.map((view, at) => `${formatCount(countByView?.[at] ?? 0)} in ${viewName(view, views)}`);
    return countByView ? [row, ['', '', paint('dim', figures.join(', '))]] : [row];
  });
  return tableLines([[paint('bold', 'Selector'), paint('bold', 'Impact')], ...rows], 'lll');
}
