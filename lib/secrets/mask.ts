// Finds secrets in text and blanks them out.
import { escapeRegExp } from '../text/escape-regexp.ts';
import { isPlainWords } from './find-secrets.ts';
import { spellingsOf } from './spellings.ts';

/** Every excerpt marks where it was cut with this character. */
const CUT = '…';
/** A shorter remnant of a secret gives nothing away, and would match the ends of most excerpts. */
const MIN_REMNANT_LENGTH = 3;
/** The search looks for this many first characters, since a whole token may be too long for a regular expression. */
const PREFIX_LENGTH = 6;

type Range = [start: number, end: number];

export interface MaskOptions {
  /** Leaves secrets that are plain words. Masking `compact` in a class name or a stylesheet would change a verdict. */
  tokensOnly?: boolean;
  /** Writes an `x` for each character in place of `***`, so that offsets hold and CSS stays valid. */
  keepsLength?: boolean;
}

export interface Mask {
  isEmpty: boolean;
  /** Whether the text holds a secret that is more than plain words. */
  isIn(text: string): boolean;
  /** The secrets in a whole text, as it spells them. */
  find(text: string): string[];
  apply(text: string, options?: MaskOptions): string;
}

/** Names are often lower-cased on their way. Only ASCII is, since other letters can change their length. */
const lowerCase = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

function finderOf(spellings: string[]): (text: string) => Range[] {
  if (spellings.length === 0) return () => [];
  const prefixes = new Set(spellings.map((spelling) => escapeRegExp(spelling.slice(0, PREFIX_LENGTH))));
  const starts = new RegExp(`(?=${[...prefixes].join('|')})`, 'g');
  return (text) => {
    // Most texts have none, and `matchAll` copies its expression on each call.
    if (text.search(starts) < 0) return [];
    return [...text.matchAll(starts)].flatMap(({ index }) =>
      spellings.flatMap((spelling): Range[] =>
        text.startsWith(spelling, index) ? [[index, index + spelling.length]] : [],
      ),
    );
  };
}

/** `hunter` is echoed in `title="hunter"`, but not in `.hunter`, `bounty-hunter` or `/hunter/`. */
function standsAlone(text: string, [start, end]: Range): boolean {
  return !/[\w./#-]/.test(text[start - 1] ?? '') && !/^([\w/-]|\.\w)/.test(text.slice(end, end + 2));
}

/**
 * What is left of a secret where an excerpt was cut. With the secret `tok12345`, that is `tok12` in `t = "tok12…`,
 * `2345` in `…2345"; go()`, and all of `…k123…`.
 */
function remnantsIn(text: string, spellings: string[]): Range[] {
  const pieces = text.split(CUT);
  const ranges: Range[] = [];
  let start = 0;
  for (const [index, piece] of pieces.entries()) {
    const [isCutBefore, isCutAfter] = [index > 0, index < pieces.length - 1];
    const end = start + piece.length;
    const edges = [piece.slice(0, MIN_REMNANT_LENGTH), piece.slice(-MIN_REMNANT_LENGTH)];
    const touching = spellings.filter((spelling) => edges.some((edge) => spelling.includes(edge)));
    for (const spelling of piece.length < MIN_REMNANT_LENGTH ? [] : touching) {
      if (isCutBefore && isCutAfter && spelling.includes(piece)) ranges.push([start, end]);
      for (let length = Math.min(piece.length, spelling.length); length >= MIN_REMNANT_LENGTH; length--) {
        if (isCutBefore && spelling.endsWith(piece.slice(0, length))) ranges.push([start, start + length]);
        if (isCutAfter && spelling.startsWith(piece.slice(-length))) ranges.push([end - length, end]);
      }
    }
    start = end + CUT.length;
  }
  return ranges;
}

function blankedOut(text: string, ranges: Range[], keepsLength: boolean): string {
  let [masked, done] = ['', 0];
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    if (end <= done) continue;
    const continuesLast = start <= done && done > 0;
    masked += text.slice(done, Math.max(start, done));
    masked += keepsLength ? 'x'.repeat(end - Math.max(start, done)) : continuesLast ? '' : '***';
    done = end;
  }
  return masked + text.slice(done);
}

/**
 * @example
 * createMask(['k3y/9f2c']).apply('<a href="?t=k3y%2F9f2c">'); // '<a href="?t=***">'
 */
export function createMask(secrets: Iterable<string>): Mask {
  const all = [...new Set(secrets)];
  const spelled = (some: string[]): string[] => [...new Set(some.flatMap(spellingsOf).map(lowerCase))];
  const [words, tokens] = [spelled(all.filter(isPlainWords)), spelled(all.filter((secret) => !isPlainWords(secret)))];
  const [findWords, findTokens] = [finderOf(words), finderOf(tokens)];
  const rangesIn = (lower: string, tokensOnly: boolean): Range[] => [
    ...findTokens(lower),
    ...(tokensOnly ? [] : findWords(lower).filter((range) => standsAlone(lower, range))),
  ];
  return {
    isEmpty: all.length === 0,
    isIn: (text) => tokens.length > 0 && findTokens(lowerCase(text)).length > 0,
    find: (text) => rangesIn(lowerCase(text), false).map((range) => text.slice(...range)),
    apply(text, { tokensOnly = false, keepsLength = false } = {}) {
      if (all.length === 0) return text;
      const lower = lowerCase(text);
      const ranges = [
        ...rangesIn(lower, tokensOnly),
        // Text whose length is kept is whole, so an ellipsis in it marks no cut.
        ...(keepsLength || !lower.includes(CUT) ? [] : remnantsIn(lower, tokensOnly ? tokens : [...tokens, ...words])),
      ];
      return ranges.length === 0 ? text : blankedOut(text, ranges, keepsLength);
    },
  };
}

/** Copies plain data, and passes each string through `change`, with the names of the fields that lead to it. */
export function mapStrings<Value>(
  value: Value,
  change: (text: string, fields: string[]) => string,
  fields: string[] = [],
): Value {
  if (typeof value === 'string') return change(value, fields) as Value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, change, fields)) as Value;
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    mapStrings<unknown>(item, change, [...fields, key]),
  ]);
  return Object.fromEntries(entries) as Value;
}
