// Finds the names in a piece of text that may be a class list, a selector, markup, JSON or a template.
import { type Clues, type Locate, note } from './clues.ts';
import { noteTag, noteTagsIn } from './tags.ts';

const LONGEST_NAME = 300;
const PLAIN = /^[\w\P{ASCII}-]+$/u;
/** Utility classes hold almost any sign, as `[&>p]:w-1/2` does, so text is cut in several ways, from least to most. */
const CUTS = [/"/, /["'`]/, /["'`<>=,;{}()]/, /["'`.#]/, /[^\w\P{ASCII}-]+/u];
const NEGATIVE_NUMBER = /^-\d+(px|r?em)?$/;
const STEM = /(?:^|["'])\s*\.?([\w-]+)\s*(?=$|["'])/g;
/** A label such as `In progress`, `IN_PROGRESS` or `Node.js`, which is often made into a class. */
const LABEL = /(?:^|(?<!class=)["'])([a-z][a-z\d-]{0,30}(?:(?:[ _./]| & )[a-z\d-]{1,30}){1,3})(?=$|["'])/gi;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#34': '"', '#39': "'", '#x27': "'" };
const ESCAPED_SPACES = new Set(['n', 'r', 't']);
/** `{{a}}-{{b}}`, `${a}-${b}`, `<%= a %>-<%= b %>` and `%s-%s`. */
const TEMPLATED_JOIN = /(?:\}|%>|%s)([-_]{1,2})(?=[$#]?\{|<%|%[sd])/g;

/** Undoes the escapes of strings, and those of addresses and HTML for the signs that stand around a name. */
function unescaped(text: string): string {
  return text
    .replace(/%(2[027]|3[cde])/gi, (code) => decodeURIComponent(code))
    .replace(/&(amp|lt|gt|quot|#3[49]|#x27);/g, (entity, name: string) => ENTITIES[name] ?? entity)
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

/** `In progress` as `in-progress`, `in_progress` and `inprogress`. */
export function slugsOf(label: string): string[] {
  const words = label
    .toLowerCase()
    .split(/[^a-z\d\P{ASCII}]+/u)
    .filter((word) => word !== '');
  return [words.join('-'), words.join('_'), words.join('')];
}

export function noteWord(clues: Clues, name: string, locate: Locate, index = 0): void {
  const word = name.toLowerCase();
  if (word !== name) note(clues.words, kebabCase(name), locate, index);
  if (/^aria[A-Z]/.test(name)) note(clues.words, `aria-${word.slice('aria'.length)}`, locate, index);
  if (clues.words.has(word)) return;
  note(clues.words, word, locate, index);
  // An event's `type` is the name of its handler without the `on`.
  if (/^on[a-z]{3,}$/.test(word)) note(clues.words, word.slice('on'.length), locate, index);
  // A name that ends in a separator was written to be joined, however that is done.
  const [isLed, isFollowed] = [/^(?:-|__)[-_]?[a-z\d]/.test(word), /[a-z\d][-_]{1,2}$/.test(word)];
  if (NEGATIVE_NUMBER.test(word)) return;
  if (isLed) note(isFollowed ? clues.infixes : clues.suffixes, word, locate, index);
  else if (isFollowed) note(clues.prefixes, word, locate, index);
}

export function noteStem(clues: Clues, name: string): void {
  if (name.length <= LONGEST_NAME) clues.stems.add(name.toLowerCase()).add(kebabCase(name));
}

/** Notes all that a text could put into a page. */
export function noteText(clues: Clues, text: string, locate: Locate): void {
  // Most strings are one plain word, which needs none of the searches below.
  if (/^[a-z][a-z\d-]*$/i.test(text)) {
    noteStem(clues, text);
    if (text.length <= LONGEST_NAME) noteWord(clues, text, locate);
    return noteTag(clues, text.toLowerCase(), locate);
  }
  // In the text of a regular expression, `[\w-]` holds no prefix `w-`.
  const plain = text.replace(/\\[wds](?![a-z])/gi, '  ');
  for (const form of new Set([plain, unescaped(plain)])) {
    for (const [, stem = ''] of form.matchAll(STEM)) noteStem(clues, stem);
    forEachName(form, (name, index) => noteWord(clues, name, locate, index));
    for (const { 1: label = '', index } of form.matchAll(LABEL)) {
      for (const slug of slugsOf(label)) note(clues.words, slug, locate, index);
    }
    noteTagsIn(clues, form, locate);
    for (const { 1: key = '', index } of form.matchAll(/\bdataset\.(\w+)/g)) {
      note(clues.attributes, `data-${kebabCase(key)}`, locate, index);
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
