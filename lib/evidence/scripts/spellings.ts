// Works out the text that a value may be.
//
// Only the ends of a text can join with anything, so one with a space in it is kept as its first and its last word:
//
//     'a' | 'b c'   +   '-' + x      whole: a-*     heads: b     tails: c-*
import { HOLES, MARKS, RANDOM } from '../pattern.ts';
import { isPlainName } from '../text/words.ts';
import { loseSightOf, type Value } from './value.ts';

const MAX_DEPTH = 150;
const MAX_CLASS_DISTANCE = 2;
/** More plain names than this become one choice. */
const MAX_LISTED_NAMES = 4;
const MAX_NAMES_PER_CHOICE = 500;
const MAX_SPELLINGS = 40;
const MAX_COMBINATIONS = 256;
const MAX_WORD_LENGTH = 400;

/** Each choice is written as one of these private characters. */
const [FIRST_CHOICE, LAST_CHOICE] = [0xe0_10, 0xf8_ff];
export const PLACEHOLDER = /[\uE000-\uF8FF]/;
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');
const RUN_OF_HOLES = new RegExp(`[${MARKS}]{3,}`);

export interface Spellings {
  /** The texts without a space. */
  whole: string[];
  /** The first and the last words of the others. */
  heads: string[];
  tails: string[];
}

export interface JoinSpellings extends Spellings {
  /** The words that the join puts together between two spaces. */
  inner: string[];
}

const only = (text: string): Spellings => ({ whole: [text], heads: [], tails: [] });
const UNKNOWN = only(HOLES.any);
const NUMBER = only(HOLES.number);
const PARTS = ['whole', 'heads', 'tails'] as const;

const sizeOf = ({ whole, heads, tails }: Spellings): number => Math.max(whole.length + heads.length, tails.length);
const isNumber = (spellings: Spellings): boolean => sizeOf(spellings) === 1 && spellings.whole[0] === HOLES.number;

function spellingsOfText(written: string): Spellings {
  // Icon fonts use private characters too.
  const clean = (text: string): string => text.replace(PLACEHOLDERS, '?');
  if (written.length <= MAX_WORD_LENGTH && !/\s/.test(written)) return only(clean(written));
  const [start, end] = [written.slice(0, MAX_WORD_LENGTH / 4), written.slice(-MAX_WORD_LENGTH / 4)];
  return { whole: [], heads: [clean(start.replace(/\s[^]*/, ''))], tails: [clean(end.replace(/^[^]*\s/, ''))] };
}

/** A long run of holes says no more than two do. */
function glue(starts: string[], ends: string[]): string[] {
  return starts.flatMap((start) =>
    ends.map((end) => {
      const text = (start + end).replace(RUN_OF_HOLES, (holes) =>
        holes.includes(RANDOM) ? RANDOM : HOLES.any + HOLES.any,
      );
      return text.length > MAX_WORD_LENGTH ? text.slice(0, 100) + HOLES.any + text.slice(-100) : text;
    }),
  );
}

export class Speller {
  readonly #known = new Map<Value, Spellings | undefined>();
  readonly #inner = new Map<Value, string[]>();
  readonly #choices: string[][] = [];
  readonly #choiceSymbols = new Map<string, string>();

  /** The names that a private character stands for, if it is a choice. */
  choiceOf(symbol: string): string[] | undefined {
    return symbol.length === 1 ? this.#choices[symbol.charCodeAt(0) - FIRST_CHOICE] : undefined;
  }

  /** A text with each choice written out, or undefined if that gives more than `maxCount`. */
  expand(text: string, maxCount: number): string[] | undefined {
    let texts = [''];
    for (const part of text.split(/([\uE010-\uF8FF])/)) {
      const names = this.choiceOf(part) ?? [part];
      if (texts.length * names.length > maxCount) return undefined;
      texts = texts.flatMap((start) => names.map((name) => start + name));
    }
    return texts;
  }

