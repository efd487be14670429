// Reads text whose use is not known: a string that goes out of sight, a template, or data.
import type { FactWriter } from '../facts.ts';
import { ANY, NAME, WORD } from '../pattern.ts';
import { isCssText, noteCssText, withoutStyleElements } from './css-text.ts';
import { base64PartsOf, unescaped } from './encodings.ts';
import { isInMessage, withoutDateFormats } from './formats.ts';
import { withoutProse } from './prose.ts';
import { noteImpliedTags, noteTag, noteTagsIn } from './tags.ts';
import { isPlainName, kebabCase, noteAffix, noteWord, noteWords, slugsOf, withoutCharacterClasses } from './words.ts';

const QUOTED_VALUE = /(?:^|(?<!class=)["'])\s*\.?([\w-]{1,300})\s*(?=$|["'])/g;
/** A label such as `In progress`, `IN_PROGRESS` or `Node.js`, which is often made into a class. */
const LABEL = /(?:^|(?<!class=)["'])([a-z][a-z\d-]{0,30}(?:(?:[ _./]| & )[a-z\d-]{1,30}){1,3})(?=$|["'])/gi;
/** `{{a}}-{{b}}`, `${a}-${b}`, `<%= a %>-<%= b %>` and `%s-%s`. */
const TEMPLATED_JOIN = /(?:\}|%>|%s)([-_]{1,2})(?=[$#]?\{|<%|%[sd])/g;
/** `col{{n}}`, `col${n}` and `col<%= n %>`. */
const TEMPLATED_PREFIX = /(?<![\w-])([a-z][\w-]{0,100}[a-z\d])(?=\{\{|[$#]\{|<%)/gi;
/** `%s-badge` and `%1$s__title`. */
const FORMATTED_SUFFIX = /%(?:\d\$)?[sd]([-_]{1,2}[a-z][\w-]{0,100})/gi;

/** Two unknown values with a separator between them. `__` and `--` are hardly used but in class names. */
export function noteJoinOfUnknowns(writer: FactWriter, separator: string, index: number): void {
  writer.pattern('any', [NAME, separator, separator.length > 1 ? ANY : WORD], 'guess', index);
}

function noteLabels(writer: FactWriter, text: string): void {
  for (const { 1: label = '', index } of text.matchAll(LABEL)) {
    for (const slug of slugsOf(label)) writer.name('any', slug, index, 'guess');
  }
}

/** Notes the names that are all of a text, or all that stands between two quotes in it. */
export function noteValues(writer: FactWriter, text: string): void {
  for (const { 1: value = '', index } of text.matchAll(QUOTED_VALUE)) noteWord(writer, 'value', value, index);
}

function noteForm(writer: FactWriter, text: string, isJoined: boolean): void {
  noteWords(writer, 'any', text, isJoined);
  noteValues(writer, text);
  noteLabels(writer, text);
  noteTagsIn(writer, text);
  for (const { 1: key = '', index } of text.matchAll(/\bdataset\.(\w+)/g)) {
    writer.name('attribute', `data-${kebabCase(key)}`, index);
  }
  for (const { 1: separator = '', index } of text.matchAll(TEMPLATED_JOIN))
    if (!isInMessage(text, index)) noteJoinOfUnknowns(writer, separator, index);
  for (const { 1: suffix = '', index } of text.matchAll(FORMATTED_SUFFIX)) noteAffix(writer, 'any', suffix, index);
  for (const { 1: prefix = '', index } of text.matchAll(TEMPLATED_PREFIX)) {
    writer.pattern('any', [prefix, ANY], 'pattern', index);
  }
}

/** Notes all that a string could put into a page. `isJoined` is as for `noteWords`. */
export function noteText(writer: FactWriter, text: string, isJoined = false): void {
  for (const part of base64PartsOf(text)) noteTemplate(writer.atIndex(part.index), part.text);
  // Most strings are one plain word, which needs none of the searches below.
  if (isPlainName(text)) {
    noteWord(writer, 'value', text);
    noteImpliedTags(writer, text);
    if (!isJoined) noteAffix(writer, 'any', text);
    if (text.includes('_')) noteLabels(writer, text);
  } else if (isCssText(text)) noteCssText(writer, text);
  else {
    const plain = withoutCharacterClasses(withoutDateFormats(withoutProse(writer, withoutStyleElements(writer, text))));
    for (const form of new Set([plain, unescaped(plain)])) noteForm(writer, form, isJoined);
  }
}

/** For a template or data, which may hold expressions in any language. */
export function noteTemplate(writer: FactWriter, text: string): void {
  noteText(writer, text);
  if (isCssText(text)) return;
  for (const { 1: tag = '', index } of text.matchAll(/^[ \t]*%?([a-z]\w*)/gm)) noteTag(writer, tag, index);
  for (const { 2: separator = '', index } of text.matchAll(/(["'`])([-_]{1,2})\1\s*[+~),]/g)) {
    noteJoinOfUnknowns(writer, separator, index);
  }
  for (const { 1: prefix = '', index } of text.matchAll(/(?<![\w-])([\w-]{1,100})["']\s?\+/g)) {
    if (/[a-z]/i.test(prefix)) writer.pattern('any', [prefix, ANY], 'pattern', index);
  }
  for (const { 1: suffix = '', index } of text.matchAll(/\+\s?["']([a-z][\w-]{2,100})/gi)) {
    writer.pattern('any', [ANY, suffix], 'pattern', index);
  }
}
