// What a report says of the selectors of `-s`.
import type { Page, View } from '../../contracts/results/page-result.ts';
import type { AskedVerdict, Report } from '../../contracts/results/report.ts';
import type { Impact } from '../../contracts/results/verdict.ts';
import { fewPagesNote } from '../../report/model/advice-wording.ts';
import { countOn, matchCountIn, matchCountOn, pageFigures } from '../../report/model/counts.ts';
import { evidenceClaim, evidencePlaces } from '../../report/model/evidence-wording.ts';
import {
  code,
  type Inline,
  joined,
  link,
  page,
  place,
  quiet,
  strong,
  type Tone,
  toned,
} from '../../report/model/inline.ts';
import { evidencePlace } from '../../report/model/places.ts';
import { reachedLines } from '../../report/model/recording.ts';
import { group, type JobSections, list, type Reader, type Section, table, text } from '../../report/model/section.ts';
import { REASON_PHRASES } from '../../report/model/verdict-wording.ts';
import { builtNameSections, writtenInSections } from '../../report/model/written-in.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { spellViewport } from '../../text/viewport.ts';
import { isGuess, shareOf } from '../../verdicts/shares.ts';
import { outlineColor } from './outline-colors.ts';

/** If the selectors together are wider than this, the columns are numbered instead. */
const MAX_HEADINGS_WIDTH = 48;
const MAX_URL_WIDTH = 70;
/** A terminal shows up to this many pages in full, and of more only the top ones. */
const MAX_PAGE_ROWS = 50;
const TOP_PAGE_ROWS = 20;
const NAMED_SELECTORS = 5;

const IMPACTS: Record<Impact, { tone: Tone; meaning: string }> = {
  none: { tone: 'good', meaning: '' },
  local: { tone: 'good', meaning: 'a change stays local' },
  shared: { tone: 'doubtful', meaning: 'check each of these pages' },
  critical: { tone: 'bad', meaning: 'a change shows on most of the site' },
};

function usesNumbers(selectors: AskedVerdict[]): boolean {
  return selectors.reduce((width, { selector }) => width + selector.length + 2, 0) > MAX_HEADINGS_WIDTH;
}

function noteOf({ status, error, warnings: [why], recorded }: Page): Inline {
  if (error) return toned('bad', error.code === 'cancelled' ? 'not audited' : ['failed: ', code(error.code)]);
  if (recorded)
    return quiet(recorded.isOnly ? 'recorded only' : `with ${countOf(recorded.states.length, 'recorded state')}`);
  return status === 'skipped' ? quiet(why?.code === 'duplicate-page' ? 'counted above' : 'skipped: not HTML') : '';
}

/** The most matches first. A page that is another's duplicate is counted there, and has none. */
function matchingPages(pages: Page[]): Page[] {
  return pages.filter((each) => matchCountOn(each) > 0).sort((a, b) => matchCountOn(b) - matchCountOn(a));
}

/** The count of each selector on each page, and on all. */
export function countGrid(report: Report, { isOnScreen, all }: Partial<Reader> = {}): Section {
  const { selectors, auditedPageCount } = report;
  const isCut = isOnScreen === true && !all && report.pages.length > MAX_PAGE_ROWS;
  const pages = isCut ? matchingPages(report.pages).slice(0, TOP_PAGE_ROWS) : report.pages;
  const isNumbered = usesNumbers(selectors);
  const figure = (each: Page, selector: string): Inline => {
    const count = countOn(each, selector);
    return each.status === 'ok' && count > 0 ? formatCount(count) : quiet(each.status === 'ok' ? '0' : '-');
  };
  const grid = table(pages, {
    columns: [
      // A pipe gets whole lines.
      { heading: 'Page', role: isOnScreen ? 'name' : undefined, cell: ({ url }) => page(url, MAX_URL_WIDTH) },
      ...selectors.map(({ selector }, index) => ({
        heading: isNumbered ? `#${index + 1}` : code(selector),
        role: 'number' as const,
        cell: (each: Page) => figure(each, selector),
      })),
      { heading: '', cell: noteOf },
    ],
  });
  const totals = [`Total on ${countOf(auditedPageCount, 'page')}`, ...selectors.map(({ count }) => formatCount(count))];
  const listed = `Listed: ${formatCount(pages.length)} of ${countOf(report.pages.length, 'page')}`;
  return group(
    { ...grid, rows: [...grid.rows, { cells: totals.map((total) => strong(total)) }] },
    isCut && text(quiet(`${listed}, those with the most matches. Add --all for the rest.`)),
  );
}

function findingOf(verdict: AskedVerdict, report: Report): Inline {
  const { selector, status, reason, evidence, count, pageCount, impact } = verdict;
  if (reason === 'unaudited') return 'probably unused: nothing on the audited pages can match it';
  if (status === 'unused')
    return `unused: nothing on the audited pages${report.sourceFileCount ? ' or in the sources' : ''} can match it`;
  const phrase = reason ? REASON_PHRASES[reason] : '';
  if (status === 'unknown') return `unknown: ${phrase}`;
  if (status === 'possible') {
    const where = evidence ? [' (', place(evidencePlace(evidence, report.pages[0]?.finalUrl)), ')'] : '';
    if (isGuess(verdict)) return ['probably unused: only a guess keeps it', where];
    return ['no match now, but ', phrase, where];
  }
  const hiddenOn = ({ matches }: Page): number =>
    matches.find((found) => found.selector === selector)?.hiddenCount ?? 0;
  const hidden = report.pages.reduce((sum, each) => sum + hiddenOn(each), 0);
  const matches = countOf(count, 'match') + (hidden > 0 ? ` (${formatCount(hidden)} hidden)` : '');
  const isTooEarly = impact === 'local' && fewPagesNote(report.auditedPageCount) !== undefined;
  const meaning = isTooEarly ? 'too few pages to tell how far a change shows' : IMPACTS[impact].meaning;
  return `${matches} on ${formatCount(pageCount)} of ${countOf(report.auditedPageCount, 'page')}: ${meaning}`;
}

