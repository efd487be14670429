// Pug, Haml and Slim, where a line starts with a selector: `section.hero#top`.
import { noteTag } from '../text/tags.ts';
import { EXPRESSION } from './languages.ts';
import type { Reader, Span } from './reader.ts';
import { noteNames } from './names.ts';

/** An element starts a line, or follows `li: ` or `#[`. */
const ELEMENT = /(?:^[ \t]*|: +|#\[)(?=[%.#a-z])%?([a-z][\w-]*)?((?:[.#][^\s.#(){}[\]=<>&'"]+)*)/gm;

export function readIndented(reader: Reader, span: Span): void {
  const { writer } = reader;
  for (const { 0: element, 1: tag, 2: shorthands = '', index } of span.text.matchAll(ELEMENT)) {
    const offset = span.offset + index;
    if (element.trim() !== '') noteTag(writer, tag ?? 'div', offset);
    for (const [, prefix, name = ''] of shorthands.matchAll(/([.#])([^.#]+)/g)) {
      noteNames(writer, prefix === '.' ? 'class' : 'id', { text: name.replace(/[:/!]$/, ''), offset }, 'class');
    }
  }
  // Attributes and embedded code are strings and keys, as in any other code.
  reader.code(span, EXPRESSION);
}
