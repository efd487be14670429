// Which tags a text, or a call, could make.
import { type FactWriter, setOf } from '../facts.ts';

/** For a tag, the elements that the HTML parser puts around it unasked. */
const IMPLIED_TAGS = new Map([
  ['tr', ['tbody']],
  ['td', ['tr', 'tbody']],
  ['th', ['tr', 'tbody']],
  ['col', ['colgroup']],
]);
/** What a visitor can type or paste into an editable element. */
const EDITABLE_TAGS =
  'a abbr b blockquote br caption cite code col colgroup dd del div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 ' +
  'hr i img ins kbd li mark ol p pre q s samp small span strike strong sub sup table tbody td tfoot th thead tr u ul';
/** What Markdown makes, and what authors write in an editor. */
export const CONTENT_TAGS = `${EDITABLE_TAGS} details iframe summary tt var video`;
/** What a framework makes of a form's fields and errors. */
export const FORM_TAGS = 'a button div fieldset form input label legend li optgroup option p select span textarea ul';
const EDITABLE_ATTRIBUTES = 'style href src alt align color face size start colspan rowspan';
export const HTML_TAGS = setOf(
  `${CONTENT_TAGS} ${FORM_TAGS} address article aside audio canvas dfn dialog embed font footer header hgroup main ` +
    'menu meter nav object output picture progress section source svg time',
);
/** `<li`, `"li"` in JSON, and `li` or `li.item` where hyperscript and indented templates have it. */
const TAG =
  /<([a-z][\w-]*)|["']([a-z][\w-]*)["']|(?:^|[>{;:] )[ \t]*%?([a-z][\w-]*)(?=[ \t]*$|[.#[][\w-]|[(=]| ?[>{;"']| [\w-]+ ?=)/gim;
const MAX_TAG_LIST_LENGTH = 500;
const TAGS_MADE_BY = new Map([
  ['Image', 'img'],
  ['Option', 'option'],
  ['Audio', 'audio'],
  ['insertRow', 'tr'],
  ['insertCell', 'td'],
  ['createTHead', 'thead'],
  ['createTFoot', 'tfoot'],
  ['createTBody', 'tbody'],
  ['createCaption', 'caption'],
]);

export function noteImpliedTags(writer: FactWriter, name: string, index = 0): void {
  for (const implied of IMPLIED_TAGS.get(name.toLowerCase()) ?? []) writer.name('tag', implied, index);
}

export function noteTag(writer: FactWriter, name: string, index = 0): void {
  writer.name('tag', name, index);
  noteImpliedTags(writer, name, index);
}

export function noteMaking(writer: FactWriter, index = 0): void {
  writer.change('creates', 'name', index);
  writer.change('reshapes', 'name', index);
}

/** `name` is that of a constructor or a method. */
export function noteTagsMadeBy(writer: FactWriter, name: string): void {
  const tag = TAGS_MADE_BY.get(name);
  if (tag === undefined) return;
  noteTag(writer, tag);
  noteMaking(writer);
}

export const makesTags = (name: string): boolean => TAGS_MADE_BY.has(name);

export function noteEditing(writer: FactWriter): void {
  for (const tag of `${EDITABLE_TAGS} font`.split(' ')) noteTag(writer, tag);
  for (const attribute of EDITABLE_ATTRIBUTES.split(' ')) writer.name('attribute', attribute);
  noteMaking(writer);
  writer.change('moves', 'guess');
}

/** Words count as tags if there are several, and all of them are tags. */
export function noteTagList(writer: FactWriter, words: string[]): void {
  if (words.length > 1 && words.every((word) => HTML_TAGS.has(word.toLowerCase()))) {
    for (const word of words) noteTag(writer, word);
  }
}

export function noteTagsIn(writer: FactWriter, text: string): void {
  for (const { 1: inMarkup, 2: quoted, 3: alone, index } of text.matchAll(TAG)) {
    noteTag(writer, inMarkup ?? quoted ?? alone ?? '', index);
    if (inMarkup) noteMaking(writer, index);
  }
  if (text.length <= MAX_TAG_LIST_LENGTH) noteTagList(writer, text.split(/[\s,|]+/));
  if (!text.includes('<')) return;
  if (/\scontenteditable\b/i.test(text)) noteEditing(writer);
  if (text.includes('shadowrootmode')) writer.change('attaches-shadows');
}
