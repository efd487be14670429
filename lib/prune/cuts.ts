// Pruning only ever deletes. A cut is a stretch of the text to leave out.
import type { ListedSelector } from '../css/selector-list.ts';
import { endOf, startOf, Tokens, TokenType } from '../css/tokens.ts';

/** Offsets in UTF-16 units. Lists of cuts are in order, and never overlap. */
export type Cut = [start: number, end: number];

/** `/*!rtl:ignore` has its mark only to get past a minifier. */
export const isLicence = (comment: string): boolean =>
  /^\/\*!(?!\s*rtl:(?!begin|end|raw))|@preserve|licen[cs]e|copyright|©/i.test(comment);
const isSpace = (character: string | undefined): boolean => character !== undefined && ' \t\r\n\f'.includes(character);

/** The stretches between the cuts. */
export function keptRanges(cuts: readonly Cut[], start: number, end: number): Cut[] {
  return [...cuts, [end, end] as Cut].map(([cutStart], index) => [cuts[index - 1]?.[1] ?? start, cutStart]);
}

export function withoutCuts(text: string, cuts: readonly Cut[], start = 0, end = text.length): string {
  return keptRanges(cuts, start, end)
    .map((range) => text.slice(...range))
    .join('');
}

export function isCut(cuts: readonly Cut[], offset: number): boolean {
  let [low, high] = [0, cuts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((cuts[middle]?.[1] ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return (cuts[low]?.[0] ?? Infinity) <= offset;
}

/** Puts cuts in order, and joins those that overlap. */
export function mergedCuts(cuts: readonly Cut[]): Cut[] {
  const merged: Cut[] = [];
  for (const [start, end] of cuts.toSorted(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** Cuts selectors from a list at `offset`, each with one comma: `.dead, .live, .dead2` leaves `.live`. */
export function listCuts(members: ListedSelector[], stays: boolean[], offset: number): Cut[] {
  const last = stays.lastIndexOf(true);
  return members.flatMap(({ start, end }, index): Cut[] => {
    if (stays[index]) return [];
    const cut: Cut = index < last ? [start, members[index + 1]?.start ?? end] : [members[index - 1]?.end ?? start, end];
    return [[offset + cut[0], offset + cut[1]]];
  });
}

/** Where the comments of a piece of CSS are. */
export function commentsIn(css: string): Cut[] {
  const comments: Cut[] = [];
  if (!css.includes('/*')) return comments;
  for (const tokens = new Tokens(css); !tokens.at(TokenType.EOF); tokens.take()) {
    if (tokens.at(TokenType.Comment)) comments.push([startOf(tokens.current), endOf(tokens.current)]);
  }
  return comments;
}

/** Splits a cut so that the licence comments inside it stay. */
export function sparingLicences(text: string, [start, end]: Cut): Cut[] {
  const comments = commentsIn(text.slice(start, end)).map(([from, to]): Cut => [start + from, start + to]);
  return keptRanges(
    comments.filter((comment) => isLicence(text.slice(...comment))),
    start,
    end,
  );
}

/**
 * Merges the cuts of neighbouring rules, and extends each over the whitespace on one side, so that no blank line is
 * left. Cutting `b` from `a{} b{} c{}` leaves `a{} c{}`.
 */
export function withSpacing(text: string, cuts: readonly Cut[]): Cut[] {
  const spaceBefore = (offset: number): number => {
    while (isSpace(text[offset - 1])) offset--;
    return offset;
  };
  const joined: Cut[] = [];
  for (const [start, end] of cuts) {
    const last = joined.at(-1);
    if (last && spaceBefore(start) <= last[1]) last[1] = end;
    else joined.push([start, end]);
  }
  return joined.map(([start, end]) => {
    const before = spaceBefore(start);
    let after = end;
    while (isSpace(text[after])) after++;
    const lineCount = (from: number, to: number): number => text.slice(from, to).split(/\r\n?|\n/).length;
    const [opens, closes] = [(text[before - 1] ?? '{') === '{', (text[after] ?? '}') === '}'];
    return closes || (!opens && lineCount(end, after) > lineCount(before, start)) ? [before, end] : [start, after];
  });
}
