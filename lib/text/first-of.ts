export function firstOf(texts: readonly string[], shownCount: number): string {
  const more = texts.length > shownCount ? ` and ${texts.length - shownCount} more` : '';
  return texts.slice(0, shownCount).join(', ') + more;
}
