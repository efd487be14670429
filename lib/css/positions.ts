export interface Position {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns, both from 1. CRLF is one line end. */
export function positionFinder(text: string): (offset: number) => Position {
  const lineStarts = [0];
  for (const { index, 0: lineEnd } of text.matchAll(/\r\n?|\n/g)) lineStarts.push(index + lineEnd.length);
  return (offset) => {
    let [low, high] = [0, lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (lineStarts[low] ?? 0) + 1 };
  };
}