/** Where the browsers or viewports disagree. A view is named by what sets it apart: `firefox`, `375x700` or both. */
function countsByView({ countByView }: AskedVerdict, views: View[]): string | undefined {
  if (!countByView) return undefined;
  const namers = [({ browser }: View): string => browser, ({ viewport }: View): string => spellViewport(viewport)];
  const telling = namers.filter((nameOf) => new Set(views.map(nameOf)).size > 1);
  return views
    .map((view, at) => `${formatCount(countByView[at] ?? 0)} in ${telling.map((nameOf) => nameOf(view)).join(' ')}`)
    .join(', ');
}

/** What a selector without a match lacks, and the code that could supply it. */
function quoteOf({ selector, evidence }: AskedVerdict): Inline | undefined {
  return evidence?.supplies && [evidenceClaim({ selector, evidence }), code(evidence.text.trim())];
}

function impactOf({ impact, status }: AskedVerdict): Inline {
  const isOpen = status === 'possible' || status === 'unknown';
  return { kind: 'impact', impact, tone: isOpen ? 'doubtful' : IMPACTS[impact].tone };
}

/** Each selector's impact, with its figures in words. */
export function impactTable(report: Report): Section {
  const { selectors, views, pages } = report;
  const hasColors = selectors.length > 1 && pages.some(({ screenshots }) => screenshots.length > 0);
  const isNumbered = usesNumbers(selectors);
  const nameOf = ({ selector }: AskedVerdict, index: number): Inline => [
    strong(isNumbered ? `#${index + 1} ` : '', code(selector, MAX_HEADINGS_WIDTH)),
    hasColors ? quiet(` (${outlineColor(index).name})`) : '',
  ];
  const impacts = table(selectors, {
    columns: [
      { heading: 'Selector', cell: nameOf },
      { heading: 'Impact', cell: impactOf },
      { heading: '', cell: (verdict) => findingOf(verdict, report) },
    ],
    detail: (verdict) => quoteOf(verdict) ?? countsByView(verdict, views),
  });
  const built = selectors.flatMap(({ selector, builtNames }) => builtNameSections(selector, builtNames));
  return built.length > 0 ? group(impacts, ...built) : impacts;
}

function selectorTable({ selectors, views, pages }: Report): Section {
  const placedQuoteOf = (verdict: AskedVerdict): Inline | undefined => {
    const [quote, { evidence }] = [quoteOf(verdict), verdict];
    return quote && evidence && [quote, ' at ', evidencePlaces(evidence, pages[0]?.finalUrl)];
  };
  return table(selectors, {
    shownCount: 20,
    columns: [
      {
        heading: 'Selector',
        cell: ({ selector }, id) => [{ kind: 'swatch', index: id }, link({ view: 'selector', id }, code(selector))],
      },
      {
        heading: 'Status',
        cell: (verdict) => [
          { kind: 'share', share: shareOf(verdict) },
          verdict.reason ? quiet(' (', code(verdict.reason), ')') : '',
        ],
      },
      { heading: 'Elements', role: 'number', cell: ({ count }) => formatCount(count) },
      { heading: 'Pages', role: 'number', isMinor: true, cell: ({ pageCount }) => formatCount(pageCount) },
      { heading: 'Impact', isMinor: true, cell: impactOf },
    ],
    detail: (verdict) => placedQuoteOf(verdict) ?? countsByView(verdict, views),
  });
}

/** `.btn` 4, `.card` 2 and 3 more */
function matchesOn(each: Page, selectors: AskedVerdict[]): Inline {
  const matching = selectors.filter(({ selector }) => countOn(each, selector) > 0);
  const counts = matching.map(({ selector }) => [code(selector), ` ${formatCount(countOn(each, selector))}`]);
  return joined(counts, ', ', NAMED_SELECTORS);
}

function pageTable({ pages, selectors }: Report): Section {
  const figures = pageFigures({ selectors });
  return table(matchingPages(pages), {
    title: 'Pages with matches',
    shownCount: 10,
    columns: [
      { heading: 'Page', cell: ({ url }) => page(url) },
      ...figures.map(({ heading, on }) => ({
        heading,
        role: 'number' as const,
        cell: (each: Page) => formatCount(on(each)),
      })),
    ],
    detail: (each) => (figures.length < selectors.length ? matchesOn(each, selectors) : undefined),
  });
}

/** For each selector that only recorded states match. */
function reachedSection({ selectors }: Report, reader: Pick<Reader, 'path'>): Section {
  const lines = selectors.flatMap(({ selector, reachedIn }) =>
    reachedIn ? reachedLines(selector, reachedIn, reader) : [],
  );
  return list(lines, { isFlush: true });
}

function headline(report: Report): Inline {
  const [first, ...others] = report.selectors;
  const subject = first && others.length === 0 ? code(first.selector) : countOf(others.length + 1, 'selector');
  return [`${countOf(matchCountIn(report), 'match')} of `, subject];
}

export const countSections: JobSections = {
  headline,
  basisLead: 'The verdicts rest on',
  risk: 'What it calls unused may be used',
  body: (report, reader) =>
    reader.medium === 'terminal'
      ? [countGrid(report, reader)]
      : [selectorTable(report), reachedSection(report, {}), { kind: 'pictures', of: 'selectors' }, pageTable(report)],
  closing: (report, reader) => [
    ...report.selectors.flatMap((verdict) => writtenInSections(verdict.selector, verdict, reader)),
    reachedSection(report, reader),
    impactTable(report),
  ],
};
