// Which tags a text, or a call, could make.
import { type Clues, type Locate, note, setOf } from './clues.ts';

/** What a visitor can type or paste into an editable element. */
const EDITABLE_TAGS =
  'a abbr b blockquote br caption cite code col colgroup dd del div dl dt em figcaption figure font h1 h2 h3 h4 h5 h6 ' +
  'hr i img ins kbd li mark ol p pre q s samp small span strike strong sub sup table tbody td tfoot th thead tr u ul';
const EDITABLE_ATTRIBUTES = 'style href src alt align color face size start colspan rowspan';
const HTML_TAGS = setOf(
  `${EDITABLE_TAGS} address article aside audio button canvas details dfn dialog embed fieldset footer form header ` +
    'hgroup iframe input label legend main menu meter nav object optgroup option output picture progress section ' +
    'select source summary svg textarea time var video',
);
/** `<li`, `"li"` in JSON, and `li` or `li.item` where hyperscript and indented templates have it. */
const TAG =
  /<([a-z][\w-]*)|["']([a-z][\w-]*)["']|(?:^|[>{;:] )[ \t]*%?([a-z][\w-]*)(?=[ \t]*$|[.#[][\w-]|[(=]| ?[>{;"']| [\w-]+ ?=)/gim;
const LONGEST_TAG_LIST = 500;
/** What the HTML parser adds unasked. */
const IMPLIED_TAGS = new Map([
  ['tr', ['tbody']],
  ['td', ['tr', 'tbody']],
  ['th', ['tr', 'tbody']],
  ['col', ['colgroup']],
]);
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
  ['execCommand', 'div p br b i u strike s sub sup font span a img ul ol li blockquote hr'],
]);

export function noteTag(clues: Clues, name: string, locate: Locate, index = 0): void {
  note(clues.tags, name, locate, index);
  for (const implied of IMPLIED_TAGS.get(name) ?? []) note(clues.tags, implied, locate, index);
}

export function noteMaking(clues: Clues, locate: Locate, index = 0): void {
  note(clues.abilities, 'creates', locate, index);
  note(clues.abilities, 'reshapes', locate, index);
}

/** `name` is that of a constructor or a method. */
export function noteTagsMadeBy(clues: Clues, name: string, locate: Locate): void {
  const tags = TAGS_MADE_BY.get(name);
  if (tags === undefined) return;
  for (const tag of tags.split(' ')) noteTag(clues, tag, locate);
  noteMaking(clues, locate);
}

export function noteEditing(clues: Clues, locate: Locate): void {
  for (const tag of EDITABLE_TAGS.split(' ')) noteTag(clues, tag, locate);
  for (const attribute of EDITABLE_ATTRIBUTES.split(' ')) note(clues.attributes, attribute, locate);
  noteMaking(clues, locate);
  note(clues.abilities, 'moves', locate);
}

/** Words count as tags if there are several, and all of them are tags. */
export function noteTagList(clues: Clues, words: string[], locate: Locate): void {
  if (words.length > 1 && words.every((word) => HTML_TAGS.has(word.toLowerCase()))) {
    for (const word of words) noteTag(clues, word.toLowerCase(), locate);
  }
}

export function noteTagsIn(clues: Clues, text: string, locate: Locate): void {
  for (const { 1: inMarkup, 2: quoted, 3: alone, index } of text.matchAll(TAG)) {
    noteTag(clues, (inMarkup ?? quoted ?? alone ?? '').toLowerCase(), locate, index);
    if (inMarkup) noteMaking(clues, locate, index);
  }
  if (text.length <= LONGEST_TAG_LIST) noteTagList(clues, text.split(/[\s,|]+/), locate);
  if (!text.includes('<')) return;
  if (/\scontenteditable\b/i.test(text)) noteEditing(clues, locate);
  if (text.includes('shadowrootmode')) note(clues.abilities, 'attaches-shadows', locate);
}
