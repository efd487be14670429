// Draws sections for a terminal.
import type { Display } from '../../contracts/request/encoding.ts';
import type { Report } from '../../contracts/results/report.ts';
import { formatCount } from '../../text/figures.ts';
import { andMore } from '../../text/first-of.ts';
import {
  fittedTableLines,
  type Paint,
  painter,
  paragraphLines,
  safeText,
  shortened,
  type Style,
  tableLines,
  widthOf,
} from '../../text/terminal.ts';
import { wrapped } from '../../text/wrap.ts';
import { type Inline, quiet, SHARE_TONES, strong, type Tone, toned } from '../model/inline.ts';
import type { Listing, Notices, Row, Section, Table } from '../model/section.ts';
import { shareName } from '../model/verdict-wording.ts';
import { reportSections } from '../sections.ts';

/** Without a terminal, tables are fitted to this width. */
const PIPE_COLUMNS = 100;
const SIZE_WIDTH = 8;

const STYLES: Record<Tone, Style> = {
  strong: 'bold',
  quiet: 'dim',
  subject: 'cyan',
  good: 'green',
  doubtful: 'yellow',
  bad: 'red',
};

interface Layout {
  paint: Paint;
  columns?: number;
  /** Whether lists are printed whole. */
  all?: boolean;
}

interface Pen extends Layout {
  /** Those that were marked, and are still to be printed below their paragraph. */
  footnotes: Set<string>;
}

function drawn(inline: Inline, pen: Pen): string {
  if (typeof inline === 'string') return safeText(inline);
  if (Array.isArray(inline)) return inline.map((each) => drawn(each, pen)).join('');
  switch (inline.kind) {
    case 'code':
    case 'value':
    case 'place':
    case 'page':
    case 'quote':
      return shortened(safeText(inline.text), inline.maxLength ?? Infinity);
    case 'toned':
      return pen.paint(STYLES[inline.tone], drawn(inline.content, pen));
    case 'link':
      return drawn(inline.content, pen);
    case 'lines':
      return inline.lines.map((line) => drawn(line, pen)).join('; ');
    case 'footnote':
      pen.footnotes.add(inline.text);
      return ' *';
    case 'share':
      return drawn(toned(SHARE_TONES[inline.share], shareName(inline.share)), pen);
    case 'impact':
      return drawn(toned(inline.tone, inline.impact), pen);
    case 'swatch':
    case 'bar':
      return '';
  }
}

function listingLines<Item>(
  { title, rows, shownCount, restHint, notes = [] }: Listing & { rows: Item[] },
  pen: Pen,
  linesOf: (shown: Item[]) => string[],
): string[] {
  if (rows.length === 0) return [];
  const shown = pen.all ? rows : rows.slice(0, shownCount);
  const restCount = rows.length - shown.length;
  const isToldInTitle = title !== undefined && restHint === undefined;
  const part = `${shown.length} of ${formatCount(rows.length)}; --all lists them all`;
  const rest = andMore(restCount) + (restHint === undefined ? '; --all lists them all' : `: ${restHint}`);
  return [
    ...(title ? [drawn([strong(title), restCount > 0 && isToldInTitle ? quiet(` (${part})`) : ''], pen)] : []),
    ...linesOf(shown),
    ...[...(restCount > 0 && !isToldInTitle ? [rest] : []), ...notes].map((note) => drawn(quiet('  ', note), pen)),
  ];
}

