// What Markdown makes besides the HTML that is written in it.
import type { FactWriter } from '../facts.ts';
import { ANY } from '../pattern.ts';
import { CONTENT_TAGS } from '../text/tags.ts';
import type { Span } from './reader.ts';
import { noteNames } from './names.ts';

/** Front matter, `{.wide #top}`, `::: tip`, `!!! note`, `[!NOTE]` and the language of a code block. */
const SETTINGS =
  /(?<![^])(?:---|\+\+\+)[^]{0,20000}?^(?:---|\+\+\+)|\{:? ?[.#\w][^{}\n]{0,200}\}|^[ \t>]*(?::::|!!!|\?\?\?|\[!|```|~~~).*/gm;
const HEADING = /^#{1,6} +(.{1,100})/gm;

export function noteMarkdown(writer: FactWriter, span: Span): void {
  const { text, offset } = span;
  for (const tag of `${CONTENT_TAGS} input`.split(' ')) writer.name('tag', tag, offset, 'guess');
  for (const { 0: setting, index } of text.matchAll(SETTINGS)) {
    noteNames(writer, 'any', { text: setting, offset: offset + index }, 'string');
    if (/^\W*(```|~~~)\w/.test(setting)) writer.pattern('class', ['language-', ANY], 'guess', offset + index);
  }
  for (const { 1: title = '', index } of text.matchAll(HEADING)) {
    const slug = title
      .replace(/[^\p{L}\d -]/gu, '')
      .trim()
      .replaceAll(' ', '-');
    if (slug !== '') writer.name('id', slug, offset + index, 'guess');
  }
}
