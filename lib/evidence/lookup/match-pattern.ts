// Whether a name fits a pattern.
import type { Hole, Pattern } from '../../contracts/results/fact.ts';
import { isHole } from '../pattern.ts';

/** Longer names are only looked up whole. */
const MAX_MATCHED_NAME_LENGTH = 200;
const NUMBER = /^-?\d+(\.\d+)?$/;

/** Says whether text may fill a hole. That depends on the whole page. */
export type Vocabulary = Record<Exclude<Hole['hole'], 'any' | 'number'>, (text: string) => boolean>;

const yes = (): boolean => true;
const EVERY_WORD: Vocabulary = { word: yes, string: yes, name: yes, result: yes };

const isSeparator = (character: string | undefined): boolean => character === '-' || character === '_';
const isLetter = (character: string | undefined): boolean => character !== undefined && /[a-z]/.test(character);

export function needsVocabulary(pattern: Pattern): boolean {
  return pattern.some((part) => isHole(part) && part.hole !== 'any' && part.hole !== 'number');
}

/** What is glued to a letter is not taken to bring a separator along: `'col' + x` is `col6`, and not `col-6`. */
function fills({ hole }: Hole, name: string, from: number, to: number, vocabulary: Vocabulary): boolean {
  if (hole === 'any') {
    const splitsAt = (outer: number, inner: number): boolean => isLetter(name[outer]) && isSeparator(name[inner]);
    return from === to ? from > 0 && to < name.length : !splitsAt(from - 1, from) && !splitsAt(to, to - 1);
  }
  const text = name.slice(from, to);
  if (isLetter(name[from - 1]) && isSeparator(text[0])) return false;
  if (hole === 'number') return NUMBER.test(text);
  // A hole that is the whole name would only ask the same question again.
  if (text === '' || text === name) return false;
  // Single letters are too common to be glued to anything longer.
  if (hole === 'string' && text.length === 1 && name.length > 2 && !NUMBER.test(text)) return false;
  return (hole !== 'name' && hole !== 'result' && NUMBER.test(text)) || vocabulary[hole](text);
}

/**
 * Keeps the offsets that the parts so far can reach, so no pattern takes more than quadratic time for each part.
 * For `btn-lg-x` and `['btn-', { hole: 'any' }, '-x']` they are {0}, {4}, {6} and {8}.
 */
export function matchesPattern(pattern: Pattern, name: string, vocabulary: Vocabulary): boolean {
  let offsets = [0];
  for (const [index, part] of pattern.entries()) {
    const reached = new Set<number>();
    const next = pattern[index + 1];
    for (const from of offsets) {
      if (!isHole(part)) {
        for (const text of typeof part === 'string' ? [part] : part) {
          if (name.startsWith(text, from)) reached.add(from + text.length);
        }
        continue;
      }
      for (let to = next === undefined ? name.length : from; to <= name.length; to++) {
        if (reached.has(to) || (typeof next === 'string' && !name.startsWith(next, to))) continue;
        if (fills(part, name, from, to, vocabulary)) reached.add(to);
      }
    }
    if (reached.size === 0) return false;
    offsets = [...reached];
  }
  return offsets.includes(name.length);
}

/** Whether it matches on a page that has every word. That holds for all pages, so each name is tried once. */
export function mayMatch(pattern: Pattern, name: string): boolean {
  const hasItsText = pattern.every((part) => typeof part !== 'string' || name.includes(part));
  return hasItsText && name.length <= MAX_MATCHED_NAME_LENGTH && matchesPattern(pattern, name, EVERY_WORD);
}
