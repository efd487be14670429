// Turns a word with holes into a pattern, and says how much it is worth.
//
//     size-*     literal text anchors it, so the hole may be anything           pattern
//     *-*        unknown values joined: each must be spelled somewhere          guess
//     p*         too little text to anchor it                                   guess
//     #-#, **    a range or a sum                                               nothing
import type { Pattern } from '../../contracts/fact.ts';
import type { Strength } from '../../contracts/verdict.ts';
import { isHole } from '../lookup/match-pattern.ts';
import { NAME, WORD } from '../text/note-text.ts';
import { ANY } from '../text/words.ts';
import type { Speller } from './spellings.ts';
import { HOLES } from './value.ts';

const NUMBER = { hole: 'number' } as const;
/** Digits alone come from sums far more often than from names. */
const ANCHOR = /[a-z\P{ASCII}]|[-_]\d|\d[-_]/u;
/** Shorter text without a separator, such as the `s` of a plural, says too little. */
const MIN_ANCHOR_LENGTH = { class: 2, other: 3 };
const MAX_GUESSED_HOLES = 4;

export interface RatedPattern {
  pattern: Pattern;
  strength: Strength;
  /** Whether it has text of its own, and not only separators. */
  isAnchored: boolean;
}

function partsOf(word: string, speller: Speller): Pattern {
  return word
    .split(/([\uE000-\uF8FF])/)
    .filter((part) => part !== '')
    .map((part, index) => {
      if (part === HOLES.any) return ANY;
      if (part === HOLES.number) return NUMBER;
      // Another script's subclass spells its own prefix.
      if (part === HOLES.override) return index === 0 ? NAME : ANY;
      return speller.choiceOf(part)?.map((name) => name.toLowerCase()) ?? part.toLowerCase();
    });
}

function anchors(part: Pattern[number], index: number, parts: Pattern, minLength: number): boolean {
  if (isHole(part)) return false;
  if (typeof part === 'string') return ANCHOR.test(part) && (part.length >= minLength || /[-_]/.test(part));
  const hasSeparator = [parts[index - 1], parts[index + 1]].some(
    (next) => typeof next === 'string' && /[-_]/.test(next),
  );
  return hasSeparator || part.every((name) => name.length >= minLength);
}

/** `__` and `--` are hardly used but in class names, so anything may follow them. */
function guessedPattern(parts: Pattern, isClass: boolean): Pattern {
  const isDouble = (part: Pattern[number] | undefined): boolean => part === '--' || part === '__';
  return parts.map((part, index) => {
    if (part !== ANY) return part;
    if (isDouble(parts[index - 1])) return ANY;
    return index === 0 && typeof parts[1] === 'string' && /^[-_]/.test(parts[1]) && (isClass || isDouble(parts[1]))
      ? NAME
      : WORD;
  });
}

/** `isClass` if the word is seen to become a class. Undefined if it says nothing. */
export function ratePattern(word: string, speller: Speller, isClass: boolean): RatedPattern | undefined {
  const written = partsOf(word, speller);
  // `'__' + part` is written to follow a name.
  const parts = (written[0] === '--' || written[0] === '__') && written.length > 1 ? [ANY, ...written] : written;
  const holes = parts.filter(isHole);
  if (holes.length === 0) return { pattern: parts, strength: 'name', isAnchored: true };
  const minLength = MIN_ANCHOR_LENGTH[isClass ? 'class' : 'other'];
  const isAnchored = parts.some((part) => !isHole(part) && (typeof part !== 'string' || ANCHOR.test(part)));
  const onlyNumbers = holes.every((hole) => hole === NUMBER);
  if (parts.some((part, index) => anchors(part, index, parts, minLength)) || (isAnchored && onlyNumbers)) {
    const pattern = parts.filter((part, index) => part !== ANY || parts[index - 1] !== ANY);
    return { pattern, strength: parts[0] === NAME ? 'guess' : 'pattern', isAnchored };
  }
  if (onlyNumbers || holes.length > MAX_GUESSED_HOLES) return undefined;
  if (!isAnchored) {
    const separators = parts.filter((part) => typeof part === 'string');
    const isJoin =
      holes.length > 1 &&
      separators.every((text) => /^[-_]{1,2}$/.test(text)) &&
      isHole(parts[0]) &&
      parts[0] !== NUMBER;
    if (!isJoin || !isHole(parts.at(-1)) || (separators.length === 0 && !isClass)) return undefined;
  }
  return { pattern: guessedPattern(parts, isClass), strength: 'guess', isAnchored };
}
