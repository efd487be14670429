// Pruning only ever deletes. A cut is a stretch of the text to leave out.
import { endOf, startOf, textOf, Tokens, TokenType } from '../css/tokens.ts';

/** Offsets in UTF-16 units. Lists of cuts are in order, and never overlap. */
export type Cut = [start: number, end: number];

const LICENCE = /^\/\*!|@preserve|licen[cs]e|copyright|©/i;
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

/** Splits a cut so that the licence comments inside it stay. */
export function sparingLicences(text: string, [start, end]: Cut): Cut[] {
  const part = text.slice(start, end);
  if (!part.includes('/*')) return [[start, end]];
  const licences: Cut[] = [];
  for (const tokens = new Tokens(part); !tokens.at(TokenType.EOF); tokens.take()) {
    const { current } = tokens;
    if (tokens.at(TokenType.Comment) && LICENCE.test(textOf(current))) {
      licences.push([start + startOf(current), start + endOf(current)]);
    }
  }
  return keptRanges(licences, start, end);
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
    const lineCount = (from: number, to: number): number => text.slice(from, to).split('\n').length;
    const [opens, closes] = [(text[before - 1] ?? '{') === '{', (text[after] ?? '}') === '}'];
    return closes || (!opens && lineCount(end, after) > lineCount(before, start)) ? [before, end] : [start, after];
  });
}
