// What Markdown makes besides the HTML that is written in it.
import { HOLE, type Note, type Span } from './reader.ts';
import { CONTENT_TAGS } from './tags.ts';
import { noteWords } from './words.ts';

/** Front matter, `{.wide #top}`, `::: tip`, `!!! note`, `[!NOTE]` and the language of a code block. */
const SETTINGS =
  /(?<![^])(?:---|\+\+\+)[^]{0,20000}?^(?:---|\+\+\+)|\{:? ?[.#\w][^{}\n]{0,200}\}|^[ \t>]*(?::::|!!!|\?\?\?|\[!|```|~~~).*/gm;
const HEADING = /^#{1,6} +(.{1,100})/gm;

export function noteMarkdown(note: Note, span: Span): void {
  const { text, offset } = span;
  for (const tag of [...CONTENT_TAGS, 'input']) note('tag', 'guess', tag, offset);
  for (const { 0: setting, index } of text.matchAll(SETTINGS)) {
    noteWords(note, 'any', { text: setting, offset: offset + index }, 'string');
    if (/^\W*(```|~~~)\w/.test(setting)) note('class', 'guess', `language-${HOLE}`, offset + index);
  }
  for (const { 1: title = '', index } of text.matchAll(HEADING)) {
    const slug = title
      .replace(/[^\p{L}\d -]/gu, '')
      .trim()
      .replaceAll(' ', '-');
    if (slug !== '') note('id', 'guess', slug, offset + index);
  }
}
