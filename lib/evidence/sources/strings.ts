// Reads one string of a program: a class list, a selector, markup, a template, a format or a sentence.
import { FILLER, HOLES } from '../pattern.ts';
import { COMMON } from './delimiters.ts';
import { readMarkup } from './markup.ts';
import { HOLE, masked, type Reader, type Span } from './reader.ts';
import { isStylesheet, noteStyle } from './styles.ts';
import { maskCode } from './template.ts';
import { noteNames } from './names.ts';

const PLAIN = /^[\w-]*$/;
/** `%s`, `%(name)s`, `%1$d`, `%2\$s`, `%[1]s`, `%{name}`, `{}`, `{0:x}`, `{name}`, `$name` and `$row->kind`. */
const PLACEHOLDER = new RegExp(
  String.raw`%(?:\(\w+\)|<\w+>|\d+${FILLER}?\$|\[\d+\])?-?0?\d?[sdiuv]|%?\{[\w.[\]]{0,60}(?:[:!][\w<>^.]{1,10})?\}|` +
    String.raw`\$[a-zA-Z_]\w*(?:->\w+|\[\w+\])?`,
  'g',
);
/** The `%d` of `%Y-%m-%d` is a day. */
const DATE_FORMAT = /^(?:%-?[a-zA-Z]|[\s,./:TZ-])*$/;
const HAS_TAG = new RegExp(`</?[a-zA-Z${HOLE}]`);
const SENTENCE = /^(?![^]*[<=])(?:\P{L}{0,3}\p{Lu}\p{Ll}*,? [^]* [^]*[.!?:]\s*$|[^]* (?:the|you|your|this|not|be) )/u;
/** A label such as `In progress`, of which templates make `in-progress`. */
const LABEL = /^\p{L}[\p{L}\d]{0,30}(?: [\p{L}\d]{1,30}){1,2}$/u;

function maskPlaceholders({ writer }: Reader, { text, offset }: Span): Span {
  const mask = (placeholder: string, index: number): string => {
    // In a template's attribute, `{wide}` is an object whose key is a class.
    if (/^\{\w+\}$/.test(placeholder)) writer.name('any', placeholder.slice(1, -1), offset + index, 'guess');
    return masked(/^%.*[diu]$/.test(placeholder) ? HOLES.number : HOLE, placeholder.length);
  };
  return { text: text.replace(PLACEHOLDER, mask), offset };
}

/** See `Reader.string`. */
export function readString(reader: Reader, span: Span, isForClass: boolean): void {
  const { writer } = reader;
  const certainty = isForClass ? 'class' : 'string';
  if (PLAIN.test(span.text)) return noteNames(writer, 'any', span, certainty);
  if (!isForClass && /%-?[YymbB]/.test(span.text) && DATE_FORMAT.test(span.text)) return;
  if (isStylesheet(span.text)) return noteStyle(writer, span);
  const string = maskPlaceholders(reader, /[{<]/.test(span.text) ? maskCode(reader, span, COMMON) : span);
  const { text, offset } = string;
  if (HAS_TAG.test(text)) return readMarkup(reader, string, 'string');
  if (LABEL.test(text)) writer.name('any', text.replaceAll(' ', '_'), offset, 'guess');
  if (text.length < 2000 && SENTENCE.test(text)) noteNames(writer, 'any', string, 'guess');
  else noteNames(writer, 'any', string, /class=/i.test(text) ? 'class' : certainty);
}
