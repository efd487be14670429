// Draws sections as a pull-request comment. Whatever came from a page is in a code span, where no markup, link or
// mention works.
import type { Report } from '../../contracts/results/report.ts';
import { formatCount } from '../../text/figures.ts';
import { capitalized } from '../../text/capitalized.ts';
import { andMore } from '../../text/first-of.ts';
import type { Inline } from '../model/inline.ts';
import { list, type Listing, type Row, type Section, type Table } from '../model/section.ts';
import { shareName } from '../model/verdict-wording.ts';
import { reportSections } from '../sections.ts';

/** GitHub refuses a longer comment. */
const MAX_COMMENT_LENGTH = 65_536;
/**
 * @limit reports Markdown: cut to {MAX_ROWS} rows a list, {MAX_CODE_LENGTH} characters a snippet and
 * {MAX_COMMENT_LENGTH} in all.
 */
const MAX_ROWS = 25;
const MAX_LINES_OF_A_CELL = 3;
const MAX_CODE_LENGTH = 120;
const MAX_PLACE_LENGTH = 100;
const MAX_QUOTE_LENGTH = 300;

const CONTROL_CODES = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function codeSpan(text: string, maxLength = MAX_CODE_LENGTH): string {
  const flat = text.replace(/\s+/g, ' ').trim().replace(CONTROL_CODES, '\uFFFD');
  const short = flat.length > maxLength ? `${flat.slice(0, maxLength).replace(/\p{Cs}$/u, '')}…` : flat;
  const fence = '`'.repeat(1 + Math.max(0, ...(short.match(/`+/g) ?? []).map(({ length }) => length)));
  const padding = /^`|`$|^$/.test(short) ? ' ' : '';
  return fence + padding + short + padding + fence;
}

function drawn(inline: Inline): string {
  if (typeof inline === 'string') return inline;
  if (Array.isArray(inline)) return inline.map(drawn).join('');
  switch (inline.kind) {
    case 'code':
    case 'value':
    case 'page':
      return codeSpan(inline.text);
    case 'place':
      // A path is cut at its start, since its end tells most.
      return codeSpan(inline.text.slice(-MAX_PLACE_LENGTH));
    case 'quote':
      return codeSpan(inline.text, MAX_QUOTE_LENGTH);
    case 'toned':
      return inline.tone === 'strong' || inline.tone === 'bad' ? `**${drawn(inline.content)}**` : drawn(inline.content);
    case 'link':
      return drawn(inline.content);
    case 'lines': {
      const restCount = inline.lines.length - MAX_LINES_OF_A_CELL;
      const shown = inline.lines.slice(0, MAX_LINES_OF_A_CELL).map(drawn);
      return [...shown, ...(restCount > 0 ? [andMore(restCount)] : [])].join('<br>');
    }
    case 'footnote':
      return `<br>${inline.text}`;
    case 'share':
      return shareName(inline.share);
    case 'impact':
      return inline.impact;
    case 'swatch':
    case 'bar':
      return '';
  }
}

/** Parsers disagree on a pipe after a backslash, so there a look-alike stands in for it. */
function tableRow(cells: Inline[]): string {
  const escaped = cells.map((cell) =>
    drawn(cell)
      .replace(/(?<=\\)\|/g, '¦')
      .replaceAll('|', '\\|'),
  );
  return `| ${escaped.join(' | ')} |`;
}

function tableLines({ columns }: Table, rows: Row[]): string[] {
  return [
    columns.map(({ heading }) => heading),
    columns.map(({ role }) => (role === 'number' || role === 'size' ? '--:' : '---')),
    ...rows.map(({ cells, detail }) => (detail ? cells.with(0, [cells[0] ?? '', '<br>', detail]) : cells)),
  ].map(tableRow);
}

function listingBlocks<Item>(
  { title, rows, notes = [] }: Listing & { rows: Item[] },
  maxRows: number,
  linesOf: (shown: Item[]) => string[],
): string[] {
  if (rows.length === 0) return [];
  const blocks = [
    linesOf(rows.slice(0, maxRows)).join('\n'),
    ...(rows.length > maxRows ? [`${capitalized(andMore(rows.length - maxRows))}.`] : []),
    ...notes.map(drawn),
  ];
  if (!title) return blocks;
  return [`<details><summary>${title} (${formatCount(rows.length)})</summary>`, ...blocks, '</details>'];
}

function blocksOf(section: Section, maxRows: number): string[] {
  switch (section.kind) {
    case 'headline':
      return [`### check-css: ${drawn(section.content)}`, drawn(section.basis)];
    case 'figures':
      return [section.figures.map(({ amount, size }) => `${amount} (${size})`).join(', ')];
    case 'text':
      return [section.lines.map(drawn).join(' ')];
    case 'table':
      return listingBlocks(section, maxRows, (shown) => tableLines(section, shown));
    case 'list':
      return listingBlocks(section, maxRows, (shown) => shown.map((row) => `- ${drawn(row)}`));
    case 'notices': {
      const { level, title, risk = '', ofRun, ofPages } = section;
      const rows = ofPages.rows.map(({ message, where }) => [where, ': ', message]);
      const lists = [list(ofRun), list(rows, { title: ofPages.title })].flatMap((each) => blocksOf(each, maxRows));
      return level === 'gap' ? [`**${title}** ${risk}`, ...lists] : lists;
    }
    case 'pictures':
      return [];
    case 'group':
      return section.sections.flatMap((each) => blocksOf(each, maxRows));
  }
}

/** It fits a comment however many sections there are, if need be with fewer rows in each. */
export function markdownOf(sections: Section[], maxRows = MAX_ROWS): string {
  const blocks = sections.flatMap((section) => blocksOf(section, maxRows)).filter((block) => block !== '');
  const comment = `${blocks.join('\n\n')}\n`;
  return comment.length > MAX_COMMENT_LENGTH && maxRows > 1 ? markdownOf(sections, Math.floor(maxRows / 2)) : comment;
}

export function renderMarkdown(report: Report): string {
  return markdownOf(reportSections(report, { medium: 'comment', all: true }));
}
