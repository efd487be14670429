// The tags that a source makes without spelling them out.
import { IMPLIED_TAGS } from '../implied-tags.ts';
import type { Note } from './reader.ts';

/** What Markdown makes, and what authors write in an editor. */
export const CONTENT_TAGS = (
  'a abbr b blockquote br caption cite code col colgroup dd del details div dl dt em figcaption figure h1 h2 h3 h4 h5 ' +
  'h6 hr i iframe img ins kbd li mark ol p pre q s samp small span strike strong sub summary sup table tbody td tfoot ' +
  'th thead tr tt u ul var video'
).split(' ');

/** What a framework makes of a form's fields and errors. */
export const FORM_TAGS =
  'a button div fieldset form input label legend li optgroup option p select span textarea ul'.split(' ');

/** A word from this list may be made into an element, as in `content_tag(:nav)`. */
export const HTML_TAGS = new Set([
  ...CONTENT_TAGS,
  ...FORM_TAGS,
  ...'address article aside audio canvas dfn dialog embed footer header hgroup main menu meter nav object'.split(' '),
  ...'output picture progress section source svg time'.split(' '),
]);

export function noteTag(note: Note, tag: string, offset: number): void {
  for (const each of [tag, ...(IMPLIED_TAGS.get(tag) ?? [])]) note('tag', 'name', each, offset);
}
