// Turns a word with holes into a pattern, and says how much it is worth.
//
//     size-*     literal text anchors it, so the hole may be anything           pattern
//     *-*        unknown values joined: each must be spelled somewhere          guess
//     p*         too little text to anchor it                                   guess
//     #-#, **    a range or a sum                                               nothing
import type { Pattern } from '../../contracts/results/fact.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import { ANY, HOLES, isHole, NAME, NUMBER, patternOf, RANDOM, RESULT, STRING, WORD } from '../pattern.ts';
import type { Speller } from './spellings.ts';

/** Digits alone come from sums far more often than from names. */
const ANCHOR = /[a-z\P{ASCII}]|[-_]\d|\d[-_]/u;
const LETTER = /[a-z\P{ASCII}]/u;
/** Shorter text without a separator, such as the `s` of a plural, says too little. */
const MIN_ANCHOR_LENGTH = { class: 2, other: 3 };
const MAX_GUESSED_HOLES = { class: 4, other: 2 };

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
    .flatMap((part, index): Pattern => {
      // Another script's subclass spells its own prefix, and no other part.
      if (part === RANDOM || (part === HOLES.result && index > 0)) return [ANY];
      const choice = speller.choiceOf(part)?.map((name) => name.toLowerCase());
      return choice ? [choice] : patternOf(part.toLowerCase());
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

const isDouble = (part: Pattern[number] | undefined): boolean => part === '--' || part === '__';

/** `__` and `--` are hardly used but in class names, so anything may follow them. */
function guessedPattern(parts: Pattern): Pattern {
  return parts.map((part, index) => {
    if (part !== ANY || isDouble(parts[index - 1])) return part;
    if (isHole(parts[index - 1]) || isHole(parts[index + 1])) return STRING;
    return index === 0 ? NAME : WORD;
  });
}

/** Whether a word with too little text to anchor it is worth a guess. */
function isWorthGuessing(parts: Pattern, isAnchored: boolean, classDistance: number): boolean {
  const isClass = classDistance < Infinity || parts.some(isDouble);
  const [holes, literals] = [parts.filter(isHole), parts.filter((part) => typeof part === 'string')];
  if (holes.every((hole) => hole === NUMBER) || holes.length > MAX_GUESSED_HOLES[isClass ? 'class' : 'other'])
    return false;
  // Letters after a value are most often a unit or a plural, and values with nothing between them a sum.
  if (!literals.some((text) => /[-_]/.test(text))) return classDistance <= 1 || (isAnchored && !isHole(parts[0]));
  if (isAnchored || (classDistance === 0 && parts[0] === '_')) return true;
  // Out of sight, a value with numbers after it is a date, a range or an id.
  if (!isClass && holes.slice(1).every((hole) => hole === NUMBER)) return false;
  return (
    literals.every((text) => /^[-_]{1,2}$/.test(text)) &&
    isHole(parts[0]) &&
    parts[0] !== NUMBER &&
    isHole(parts.at(-1))
  );
}

/** `classDistance` is as for `Value`. Undefined if the word says nothing. */
export function ratePattern(word: string, speller: Speller, classDistance: number): RatedPattern | undefined {
  const written = partsOf(word, speller);
  // `'__' + part` is written to follow a name.
  const parts = isDouble(written[0]) && written.length > 1 ? [ANY, ...written] : written;
  const holes = parts.filter(isHole);
  if (holes.length === 0) return { pattern: parts, strength: 'name', isAnchored: true };
  if (parts.length === 1) return undefined;
  const isClass = classDistance < Infinity;
  const minLength = MIN_ANCHOR_LENGTH[isClass ? 'class' : 'other'];
  const anchor = isClass ? ANCHOR : LETTER;
  const isAnchored = parts.some((part) => !isHole(part) && (typeof part !== 'string' || anchor.test(part)));
  if (!isAnchored && /\d/.test(word)) return undefined;
  const onlyNumbers = holes.every((hole) => hole === NUMBER);
  if (parts.some((part, index) => anchors(part, index, parts, minLength)) || (isAnchored && onlyNumbers)) {
    const pattern = parts.filter((part, index) => part !== ANY || parts[index - 1] !== ANY);
    // Out of sight, `stem + 'tion'` and `property + 'Left'` are seldom classes.
    if (!isClass && parts[0] === ANY && !/[-_]/.test(word))
      return { pattern: guessedPattern(pattern), strength: 'guess', isAnchored };
    return { pattern, strength: parts[0] === RESULT ? 'guess' : 'pattern', isAnchored };
  }
  if (word.includes(RANDOM) || !isWorthGuessing(parts, isAnchored, classDistance)) return undefined;
  return { pattern: guessedPattern(parts), strength: 'guess', isAnchored };
}
