// Pug, Haml and Slim, where a line starts with a selector: `section.hero#top`.
import { EXPRESSION } from './languages.ts';
import type { Reader, Span } from './reader.ts';
import { noteTag } from './tags.ts';
import { noteWords } from './words.ts';

/** An element starts a line, or follows `li: ` or `#[`. */
const ELEMENT = /(?:^[ \t]*|: +|#\[)(?=[%.#a-z])%?([a-z][\w-]*)?((?:[.#][^\s.#(){}[\]=<>&'"]+)*)/gm;

export function readIndented(reader: Reader, span: Span): void {
  const { note } = reader;
  for (const { 0: element, 1: tag, 2: shorthands = '', index } of span.text.matchAll(ELEMENT)) {
    const offset = span.offset + index;
    if (element.trim() !== '') noteTag(note, tag ?? 'div', offset);
    for (const [, prefix, name = ''] of shorthands.matchAll(/([.#])([^.#]+)/g)) {
      noteWords(note, prefix === '.' ? 'class' : 'id', { text: name.replace(/[:/!]$/, ''), offset }, 'class');
    }
  }
  // Attributes and embedded code are strings and keys, as in any other code.
  reader.code(span, EXPRESSION);
}
