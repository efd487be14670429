/**
 * Whether the text is these literals with any text between them. It never backtracks, so no pattern is slow.
 * `'btn-*-x'.split('*')` matches `btn-lg-x` and `btn--x`, and not `btn-x`.
 */
export function matchesWildcards(literals: readonly string[], text: string): boolean {
  const [first = '', ...middle] = literals;
  const last = middle.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let offset = first.length;
  for (const literal of middle) {
    const found = text.indexOf(literal, offset);
    if (found < 0) return false;
    offset = found + literal.length;
  }
  return text.endsWith(last) && text.length - last.length >= offset;
}
