// Text for a terminal: safe, styled and lined up.

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;
export type Style = keyof typeof CODES;
export type Paint = (style: Style, text: string) => string;

export function painter(color: boolean): Paint {
  return (style, text) => (color && text !== '' ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** A page's or a user's text on one line, without the codes that would move the cursor or reorder what follows. */
export function safeText(text: string): string {
  return text.replace(/[\t\n\r]+/g, ' ').replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\uFFFD');
}

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** The number of a terminal's columns that a text takes. */
export function widthOf(text: string): number {
  // oxlint-disable-next-line no-control-regex -- these are our own style codes
  const shown = text.replace(/\x1b\[\d+m|\p{M}/gu, '');
  return Array.from(shown).length + (shown.match(WIDE)?.length ?? 0);
}

/** Shortens in the middle, since URLs and selectors differ at their ends. */
export function shortened(text: string, maxCharacters: number): string {
  const characters = Array.from(text);
  if (characters.length <= maxCharacters) return text;
  const head = Math.floor((maxCharacters - 1) / 2);
  return `${characters.slice(0, head).join('')}…${characters.slice(head + 1 - maxCharacters).join('')}`;
}

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column. */
export function tableLines(rows: string[][], alignment: string): string[] {
  const widths = Array.from(alignment, (_, column) =>
    rows.reduce((max, row) => Math.max(max, widthOf(row[column] ?? '')), 0),
  );
  return rows.map((row) => {
    const cells = row.map((cell, column) => {
      const padding = ' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
      return alignment[column] === 'r' ? padding + cell : cell + padding;
    });
    return cells.join('  ').trimEnd();
  });
}

/** A table whose column `index` is shortened until the rows fit `columns`, but to no less than `minWidth`. */
export function fittedTableLines(
  rows: string[][],
  alignment: string,
  { columns, index, minWidth = 20 }: { columns: number; index: number; minWidth?: number },
): string[] {
  const maxOf = (texts: string[]): number => texts.reduce((max, text) => Math.max(max, widthOf(text)), 0);
  const excess = maxOf(tableLines(rows, alignment)) - columns;
  const width = Math.max(minWidth, maxOf(rows.map((row) => row[index] ?? '')) - Math.max(0, excess));
  const fit = (cell: string): string => {
    // oxlint-disable-next-line no-control-regex -- these are our own style codes
    const [, opening = '', text = '', closing = ''] = /^((?:\x1b\[\d+m)*)(.*?)((?:\x1b\[0m)*)$/s.exec(cell) ?? [];
    let length = width;
    while (widthOf(shortened(text, length)) > width) length--;
    return opening + shortened(text, length) + closing;
  };
  const fitted = rows.map((row) => row.map((cell, at) => (at === index && widthOf(cell) > width ? fit(cell) : cell)));
  return tableLines(fitted, alignment);
}

/** The paragraphs that have any lines, with an empty line between them. */
export function paragraphLines(paragraphs: string[][]): string[] {
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}