  spellJoin(join: Value): JoinSpellings {
    return { ...this.spell(join), inner: this.#inner.get(join) ?? [] };
  }

  spell(value: Value, depth = 0): Spellings {
    const known = this.#known.get(value);
    if (known) return known;
    // A value that is made from itself is unknown there.
    if (this.#known.has(value) || depth > MAX_DEPTH) return this.#lose(value);
    this.#known.set(value, undefined);
    // A property's name alone says too little of most values: every `a.width + b.width` would spell something.
    const candidates = value.isTelling || value.classDistance <= MAX_CLASS_DISTANCE ? (value.candidates ?? []) : [];
    const alternatives = [...(value.inputs ?? []), ...candidates].map((next) => this.spell(next, depth + 1));
    if (value.text !== undefined) alternatives.push(spellingsOfText(value.text));
    if (value.hole !== undefined) alternatives.push(value.hole === HOLES.any ? UNKNOWN : only(value.hole));
    if (value.pieces) alternatives.push(this.#joined(value, value.pieces, depth));
    const spellings = alternatives.length === 1 && alternatives[0] ? alternatives[0] : this.#union(value, alternatives);
    this.#known.set(value, spellings);
    return spellings;
  }

  #lose(value: Value): Spellings {
    loseSightOf(value);
    return UNKNOWN;
  }

  #union(value: Value, alternatives: Spellings[]): Spellings {
    const [whole = [], heads = [], tails = []] = PARTS.map((part) =>
      this.#compact(alternatives.flatMap((each) => each[part])),
    );
    return sizeOf({ whole, heads, tails }) > MAX_SPELLINGS ? this.#lose(value) : { whole, heads, tails };
  }

  /** Many plain names become one choice, so that joins do not multiply them. */
  #compact(texts: string[]): string[] {
    const distinct = [...new Set(texts)];
    if (distinct.length <= MAX_LISTED_NAMES) return distinct;
    const isName = (text: string): boolean =>
      this.choiceOf(text) !== undefined ||
      (isPlainName(text) && /^[a-z\d](.*[a-z\d])?$/i.test(text) && !PLACEHOLDER.test(text));
    const names = [...new Set(distinct.filter(isName).flatMap((text) => this.choiceOf(text) ?? text))].sort();
    const isFull = FIRST_CHOICE + this.#choices.length > LAST_CHOICE;
    if (names.length <= MAX_LISTED_NAMES || names.length > MAX_NAMES_PER_CHOICE || isFull) return distinct;
    const key = names.join(' ');
    const symbol = this.#choiceSymbols.get(key) ?? String.fromCharCode(FIRST_CHOICE + this.#choices.push(names) - 1);
    this.#choiceSymbols.set(key, symbol);
    return [symbol, ...distinct.filter((text) => !isName(text))];
  }

  #joined(join: Value, pieces: Value[], depth: number): Spellings {
    // A parameter that is never given anything is printed as some word.
    const spelled = pieces
      .map((piece) => this.spell(piece, depth + 1))
      .map((each) => (sizeOf(each) === 0 ? UNKNOWN : each));
    if (spelled.length > 0 && spelled.every(isNumber)) return NUMBER;
    const inner = new Set<string>();
    let sofar = only('');
    for (const [index, piece] of pieces.entries()) {
      const [own = UNKNOWN, openCount] = [spelled[index], sofar.whole.length + sofar.tails.length];
      const next = sizeOf(own) > 1 && openCount * sizeOf(own) > MAX_COMBINATIONS ? this.#lose(piece) : own;
      for (const word of glue(sofar.tails, next.heads)) inner.add(word);
      sofar = {
        whole: [...new Set(glue(sofar.whole, next.whole))],
        heads: [...new Set([...sofar.heads, ...glue(sofar.whole, next.heads)])],
        tails: [...new Set([...next.tails, ...glue(sofar.tails, next.whole)])],
      };
    }
    this.#inner.set(join, [...inner]);
    return sofar;
  }
}
