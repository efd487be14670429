/** A row of a list, with the line of the file that it starts on. */
export interface Row {
  line: number;
  cells: string[];
}

const COMMENT = /^(#|\/\/\s)/;

/** Splits delimited text into trimmed cells. Comments and empty rows are left out. */
export function splitRows(lines: string[], delimiter: string): Row[] {
  const quotedCell = new RegExp(String.raw` *"([^"]*(?:""[^"]*)*)" *(?=[${delimiter}\n]|$)`, 'y');
  const plainCell = new RegExp(String.raw`[^${delimiter}\n]*`, 'y');
  const text = lines.join('\n');
  const rows: Row[] = [];
  let position = 0;

  function read(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  }

  for (let line = 1; line <= lines.length; line++) {
    const first = lines[line - 1] ?? '';
    // `#,URL` is a header with a column of row numbers.
    if (COMMENT.test(first.trim()) && !first.startsWith(`#${delimiter}`)) {
      position += first.length + 1;
      continue;
    }
    const row: Row = { line, cells: [] };
    do {
      const inQuotes = read(quotedCell)?.[1];
      if (inQuotes?.includes('\n')) line += inQuotes.split('\n').length - 1;
      row.cells.push(trimmed(inQuotes?.replaceAll('""', '"') ?? read(plainCell)?.[0] ?? ''));
    } while (text[position++] === delimiter);
    if (row.cells.some(Boolean)) rows.push(row);
  }
  return rows;
}

/** One cell for each line, without a comment after it, or quotes or angle brackets around it. */
export function singleColumn(lines: string[]): Row[] {
  return lines.flatMap((written, index) => {
    const text = trimmed(written.replace(/\s(#|\/\/)(\s.*|\w.*)?$/, ''));
    const cell = trimmed(/^"(.*)",?$|^'(.*)',?$|^<(\S*)>$|^“(.*)”$/.exec(text)?.slice(1).join('') ?? text);
    return cell && !COMMENT.test(cell) ? [{ line: index + 1, cells: [cell] }] : [];
  });
}

/** Also drops what copying and joining files leaves behind: zero-width marks, and the end-of-file mark of DOS. */
function trimmed(text: string): string {
  return text
    .replaceAll('\x1a', '')
    .replace(/[\u200B\u200E\u200F\uFEFF]/g, '')
    .trim();
}
