// Finds the strings in code of any language. It never fails: where it loses track, a string is taken for code or code
// for a string, and the words of both still count.
import { escapeRegExp } from '../../text/escape-regexp.ts';
import { BRANCH, FILLER, NAME } from '../pattern.ts';
import type { Language, Quote } from './languages.ts';
import { HOLE, masked, partOf, type Reader, type Span } from './reader.ts';
import { ADDRESS_KEY, noteNames, ONE_WORD } from './names.ts';
import { noteBareWords } from './bare-words.ts';

const MAX_JOINED_CODE_LENGTH = 120;
const CONTEXT_LENGTH = 80;
const SPEAKS_OF_CLASSES = /(class|css|\bcl[sx]|\bc[nx]\()[^;\n]*$/i;
/** Around the separator of `[block, modifier].join('--')`, in JavaScript, PHP and Python. */
const JOINS_A_LIST = /(join|implode)\( ?''.{0,5}$|''\.join$/i;
/** Before the separator of `ELEMENT_SEPARATOR = '-'` or `{ modifier: '_' }`. */
const SETS_A_SEPARATOR =
  /(sep(?:arator)?|delim(?:iter)?|glue|joiner|elem(?:ent)?|mod(?:ifier)?)['"\]]{0,2}\s*(?::|=>?|:=)\s*$/i;
/** The word before a string, in `to="a"`, `path: 'a'`, `from 'a'` and `import('a')`. */
const KEY_BEFORE = /(?<![\w-])(\w+)['"]? ?(?:=>?|:)? ?[({]?$/;
const PREPENDS = /\| ?prepend ?: ?$/;
/** The variable or the key that a string is given to. */
const ASSIGNED = /(?<=(\w{1,40})['"\]]{0,2} ?:?= ?)/y;
const MAX_DISTANCE_TO_USE = 400;
const OPENERS: Record<string, string | undefined> = { '}': '{', ')': '(', ']': '[' };

interface Lexer {
  /** Finds the next comment (group 1), bracket (2), literal without strings (3) or string. */
  token: RegExp;
  quotes: (Quote & { opener: RegExp; stop: RegExp })[];
  startsWithJoin: RegExp;
  endsWithJoin: RegExp;
  /** A value, and no string, is joined to what comes before. */
  startsWithJoinedValue: RegExp;
  /** The code between two strings that are joined, with or without a value between them. */
  joined: RegExp;
}

const lexers = new Map<Language, Lexer>();

function lexerOf(language: Language): Lexer {
  const { comments, quotes, join, literal = '(?!)' } = language;
  const lexer = lexers.get(language) ?? {
    token: new RegExp(
      `(${comments.join('|') || '(?!)'})|([(){}[\\]>]|\\?>)|(\\\\.|${literal})|${quotes.map(({ open }) => open).join('|')}`,
      'g',
    ),
    quotes: quotes.map((quote) => ({
      ...quote,
      opener: new RegExp(quote.open, 'y'),
      stop: new RegExp(
        `(${quote.interpolation ?? '(?!)'})|(${quote.isRaw ? '""' : '\\\\(?:u[\\da-fA-F]{4}|[^])'})|` +
          `(${quote.nested ? escapeRegExp(quote.nested) : '(?!)'})|[\\r\\n]|${quote.close ? escapeRegExp(quote.close) : '["\']'}`,
        'g',
      ),
    })),
    startsWithJoin: new RegExp(`^\\s*(?:${join})`),
    endsWithJoin: new RegExp(`(?:${join})=?\\s*$`),
    startsWithJoinedValue: new RegExp(`^['"\\]]{0,2} ?(?:${join})=? ?[$\\w(]`),
    joined: new RegExp(`^\\s*(?:${join})(?:\\s*|((?:[^;?:,()]|\\([^;()]*\\))+)(?:${join})\\s*)$`),
  };
  lexers.set(language, lexer);
  return lexer;
}

function unescaped(escape: string): string {
  const character = escape.length > 2 ? String.fromCharCode(Number.parseInt(escape.slice(2), 16)) : escape.slice(1);
  const filler = FILLER.repeat(escape.length - 1);
  // A quote must touch the `=` before it, and a `<` the name after it.
  if (character === '"' || character === "'") return character + filler;
  return filler + (/^\\[nrt]$/.test(escape) ? ' ' : character);
}

/** The masked content of the string that opens at `start`. One that is never closed ends with its line or its file. */
function scanString(reader: Reader, span: Span, language: Language, start: number): { content: Span; end: number } {
  const { text } = span;
  for (const { opener, stop, close, isMultiline } of lexerOf(language).quotes) {
    opener.lastIndex = start;
    const opening = opener.exec(text);
    if (!opening) continue;
    const closer = close ?? opening[1] ?? '';
    const heredocEnd = /^\w/.test(closer) ? new RegExp(`\\s*${closer}\\b`, 'y') : undefined;
    const from = start + opening[0].length;
    let [content, at] = ['', from];
    const ending = (to: number, end: number): { content: Span; end: number } => ({
      content: { text: content + text.slice(at, to), offset: span.offset + from },
      end,
    });
    for (let searchFrom = from, depth = 0; ;) {
      stop.lastIndex = searchFrom;
      const found = stop.exec(text);
      if (!found) return ending(text.length, text.length);
      const { 0: token, 1: interpolation, 2: escape, 3: nested, index } = found;
      searchFrom = index + token.length;
      if (interpolation !== undefined || escape !== undefined) {
        if (interpolation !== undefined) searchFrom = reader.code(span, language, searchFrom, '}');
        content += text.slice(at, index) + (escape ? unescaped(escape) : masked(HOLE, searchFrom - index));
        at = searchFrom;
      } else if (nested !== undefined) depth++;
      else if (token !== '\n' && token !== '\r') {
        if (text.startsWith(closer, index) && depth-- === 0) return ending(index, index + closer.length);
      } else if (heredocEnd) {
        if (heredocEnd.test(text.slice(searchFrom, searchFrom + CONTEXT_LENGTH))) return ending(index, index);
      } else if (!isMultiline) return ending(index, index);
    }
  }
  return { content: partOf(span, start, start), end: start + 1 };
}

/** Whether the code after `$name = 'level'` goes on with `$name . $depth` or `$name .= $depth`. */
function isExtendedLater(before: string, after: string, { startsWithJoinedValue }: Lexer): boolean {
  ASSIGNED.lastIndex = before.length;
  const variable = ASSIGNED.exec(before)?.[1];
  if (variable === undefined || !after.includes(variable)) return false;
  return after
    .split(variable)
    .some((rest, index, all) => index > 0 && !/\w$/.test(all[index - 1] ?? '') && startsWithJoinedValue.test(rest));
}

/**
 * Collects strings that are joined, so that the markup in them is read as one text:
 *
 *     '<i class="ico_' . $name . '">'     is read as     <i class="ico_*">
 */
function stringJoiner(
  reader: Reader,
  { text, offset }: Span,
  lexer: Lexer,
): { add(content: Span, start: number, end: number): void; flush(): void } {
  const { startsWithJoin, endsWithJoin, joined } = lexer;
  let open: (Span & { end: number; before: string }) | undefined;
  function flush(): void {
    if (!open) return;
    const { before, end } = open;
    const after = text.slice(end, end + MAX_DISTANCE_TO_USE);
    const isContinued = startsWithJoin.test(after) || PREPENDS.test(before) || isExtendedLater(before, after, lexer);
    const string = { text: open.text + (isContinued ? HOLE : ''), offset: open.offset };
    const isForClass = SPEAKS_OF_CLASSES.test(before);
    if (ONE_WORD.test(string.text) && ADDRESS_KEY.test(KEY_BEFORE.exec(before)?.[1] ?? ''))
      noteNames(reader.writer, 'address', string, isForClass ? 'class' : 'string');
    else reader.string(string, isForClass);
    open = undefined;
  }
  function add(content: Span, start: number, end: number): void {
    const join = open && start - open.end <= MAX_JOINED_CODE_LENGTH && joined.exec(text.slice(open.end, start));
    if (open && join) {
      open.text +=
        masked(join[1]?.trim() ? HOLE : BRANCH, content.offset - open.offset - open.text.length) + content.text;
      open.end = end;
      return;
    }
    flush();
    const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
    const isSeparator = /^[-_]{1,2}$/.test(content.text) && JOINS_A_LIST.test(`${before}''${text.slice(end, end + 5)}`);
    const isSetting =
      /^(?:__|--)$/.test(content.text) || (/^[-_]$/.test(content.text) && SETS_A_SEPARATOR.test(before));
    if (isSetting) reader.writer.pattern('any', [NAME, content.text, NAME], 'guess', content.offset);
    const lead = (isSeparator || endsWithJoin.test(before)) && content.offset > offset ? HOLE : '';
    open = {
      text: lead + content.text + (isSeparator ? HOLE : ''),
      offset: content.offset - lead.length,
      end,
      before,
    };
  }
  return { add, flush };
}

/** See `Reader.code`. */
export function readCode(reader: Reader, span: Span, language: Language, from: number, closer?: string): number {
  const { text } = span;
  const lexer = lexerOf(language);
  const strings = stringJoiner(reader, span, lexer);
  let [codeFrom, searchFrom, depth] = [from, from, 0];
  for (;;) {
    lexer.token.lastIndex = searchFrom;
    const found = lexer.token.exec(text);
    const token = found?.[0] ?? '';
    const index = found?.index ?? text.length;
    searchFrom = index + token.length;
    const isEnd = !found || (token === closer && depth-- === 0);
    if (!isEnd && (found[2] ?? found[3]) !== undefined) {
      if (closer !== undefined && token === OPENERS[closer]) depth++;
      continue;
    }
    if (index > codeFrom) noteBareWords(reader.writer, partOf(span, codeFrom, index));
    if (isEnd) {
      strings.flush();
      return searchFrom;
    }
    if (found[1] === undefined) {
      const { content, end } = scanString(reader, span, language, index);
      strings.add(content, index, end);
      searchFrom = end;
    }
    codeFrom = searchFrom;
  }
}
