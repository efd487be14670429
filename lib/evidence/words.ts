// Finds the names in a piece of text that may be a class list, a selector, markup, JSON or a template.
import { type Clues, type Locate, note } from './clues.ts';

const LONGEST_NAME = 300;
const PLAIN = /^[\w\P{ASCII}-]+$/u;
/** Utility classes hold almost any sign, as `[&>p]:w-1/2` does, so text is cut in several ways, from least to most. */
const CUTS = [/"/, /["'`]/, /["'`<>=,;{}()]/, /["'`.#]/, /[^\w\P{ASCII}-]+/u];
const NEGATIVE_NUMBER = /^-\d+(px|r?em)?$/;
const STEM = /(?:^|["'])\s*\.?([\w-]+)\s*(?=$|["'])/g;
/** A label such as `In progress` or `IN_PROGRESS`, which is often made into a class. */
const LABEL = /(?:^|(?<!class=)["'])([a-z]{1,30}(?:[ _][a-z]{1,30}){1,2})(?=$|["'])/gi;
const ESCAPED_SPACES = new Set(['n', 'r', 't']);
/** `{{a}}-{{b}}`, `${a}-${b}`, `<%= a %>-<%= b %>` and `%s-%s`. */
const TEMPLATED_JOIN = /(?:\}|%>|%s)([-_]{1,2})(?=[$#]?\{|<%|%[sd])/g;
/** `<li`, `"li"` in JSON, and `li` or `li.item` where hyperscript and indented templates have it. */
const TAG =
  /<([a-z][\w-]*)|["']([a-z][\w-]*)["']|(?:^|[>{;:] )[ \t]*%?([a-z][\w-]*)(?=[ \t]*$|[.#[][\w-]|[(=]| ?[>{;"']| [\w-]+ ?=)/gim;
/** What the HTML parser adds unasked. */
const IMPLIED_TAGS = new Map([
  ['tr', ['tbody']],
  ['td', ['tr', 'tbody']],
  ['th', ['tr', 'tbody']],
  ['col', ['colgroup']],
]);

/** Undoes the escapes of strings, and those of addresses and HTML for the signs that stand around a name. */
function unescaped(text: string): string {
  return text
    .replace(/%(2[027]|3[cde])/gi, (code) => decodeURIComponent(code))
    .replaceAll('&amp;', '&')
    .replace(/\\+(?:u([\da-f]{4})|(.))/gi, (_, code?: string, sign: string = '') => {
      if (code) return String.fromCharCode(Number.parseInt(code, 16));
      return ESCAPED_SPACES.has(sign) ? ' ' : sign;
    });
}

/** Calls back with each name that the text may hold, as written, and its index. */
export function forEachName(text: string, take: (name: string, index: number) => void): void {
  for (const { 0: chunk, index } of text.matchAll(/\S+/g)) {
    if (chunk.length <= LONGEST_NAME) take(chunk, index);
    if (PLAIN.test(chunk)) continue;
    const readable = chunk.replace(/;base64,[\w+/=]+/g, '');
    for (const cut of CUTS) {
      let from = 0;
      for (const name of readable.split(cut)) {
        from = readable.indexOf(name, from);
        if (name !== '' && name !== chunk && name.length <= LONGEST_NAME) take(name, index + from);
      }
    }
  }
}

/** Scripts often turn `isOpen` into `is-open`, and `dataset` always does. */
export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase();
}

export function noteWord(clues: Clues, name: string, locate: Locate, index = 0): void {
  const word = name.toLowerCase();
  if (word !== name) note(clues.words, kebabCase(name), locate, index);
  if (/^aria[A-Z]/.test(name)) note(clues.words, `aria-${word.slice('aria'.length)}`, locate, index);
  if (clues.words.has(word)) return;
  note(clues.words, word, locate, index);
  // A name that ends in a separator was written to be joined, however that is done.
  const [isLed, isFollowed] = [/^(?:-|__)[-_]?[a-z\d]/.test(word), /[a-z\d][-_]{1,2}$/.test(word)];
  if (NEGATIVE_NUMBER.test(word)) return;
  if (isLed) note(isFollowed ? clues.infixes : clues.suffixes, word, locate, index);
  else if (isFollowed) note(clues.prefixes, word, locate, index);
}

export function noteStem(clues: Clues, name: string): void {
  if (name.length <= LONGEST_NAME) clues.stems.add(name.toLowerCase()).add(kebabCase(name));
}

export function noteTag(clues: Clues, name: string, locate: Locate, index = 0): void {
  for (const tag of [name, ...(IMPLIED_TAGS.get(name) ?? [])]) note(clues.tags, tag, locate, index);
}

export function noteMaking(clues: Clues, locate: Locate, index = 0): void {
  note(clues.abilities, 'creates', locate, index);
  note(clues.abilities, 'reshapes', locate, index);
}

/** Notes all that a text could put into a page. */
export function noteText(clues: Clues, text: string, locate: Locate): void {
  // In the text of a regular expression, `[\w-]` holds no prefix `w-`.
  const plain = text.replace(/\\[wds](?![a-z])/gi, '  ');
  for (const form of new Set([plain, unescaped(plain)])) {
    for (const [, stem = ''] of form.matchAll(STEM)) noteStem(clues, stem);
    forEachName(form, (name, index) => noteWord(clues, name, locate, index));
    for (const { 1: label = '', index } of form.matchAll(LABEL)) {
      note(clues.words, label.toLowerCase().replace(/[ _]/g, '-'), locate, index);
    }
    for (const { 1: inMarkup, 2: quoted, 3: alone, index } of form.matchAll(TAG)) {
      noteTag(clues, (inMarkup ?? quoted ?? alone ?? '').toLowerCase(), locate, index);
      if (inMarkup) noteMaking(clues, locate, index);
    }
    for (const { 1: separator = '', index } of form.matchAll(TEMPLATED_JOIN))
      note(clues.joins, separator, locate, index);
  }
}

/** Notes a plain list of words, which names no tag. */
export function noteList(clues: Clues, text: string, locate: Locate): void {
  for (const [, stem = ''] of text.matchAll(STEM)) noteStem(clues, stem);
  forEachName(text, (name, index) => noteWord(clues, name, locate, index));
}

/** Notes the names in a selector that is only looked for. */
export function noteReading(clues: Clues, text: string, locate: Locate): void {
  forEachName(text.replaceAll('\\', ''), (name, index) => note(clues.reads, name.toLowerCase(), locate, index));
}

/** For code that is not parsed: every word counts. */
export function noteCodeAsText(clues: Clues, code: string, locate: Locate): void {
  noteText(clues, code, locate);
  for (const { 1: tag = '', index } of code.matchAll(/^[ \t]*%?([a-z]\w*)/gm)) noteTag(clues, tag, locate, index);
  for (const { 2: separator = '', index } of code.matchAll(/(["'`])([-_]{1,2})\1/g)) {
    note(clues.joins, separator, locate, index);
  }
  for (const { 1: prefix = '', index } of code.matchAll(/\b([\w-]{1,100})(?:["']\s?\+|\$\{)/g)) {
    note(clues.prefixes, prefix.toLowerCase(), locate, index);
  }
}