/** A table with a title or with sentences is indented, and needs no headings. */
function rowLines({ title, columns }: Table, rows: Row[], pen: Pen): string[] {
  const hasSentences = rows[0]?.sentence !== undefined;
  const hasHeadings = title === undefined && !hasSentences;
  const numbered = columns.map((column, index) => ({ ...column, index }));
  const sizes = numbered.filter(({ role }) => role === 'size');
  const shown = [...sizes, ...numbered.filter(({ role }) => role !== 'size' && !hasSentences)];
  const cellsOf = ({ cells, sentence }: Row): string[] => [
    ...shown.map(({ role, index }) => drawn(cells[index] ?? '', pen).padStart(role === 'size' ? SIZE_WIDTH : 0)),
    ...(sentence === undefined ? [] : [drawn(sentence, pen)]),
  ];
  const all = hasHeadings ? [{ cells: columns.map(({ heading }) => strong(heading)) }, ...rows] : rows;
  const cells = all.map(cellsOf);
  const indent = hasHeadings ? '' : '  ';
  const width = (pen.columns ?? PIPE_COLUMNS) - indent.length;
  const alignment = `${shown.map(({ role }) => (role === 'size' || role === 'number' ? 'r' : 'l')).join('')}l`;
  const index = shown.findIndex(({ role }) => role === 'name');
  const lines =
    index < 0
      ? tableLines(cells, alignment)
      : fittedTableLines(cells, alignment, { columns: width, index, minWidth: hasHeadings ? 14 : 20 });
  return lines.flatMap((line, at) => {
    const { detail }: Row = all[at] ?? { cells: [] };
    if (detail === undefined) return indent + line;
    // It starts under the last cell. Code is cut to one line, while words may wrap.
    const start = Math.max(2, widthOf(line) - widthOf(cells[at]?.at(-1) ?? ''));
    const isCode = typeof detail === 'object' && 'kind' in detail && detail.kind === 'code';
    const fitted = isCode ? { ...detail, maxLength: Math.max(20, width - start) } : detail;
    return [indent + line, indent + drawn([' '.repeat(start), quiet(fitted)], pen)];
  });
}

function noticeLines({ level, title, ofRun, ofPages }: Notices, pen: Pen): string[] {
  const lead: Inline[] =
    level === 'gap'
      ? [[toned('bad', title), ofRun.map((message) => [' ', message])]]
      : [toned('doubtful', title), ...ofRun.map((message) => ['  ', message])];
  const listing = { ...ofPages, title: undefined, restHint: 'see --format json' };
  return [
    ...lead.map((line) => drawn(line, pen)),
    ...listingLines(listing, { ...pen, all: false }, (shown) =>
      shown.flatMap(({ message, where }) => [drawn(['  ', message], pen), drawn(quiet('    on ', where), pen)]),
    ),
  ];
}

function linesOf(section: Section, pen: Pen): string[] {
  switch (section.kind) {
    case 'headline':
      return [drawn(strong(section.content), pen), drawn(section.basis, pen)];
    case 'figures':
      return [section.figures.map(({ amount, size }) => `${amount} (${size})`).join(', ')];
    case 'text':
      return section.lines.map((line) => drawn(section.isAside ? quiet('  ', line) : line, pen));
    case 'table':
      return listingLines(section, pen, (shown) => rowLines(section, shown, pen));
    case 'list':
      return listingLines(section, pen, (shown) => shown.map((row) => drawn([section.isFlush ? '' : '  ', row], pen)));
    case 'notices':
      return noticeLines(section, pen);
    case 'pictures':
      return [];
    case 'group': {
      const footnotes = new Set<string>();
      const lines = section.sections.flatMap((each) => linesOf(each, { ...pen, footnotes }));
      return [...lines, ...[...footnotes].map((note) => drawn(quiet(`  * ${note}`), pen))];
    }
  }
}

/** Each section is a paragraph. */
export function textLines(sections: Section[], layout: Layout): string[] {
  const pen = { ...layout, footnotes: new Set<string>() };
  return paragraphLines(sections.map((section) => linesOf({ kind: 'group', sections: [section] }, pen)));
}

/** The report for a person at a terminal. */
export function renderText(report: Report, { color, columns, path, all = false }: Display): string {
  const sections = reportSections(report, { medium: 'terminal', all, path, isOnScreen: columns !== undefined });
  return `${wrapped(textLines(sections, { paint: painter(color), columns, all }).join('\n'), columns)}\n`;
}
