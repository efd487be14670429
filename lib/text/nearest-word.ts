/** The known word that a mistyped one most likely stands for, if any is close. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const normalize = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  const typed = normalize(word);
  const allowedEdits = Math.max(1, Math.min(3, Math.floor(typed.length / 3)));
  const close = known
    .filter((candidate) => Math.abs(normalize(candidate).length - typed.length) <= allowedEdits)
    .map((candidate) => ({ candidate, edits: editDistance(typed, normalize(candidate)) }))
    .filter(({ edits }) => edits <= allowedEdits)
    .sort((a, b) => a.edits - b.edits);
  return close[0]?.candidate ?? known.find((candidate) => typed.length >= 3 && normalize(candidate).startsWith(typed));
}

/** The edit distance, where swapping two neighbours is one edit: from `slector` or `selcetor` to `selector` it is 1. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      const replaced = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, swapped));
    }
  }
  return at(a.length, b.length);
}
