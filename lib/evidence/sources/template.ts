// Reads the code in a template, and leaves markup with holes.
import { BRANCH, FILLER } from '../pattern.ts';
import type { Delimiter } from './delimiters.ts';
import type { Language } from './languages.ts';
import { HOLE, masked, partOf, type Reader, type Span } from './reader.ts';
import { noteStyle } from './styles.ts';

const LEXED_CLOSERS = ['}', ')', '>', '?>'];
const MEMBER = /(?:\??\.)?\w+|[([]/y;

const openers = new Map<Delimiter[], RegExp>();

function openerOf(delimiters: Delimiter[]): RegExp {
  const opener = openers.get(delimiters) ?? new RegExp(delimiters.map(({ open }) => `(${open})`).join('|'), 'g');
  openers.set(delimiters, opener);
  return opener;
}

/** Reads an expression without delimiters, such as `Model.Items[0].Name("x")`, and returns its end. */
function readCall(reader: Reader, span: Span, language: Language, from: number): number {
  for (let at = from; ;) {
    MEMBER.lastIndex = at;
    const member = MEMBER.exec(span.text)?.[0];
    // In `@(a)b`, `b` is markup again.
    if (member === undefined || (at > from && /^\w/.test(member))) return at;
    if (member === '(' || member === '[') at = reader.code(span, language, at + 1, member === '(' ? ')' : ']');
    else reader.code(partOf(span, at, (at += member.length)), language);
  }
}

export function maskCode(reader: Reader, span: Span, delimiters: Delimiter[]): Span {
  const { text } = span;
  const opener = openerOf(delimiters);
  // Searching again for a closer that is not there would take quadratic time.
  const missing = new Set<string>();

  /** Returns the index after the closer, or undefined if there is none. */
  function readEmbedded({ close, language }: Delimiter, from: number): number | undefined {
    if (language && close === 'call') return readCall(reader, span, language, from);
    if (language && LEXED_CLOSERS.includes(close)) return reader.code(span, language, from, close);
    const to = missing.has(close) ? -1 : text.indexOf(close, from);
    if (to < 0) return void missing.add(close);
    if (language) reader.code(partOf(span, from, to), language);
    else if (close === '</style>') noteStyle(reader.writer, partOf(span, from, to));
    return to + close.length;
  }

  let [markup, at] = ['', 0];
  for (let searchFrom = 0; ;) {
    opener.lastIndex = searchFrom;
    const found = opener.exec(text);
    const delimiter = found && delimiters.find((_, index) => found[index + 1] !== undefined);
    if (!found || !delimiter) return { text: markup + text.slice(at), offset: span.offset };
    searchFrom = found.index + found[0].length;
    const end = readEmbedded(delimiter, searchFrom);
    if (end === undefined) continue;
    const isSilent = delimiter.silent?.test(text.slice(found.index, end));
    const mark = isSilent ? BRANCH : delimiter.language ? HOLE : FILLER;
    markup += text.slice(at, found.index) + masked(mark, end - found.index);
    at = searchFrom = end;
  }
}
