// Breaks lines between words, where a terminal would break them anywhere.
import { widthOf } from './terminal.ts';

/** A table's last column wraps under itself only if it has this much room. */
const MIN_COLUMN_WIDTH = 28;

/** Where a line's further lines start: under the last column of a table's row, or else under the line's own start. */
function hangingIndent(line: string, columns: number): number {
  const starts = Array.from(line.matchAll(/^ +| {2,}/g), (gap) => widthOf(line.slice(0, gap.index + gap[0].length)));
  return starts.findLast((start) => start <= columns - MIN_COLUMN_WIDTH) ?? 0;
}

function wrappedLine(line: string, columns: number): string[] {
  if (widthOf(line) <= columns) return [line];
  const indent = hangingIndent(line, columns);
  // A URL or a path that fits no line breaks after its separators.
  const pieces = (line.match(/ *[^ ]+/g) ?? []).flatMap((word) =>
    widthOf(word.trimStart()) > columns - indent ? word.split(/(?<=[/?&,])(?!\/)/) : [word],
  );
  const lines: string[] = [];
  let current = '';
  for (const piece of pieces) {
    if (current === '' || widthOf(current + piece) <= columns) current += piece;
    else {
      lines.push(current);
      const word = piece.trimStart();
      current = ' '.repeat(Math.max(0, Math.min(indent, columns - widthOf(word)))) + word;
    }
  }
  return [...lines, current];
}

/** The text in lines of at most `columns`. Without a width, as in a pipe, it stays as it is. */
export function wrapped(text: string, columns: number | undefined): string {
  if (columns === undefined) return text;
  return text
    .split('\n')
    .flatMap((line) => wrappedLine(line, columns))
    .join('\n');
}
