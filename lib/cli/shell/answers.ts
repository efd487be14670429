// What the shell prints. Each answer is a function of a report.
import type { Page } from '../../contracts/results/page-result.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import { usageOf } from '../../verdicts/shares.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { type Paint, paragraphLines, safeText, shortened, tableLines } from '../../text/terminal.ts';
import { briefSections } from '../../jobs/change/brief.ts';
import { countGrid, impactTable } from '../../jobs/count/sections.ts';
import { declarationSections } from '../../jobs/explain/declaration-sections.ts';
import { textLines } from '../../report/formats/text.ts';
import { code, page, place, quiet, quote, strong, toned } from '../../report/model/inline.ts';
import { gapSections, warningSections } from '../../report/model/problems.ts';
import { group, list, type Section, table, text } from '../../report/model/section.ts';
import { andMore } from '../../text/first-of.ts';
import type { OpenPage } from './open-pages.ts';
import { maskUrlTokens } from '../../urls/url-tokens.ts';
import { asIfWhole, isPartial } from '../../verdicts/unaudited.ts';
import { deadWord } from '../../report/model/reach.ts';
import { capitalized } from '../../text/capitalized.ts';

const MAX_UNUSED_PER_STYLESHEET = 20;
const MAX_TITLE_WIDTH = 50;
const MAX_SELECTOR_WIDTH = 200;

/** A page's warnings were shown when it was opened, so only those with the code `shownCode` are shown again. */
function problems(report: Report, shownCode?: string): Section[] {
  const pages = report.pages.map((each) => ({
    ...each,
    warnings: each.warnings.filter((warning) => warning.code === shownCode),
  }));
  return [...warningSections({ ...report, pages }), ...gapSections(report)];
}

function pageRow({ url, title }: OpenPage, index: number, paint: Paint): string[] {
  return [`${index + 1}`, safeText(maskUrlTokens(url)), paint('dim', shortened(safeText(title), MAX_TITLE_WIDTH))];
}

export function pagesAnswer(pages: readonly OpenPage[], paint: Paint): string[] {
  if (pages.length === 0) return ['No page is open.'];
  return tableLines(
    pages.map((each, index) => pageRow(each, index, paint)),
    'rll',
  );
}

export function openAnswer(report: Report, pages: readonly OpenPage[], paint: Paint): string[] {
  const rows = report.pages.map(({ url, error, status, warnings: [why] }) => {
    const index = pages.findLastIndex((each) => each.reportedUrl === url);
    const opened = pages[index];
    if (!opened) return ['', safeText(url), paint('red', safeText(`not opened: ${(error ?? why)?.message}`))];
    return status === 'ok'
      ? pageRow(opened, index, paint)
      : pageRow({ ...opened, title: 'the same as another' }, index, paint);
  });
  return paragraphLines([tableLines(rows, 'rll'), textLines(warningSections(report), { paint })]);
}

export function countAnswer(report: Report, paint: Paint): string[] {
  return textLines([countGrid(report), ...problems(report), impactTable(report)], { paint });
}

export function explainAnswer(report: Report, paint: Paint): string[] {
  const explained = report.selectors
    .flatMap((verdict) => declarationSections(verdict, { medium: 'terminal', all: false }))
    .map((section) => ({ ...section, restHint: 'an audit with --explain --all lists them all' }));
  return textLines([...problems(report), impactTable(report), ...explained], { paint });
}

export function swapAnswer(report: Report, paint: Paint): string[] {
  const restHint = 'an audit with --swap --all lists them all';
  const hinted = (section: Section): Section =>
    section.kind === 'group'
      ? { ...section, sections: section.sections.map(hinted) }
      : 'rows' in section
        ? { ...section, restHint }
        : section;
  return textLines(briefSections(report, { all: false }).map(hinted), { paint });
}

function matchPlaces({ url, counts, matches: [found] }: Page): Section {
  const count = found ? (counts[found.selector] ?? 0) : 0;
  if (!found || count === 0) return text();
  const unlisted = count - found.places.length;
  return group(
    text([strong(page(url)), `  ${countOf(count, 'match')}`]),
    list(
      found.places.flatMap(({ path, tag, hidden, frame }) => [
        [code(path), frame ? [' in ', page(frame)] : '', hidden ? toned('doubtful', ' (hidden)') : ''],
        ['  ', quiet(code(tag))],
      ]),
    ),
    unlisted > 0 && list([andMore(unlisted)]),
  );
}

export function whereAnswer(report: Report, paint: Paint): string[] {
  return textLines([...report.pages.map(matchPlaces), ...problems(report), impactTable(report)], { paint });
}

export function shotAnswer(report: Report, fileOf: (key: string) => string, paint: Paint): string[] {
  const files = report.pages.flatMap(({ screenshots }) => screenshots.map((key) => place(fileOf(key))));
  return textLines([text(...files), ...problems(report, 'matches-not-pictured'), impactTable(report)], { paint });
}

function unusedSelectors(
  { url, firstPage, rules }: JudgedStylesheet,
  word: string | undefined,
  noun: string,
): Section[] {
  const isWanted = (selector: string): boolean =>
    !word || selector.includes(word) || url?.split('/').at(-1)?.includes(word) === true;
  const unused = rules.flatMap(({ line, column, selectors }) =>
    selectors
      .filter(({ selector, status }) => status === 'unused' && isWanted(selector))
      .map(({ selector }) => ({ position: `${line}:${column}`, selector })),
  );
  if (unused.length === 0) return [];
  return [
    group(
      text([strong(place(url ?? `inline on ${firstPage}`)), `  ${countOf(unused.length, noun)}`]),
      table(unused, {
        title: '',
        shownCount: word ? undefined : MAX_UNUSED_PER_STYLESHEET,
        restHint: 'add a word to see all that hold it',
        columns: [
          { heading: 'Place', cell: ({ position }) => quiet(position) },
          { heading: 'Selector', cell: ({ selector }) => code(selector, MAX_SELECTOR_WIDTH) },
        ],
      }),
    ),
  ];
}

export function unusedAnswer(report: Report, word: string | undefined, paint: Paint): string[] {
  if (report.auditedPageCount === 0) return textLines(problems(report), { paint });
  const { stylesheets } = asIfWhole(report);
  const noun = isPartial(report) ? 'probably unused selector' : 'unused selector';
  const lists = stylesheets.flatMap((stylesheet) => unusedSelectors(stylesheet, word, noun));
  const nothing = text(!!word && lists.length === 0 && ['No unused selector holds "', code(word), '".']);
  const { unused, total } = usageOf(stylesheets);
  const share = `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')} (${formatBytes(unused.bytes)})`;
  const basis = `${capitalized(deadWord(report))}: ${share}, judging by ${countOf(report.auditedPageCount, 'page')}.`;
  const doubt = report.reach?.reasons[0];
  return textLines(
    [
      ...lists,
      nothing,
      ...problems(report),
      text(basis, !!doubt && ['Other pages may need them. ', quote(doubt.message)]),
    ],
    { paint },
  );
}
