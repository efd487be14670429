// Pieces of a pull-request comment. Whatever came from a page goes through `code`, where no markup, link or mention works.
import { formatCount } from '../../text/figures.ts';

/** GitHub refuses a comment of more than 65,536 characters. These two keep ours well under that. */
const MAX_ROWS = 25;
const MAX_CODE_LENGTH = 120;

const CONTROL_CODES = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function code(text: string, maxLength = MAX_CODE_LENGTH): string {
  const flat = text.replace(/\s+/g, ' ').trim().replace(CONTROL_CODES, '\uFFFD');
  const short = flat.length > maxLength ? `${flat.slice(0, maxLength).replace(/\p{Cs}$/u, '')}…` : flat;
  const fence = '`'.repeat(1 + Math.max(0, ...(short.match(/`+/g) ?? []).map(({ length }) => length)));
  const padding = /^`|`$|^$/.test(short) ? ' ' : '';
  return fence + padding + short + padding + fence;
}

/** Parsers disagree on a pipe after a backslash, so there a look-alike stands in for it. */
function tableRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replace(/(?<=\\)\|/g, '¦').replaceAll('|', '\\|')).join(' | ')} |`;
}

function rest(count: number): string {
  return count > MAX_ROWS ? `\n\nAnd ${formatCount(count - MAX_ROWS)} more.` : '';
}

/** A heading that ends in `:` marks a right-aligned column of numbers. */
export function table<Item>(headings: string[], items: readonly Item[], cellsOf: (item: Item) => string[]): string {
  const rows = [
    headings.map((heading) => heading.replace(/:$/, '')),
    headings.map((heading) => (heading.endsWith(':') ? '--:' : '---')),
    ...items.slice(0, MAX_ROWS).map(cellsOf),
  ];
  return rows.map(tableRow).join('\n') + rest(items.length);
}

export function list<Item>(items: readonly Item[], textOf: (item: Item) => string): string {
  const lines = items.slice(0, MAX_ROWS).map((item) => `- ${textOf(item)}`);
  return lines.join('\n') + rest(items.length);
}

/** A section that opens on a click. Nothing if it has no items. */
export function folded(title: string, itemCount: number, body: string): string[] {
  if (itemCount === 0) return [];
  return [`<details><summary>${title} (${formatCount(itemCount)})</summary>`, body, '</details>'];
}

export function comment(blocks: string[]): string {
  return `${blocks.join('\n\n')}\n`;
}
