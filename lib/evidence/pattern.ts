// A pattern is a name with holes. While a text is read, each hole stands in it as one private-use character.
import type { Hole, Pattern } from '../contracts/results/fact.ts';

/** Stored facts of sources hold the first three, so those never change. */
export const HOLES: Record<Hole['hole'], string> = {
  any: '\uE000',
  number: '\uE001',
  name: '\uE002',
  word: '\uE005',
  string: '\uE006',
  result: '\uE007',
};
/** In a template, code that prints nothing, but decides whether the text around it is printed. */
export const BRANCH = '\uE003';
/** Stands for nothing, and keeps the offsets of what follows. */
export const FILLER = '\uE004';
/** Characters that a script picks one by one, as for a random id, or a number in another base. */
export const RANDOM = '\uE008';
/** All of these, for a character class. */
export const MARKS = '\uE000-\uE008';

export const ANY: Hole = { hole: 'any' };
export const NUMBER: Hole = { hole: 'number' };
export const NAME: Hole = { hole: 'name' };
export const WORD: Hole = { hole: 'word' };
export const STRING: Hole = { hole: 'string' };
export const RESULT: Hole = { hole: 'result' };

const HOLE_BY_MARK = new Map([ANY, NUMBER, NAME, WORD, STRING, RESULT].map((hole) => [HOLES[hole.hole], hole]));
const HOLE_MARK = new RegExp(`([${[...HOLE_BY_MARK.keys()].join('')}])`);

/** A pattern without choices, which can be written as one text. */
export type PlainPattern = (string | Hole)[];

export const isHole = (part: Pattern[number] | undefined): part is Hole =>
  typeof part === 'object' && !Array.isArray(part);

export const hasHoles = (marked: string): boolean => HOLE_MARK.test(marked);

export function patternOf(marked: string): PlainPattern {
  if (!hasHoles(marked)) return [marked];
  return marked.split(HOLE_MARK).flatMap((part) => (part === '' ? [] : (HOLE_BY_MARK.get(part) ?? part)));
}

/** The reverse of `patternOf`. Choices are put in braces, so that no two patterns give one text. */
export function markedText(pattern: Pattern): string {
  let text = '';
  for (const part of pattern) text += isHole(part) ? HOLES[part.hole] : Array.isArray(part) ? `{${part.join()}}` : part;
  return text;
}

/** For people to read, with `*` for each hole. */
export const spelledOut = (pattern: PlainPattern): string =>
  pattern.map((part) => (isHole(part) ? '*' : part)).join('');
