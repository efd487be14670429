// Finds the pages in a list as people save them: lines, a JSON array, or a spreadsheet's export.
import { writeJson } from '../codecs/index.ts';
import { splitLines } from '../codecs/text.ts';
import { parseJsonc } from '../codecs/jsonc.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import { hasScheme, looksLikeHost } from '../urls/page-url.ts';
import { type Row, singleColumn, splitRows } from './csv.ts';

const DELIMITERS = ['\t', ';', ',', '|'];
const MAX_LINE_LENGTH = 200_000;
/** @limit finding URL list that is not JSON: {MAX_LINES} lines of {MAX_LINE_LENGTH} characters. */
const MAX_LINES = 5_000_000;
const SAMPLE_LINES = 200;
const MAX_ROWS_ABOVE_HEADER = 30;
const URL_HEADING =
  /^((top|full|page|landing|final|site|web)[ _-]?){0,2}(urls?|uri|address(es)?|adresse|pages?|links?|loc|location|href|permalink|seiten?)$/i;

/** A page as it is written, and where: `line 3`, or `entry 3` of a JSON array. */
export interface ListEntry {
  place: string;
  text: string;
}

type Column = string | number | undefined;

/** `column` is a heading, or a number from 1. Throws if the list as a whole cannot be read. */
export function readUrlList(text: string, column?: Column): ListEntry[] {
  if (text.startsWith('PK\x03\x04') || text.includes('\0')) refuse('it is no text file. Save a spreadsheet as CSV');
  if (/^\s*<(\?xml|urlset|sitemapindex)/.test(text)) refuse('it is XML. Pass a sitemap with --sitemap');
  const sample = splitLines(text, SAMPLE_LINES);
  const firstLine = singleColumn(sample.map((line) => line.trimStart().slice(0, MAX_LINE_LENGTH)))[0]?.cells[0] ?? '';
  if (/^[[{]/.test(firstLine) && !looksLikeHost(firstLine)) return jsonEntries(text, column);
  const lines = splitLines(text, MAX_LINES + 1);
  if (lines.length > MAX_LINES) refuse(`it has more than ${MAX_LINES} lines. Split it`);
  const longLine = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH) + 1;
  if (longLine) refuse(`line ${longLine} is longer than ${MAX_LINE_LENGTH} characters`);

  const delimiter = delimiterOf(sample, column);
  const { header, rows } = splitHeader(delimiter ? splitRows(lines, delimiter) : singleColumn(lines), column);
  return entriesIn(rows, header?.cells ?? [], column, 'line');
}

function refuse(reason: string): never {
  throw new CheckCssError('list-unreadable', reason);
}

function jsonEntries(text: string, column: Column): ListEntry[] {
  const isJsonLines = /^\s*\{.*\}\s*\n\s*\{/.test(text);
  const value = parseJsonc(isJsonLines ? `[${text.replace(/\}[ \t\r]*$/gm, '},')}]` : text);
  const lists = value instanceof Object && !Array.isArray(value) ? Object.entries(value) : [];
  const list: unknown = lists.find(([key]) => URL_HEADING.test(key))?.[1] ?? value;
  if (!Array.isArray(list)) refuse('it is JSON, but no array of URLs');

  const records = list.map(
    (item: unknown) => new Map<string, unknown>(item instanceof Object ? Object.entries(item) : [['url', item]]),
  );
  const headings = [...new Set(records.slice(0, SAMPLE_LINES).flatMap((record) => [...record.keys()]))];
  const cellOf = (cell: unknown): string => (typeof cell === 'string' ? cell.trim() : writeJson(cell ?? null));
  const rows = records.map((record, index) => ({
    line: index + 1,
    cells: headings.map((key) => cellOf(record.get(key))),
  }));
  return entriesIn(rows, headings, column, 'entry');
}

function isUrl(cell: string): boolean {
  return hasScheme(cell) || looksLikeHost(cell);
}

function hasUrl({ cells }: Row): boolean {
  return cells.some(isUrl);
}

/**
 * The delimiter that gives the most rows of equal width. Undefined if the text is no table: URLs may hold commas too.
 */
function delimiterOf(lines: string[], column: Column): string | undefined {
  const declared = /^"?sep=([\t;,|])"?$/i.exec(lines[0] ?? '')?.[1];
  if (declared) return declared;
  const tables = DELIMITERS.flatMap((delimiter) => {
    const all = splitRows(lines, delimiter);
    const { header, rows } = splitHeader(all, column);
    const width = (header ?? rows[0])?.cells.length ?? 0;
    const isTable = header ? width > 1 : delimiter === '\t' || column !== undefined || isHeaderlessTable(rows);
    const evenRows = all.filter(({ cells }) => cells.length === width).length;
    return isTable && all.some(({ cells }) => cells.length > 1) ? [{ delimiter, score: width > 1 ? evenRows : 0 }] : [];
  });
  return tables.sort((a, b) => b.score - a.score)[0]?.delimiter;
}

/** Tells `https://a.test/a,12` (a URL and a count) from `https://a.test/a?ids=1,2` (one URL) where no header helps. */
function isHeaderlessTable(all: Row[]): boolean {
  const rows = all.filter(hasUrl).map(({ cells }) => cells);
  if (rows.length === 0 || rows.some((cells) => cells.length < 2)) return false;
  const cannotBeOneUrl = ([first = '', ...rest]: string[]): boolean =>
    !isUrl(first) || rest.some((cell) => cell === '' || /\s/.test(cell) || (hasScheme(cell) && !first.includes('?')));
  if (rows.some(cannotBeOneUrl)) return true;
  const mayBeOneUrl = ([first = '', ...rest]: string[]): boolean =>
    /[?#@]/.test(first) || /[/=?]|\.[a-z]+$/i.test(rest.join());
  return rows.length > 1 && !rows.every(mayBeOneUrl) && new Set(rows.map(([first]) => first)).size > 1;
}

/** Leaves out the title and header. A row that may be a mistyped URL is never taken for either. */
function splitHeader(all: Row[], column: Column): { header?: Row; rows: Row[] } {
  const top = all.slice(0, MAX_ROWS_ABOVE_HEADER);
  const firstUrl = top.findIndex(hasUrl);
  const isHeading = (cell: string): boolean => URL_HEADING.test(cell) || cell === column;
  const isWide = (row?: Row): boolean => (row?.cells.filter(Boolean).length ?? 0) > 1;
  let index = top.findLastIndex(
    (row, at) => !hasUrl(row) && row.cells.some(isHeading) && (firstUrl < 0 || at < firstUrl),
  );
  // A title may name the site, as in `Site,https://example.com`.
  if (index < 0) {
    index = top.findIndex((row, at) => !hasUrl(row) && isWide(row) && row.cells.some(isHeading) && at < 5);
  }
  if (index < 0) {
    const width = top[firstUrl]?.cells.length;
    const above = top.slice(0, Math.max(firstUrl, 0));
    const candidates = above.filter((row) => isWide(row) && row.cells.length === width);
    const header = candidates.findLast(({ cells }) => !cells.some((cell) => /^\/|:\/|^https?\b/i.test(cell)));
    index = header ? top.indexOf(header) : -1;
  }
  return { header: top[index], rows: all.slice(index + 1) };
}

function entriesIn(rows: Row[], headings: string[], column: Column, unit: string): ListEntry[] {
  const index = column === undefined ? findUrlColumn(rows, headings) : namedColumn(rows, headings, column);
  // Joined exports repeat their header, and some end with a sum.
  const isNoPage = (text: string): boolean =>
    text === '' || text === headings[index] || /^(grand )?totals?:?$/i.test(text);
  return rows.flatMap(({ line, cells }) => {
    // A row that is too short for the column may still name a page, which must not be lost.
    const text = cells[index] ?? cells.find(isUrl) ?? '';
    return isNoPage(text) ? [] : [{ place: `${unit} ${line}`, text }];
  });
}

function widthOf(rows: Row[]): number {
  return rows.slice(0, SAMPLE_LINES).reduce((width, { cells }) => Math.max(width, cells.length), 0);
}

function namedColumn(rows: Row[], headings: string[], column: string | number): number {
  const byHeading = headings.findIndex((heading) => heading.toLowerCase() === String(column).toLowerCase());
  const index = byHeading >= 0 ? byHeading : Number(column) - 1;
  if (Number.isInteger(index) && index >= 0 && index < widthOf(rows)) return index;
  const known =
    headings.length > 0 ? `Its columns are ${headings.map(quoted).join(', ')}` : `Give a number up to ${widthOf(rows)}`;
  return refuse(`it has no column ${quoted(String(column))}. ${known}`);
}

function findUrlColumn(rows: Row[], headings: string[]): number {
  const columns = Array.from({ length: widthOf(rows) }, (_, index) => index);
  if (columns.length < 2) return 0;
  const mostly = (test: (cell: string) => boolean): number[] =>
    columns.filter((index) => {
      const filled = rows.map(({ cells }) => cells[index] ?? '').filter(Boolean);
      return filled.length > 0 && filled.filter(test).length * 2 >= filled.length;
    });
  const withScheme = mostly(hasScheme);
  const [first, ...others] = withScheme.length > 0 ? withScheme : mostly(looksLikeHost);
  if (first === undefined)
    return Math.max(
      0,
      headings.findIndex((heading) => URL_HEADING.test(heading)),
    );

  const differing = others.filter((index) => rows.some(({ cells }) => cells[index] && cells[index] !== cells[first]));
  if (differing.length === 0) return first;
  const named = [first, ...differing].map(
    (index) => `${index + 1}${headings[index] ? ` (${quoted(headings[index])})` : ''}`,
  );
  return refuse(`the columns ${named.join(' and ')} hold different URLs. Choose one, as in --url-column ${first + 1}`);
}
