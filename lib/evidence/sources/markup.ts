// Reads the elements of masked markup, and hands their code, strings and styles to the readers of those.
import { BRANCH, patternOf } from '../pattern.ts';
import { describes, nextTag, rawTextOf, type Tag } from '../text/markup.ts';
import { noteTag } from '../text/tags.ts';
import { deadCommentFinder } from './comments.ts';
import { readIndented } from './indented.ts';
import { EXPRESSION, JAVASCRIPT } from './languages.ts';
import { HOLE, partOf, type Reader, type Span } from './reader.ts';
import { noteStyle } from './styles.ts';
import { ADDRESS_KEY, noteNames, ONE_WORD } from './names.ts';

/** Like the values that describe, theirs never become a name. */
const SETTING_ATTRIBUTE = /^(action|content|viewbox|transform|xmlns.*|integrity)$/;
/** The attributes whose value is code: Vue, Angular, Alpine, Knockout, Thymeleaf, and event handlers. */
const CODE_ATTRIBUTE = /^([:@[(*#]|(v|x|ng|hx|th|n|tal)[-:]|on[a-z]+$|data-(bind|ng-))/;
/** Text that is a piece of a tag or of a script, and no prose. */
const HAS_STRING = /[=(:,[]\s*["'`]/;
const MAX_FRAGMENT_LENGTH = 200;

/**
 * What the text between tags is. In a `template`, only what its code may capture counts, as in
 * `{% block bodyclass %}home{% endblock %}`. In a `string`, the ends may continue a tag that another string began.
 */
export type TextKind = 'template' | 'string' | 'code' | 'prose';

function readText(reader: Reader, span: Span, kind: TextKind, isAtAnEnd: boolean): void {
  const { text } = span;
  if (kind === 'prose' || text.trim() === '') return;
  if (kind === 'code') reader.code(span, EXPRESSION);
  else if (HAS_STRING.test(text) || (isAtAnEnd && (kind === 'string' || text.length <= MAX_FRAGMENT_LENGTH))) {
    reader.string(span, false);
  } else if (text.includes(BRANCH)) reader.string(partOf(span, text.indexOf(BRANCH), text.lastIndexOf(BRANCH)), false);
}

function readValue(reader: Reader, tag: string, name: string, value: Span): void {
  const { writer } = reader;
  if (name === 'class' || name === 'classname') noteNames(writer, 'class', value, 'class');
  else if (name === 'id') noteNames(writer, 'id', value, 'string');
  else if (name === 'style') noteStyle(writer, value);
  else if (CODE_ATTRIBUTE.test(name)) readDirective(reader, name, value);
  else if (ADDRESS_KEY.test(name) && !describes(name) && ONE_WORD.test(value.text))
    noteNames(writer, 'address', value, 'string');
  else if (!(describes(name) || SETTING_ATTRIBUTE.test(name)) || value.text.includes('<'))
    reader.string(value, name.includes('class'));
  // A quote that was never closed has swallowed the markup after it.
  if (/^(class|id|style)$/.test(name) && /<[a-z]/.test(value.text)) reader.string(value, false);
  // Vue makes `fade-enter-active` and others of `<Transition name="fade">`.
  if (tag.startsWith('transition') && name === 'name')
    writer.pattern('class', patternOf(`${value.text}-${HOLE}`), 'pattern', value.offset);
}

/** Some directives take code and others a plain list, as `x-transition:enter` does, so both readings count. */
function readDirective(reader: Reader, name: string, value: Span): void {
  reader.code(value, EXPRESSION);
  if (/class|transition/.test(name)) reader.string(value, true);
}

/** `class:is-busy`, `[class.wide]`, `:disabled` and `th:id` each name something after their prefix. */
function noteAttributeName({ writer }: Reader, name: Span, hasValue: boolean): void {
  const directive = /^\[?class[:.]([^\]|]+)/.exec(name.text)?.[1];
  if (directive) noteNames(writer, 'class', { ...name, text: directive }, 'class');
  // A word without a value may be the rest of a class list whose quotes we have lost track of.
  else noteNames(writer, hasValue ? 'attribute' : 'any', name, 'string');
}

function readTag(reader: Reader, span: Span, { name: tag, isEndTag, from, attributes }: Tag): void {
  const [{ writer }, offset] = [reader, span.offset + from];
  if (tag.includes(HOLE)) noteNames(writer, 'tag', { text: tag, offset }, 'string');
  else if (!isEndTag) noteTag(writer, tag, offset);
  if (/^transition-?(group)?$/.test(tag)) writer.pattern('class', patternOf(`v-${HOLE}`), 'guess', offset);
  for (const { name, nameRange, valueRange, isCutShort } of attributes) {
    noteAttributeName(reader, partOf(span, ...nameRange), valueRange !== undefined);
    if (!valueRange) continue;
    const value = partOf(span, ...valueRange);
    // The rest of the value is printed by whatever comes next.
    if (isCutShort && !value.text.endsWith(HOLE)) value.text += HOLE;
    readValue(reader, tag, name, value);
  }
}

/** Reads the content of an element that is not markup, and returns its end. */
function readRawText(reader: Reader, span: Span, tag: Tag): number {
  const startTag = span.text.slice(tag.from, tag.to);
  const isScript = tag.name === 'script' && !/type=["']?text\/(?!javascript|babel|typescript)/i.test(startTag);
  const isPug = tag.name === 'template' && /lang=["']?(pug|jade)/.test(startTag);
  if (tag.isEndTag || (!isScript && !isPug && tag.name !== 'style')) return tag.to;
  const [from, end] = rawTextOf(span.text, tag);
  const content = partOf(span, from, end);
  if (isPug) readIndented(reader, content);
  else if (isScript) reader.code(content, JAVASCRIPT);
  // What follows a `<style>` that is never closed may be anything.
  else if (end === span.text.length && /<[a-z]/.test(content.text)) reader.string(content, false);
  else noteStyle(reader.writer, content);
  return end;
}

export function readMarkup(reader: Reader, span: Span, textKind: TextKind): void {
  // The text of `<c:set>` or `<xsl:attribute>` may be a value.
  let [at, isValue] = [0, true];
  // A string may be a piece of anything, such as of the code that takes comments out.
  const findComment = textKind === 'string' ? undefined : deadCommentFinder(span.text);
  for (let tag = nextTag(span.text, at); ; tag = tag && tag.from < at ? nextTag(span.text, at) : tag) {
    const comment = findComment?.(at, tag?.from ?? span.text.length);
    if (comment) {
      readText(reader, partOf(span, at, comment[0]), textKind, isValue);
      at = comment[1];
      continue;
    }
    readText(reader, partOf(span, at, tag?.from), textKind, isValue || !tag);
    if (!tag) return;
    readTag(reader, span, tag);
    at = readRawText(reader, span, tag);
    isValue = !tag.isEndTag && tag.name.includes(':');
  }
}
