// Finds the tags and attributes in masked markup. It may be a fragment, with tags and quotes that are never closed.
import { readIndented } from './indented.ts';
import { EXPRESSION, JAVASCRIPT } from './languages.ts';
import { BRANCH, FILLER, HOLE, MARKS, partOf, type Reader, type Span } from './reader.ts';
import { noteStyle } from './styles.ts';
import { noteTag } from './tags.ts';
import { noteWords } from './words.ts';

const TAG = new RegExp(`<(/?)([a-zA-Z${HOLE}][\\w:.${HOLE}${FILLER}-]*)`, 'g');
const ATTRIBUTE = /[\s/="']*(?:([^\s=<>"']+)(?:\s*=\s*(?:"([^"]*)("?)|'([^']*)('?)|([^\s>]*)))?|>?)/dy;
/** In `<li{% if a %}class="b"`, what stands before the attribute's name. */
const LEADING_CODE = new RegExp(`^.*[${MARKS}](?=.)`);
/** The values that never become a name. */
const PROSE_ATTRIBUTE =
  /^(href|src|srcset|action|alt|title|placeholder|content|aria-label|d|points|viewbox|transform|xmlns.*|integrity)$/;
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
  const { note } = reader;
  if (name === 'class' || name === 'classname') noteWords(note, 'class', value, 'class');
  else if (name === 'id') noteWords(note, 'id', value, 'string');
  else if (name === 'style') noteStyle(note, value);
  else if (CODE_ATTRIBUTE.test(name)) readDirective(reader, name, value);
  else if (!PROSE_ATTRIBUTE.test(name) || value.text.includes('<')) reader.string(value, name.includes('class'));
  // A quote that was never closed has swallowed the markup after it.
  if (/^(class|id|style)$/.test(name) && /<[a-z]/.test(value.text)) reader.string(value, false);
  // Vue makes `fade-enter-active` and others of `<Transition name="fade">`.
  if (tag.startsWith('transition') && name === 'name') note('class', 'pattern', `${value.text}-${HOLE}`, value.offset);
}

/** Some directives take code and others a plain list, as `x-transition:enter` does, so both readings count. */
function readDirective(reader: Reader, name: string, value: Span): void {
  reader.code(value, EXPRESSION);
  if (/class|transition/.test(name)) reader.string(value, true);
}

/** `class:is-busy`, `[class.wide]`, `:disabled` and `th:id` each name something after their prefix. */
function noteAttributeName({ note }: Reader, name: Span, hasValue: boolean): void {
  const directive = /^\[?class[:.]([^\]|]+)/.exec(name.text)?.[1];
  if (directive) noteWords(note, 'class', { ...name, text: directive }, 'class');
  // A word without a value may be the rest of a class list whose quotes we have lost track of.
  else noteWords(note, hasValue ? 'attribute' : 'any', name, 'string');
}

/** Returns the index after the tag. */
function readAttributes(reader: Reader, span: Span, tag: string, from: number): number {
  for (let at = from; ;) {
    ATTRIBUTE.lastIndex = at;
    const found = ATTRIBUTE.exec(span.text);
    at += found?.[0].length ?? 0;
    const [, nameRange, double, , single, , unquoted] = found?.indices ?? [];
    if (!found || !nameRange) return at;
    const valueRange = double ?? single ?? unquoted;
    noteAttributeName(reader, partOf(span, ...nameRange), valueRange !== undefined);
    if (!valueRange) continue;
    const value = partOf(span, ...valueRange);
    // The rest of the value is printed by whatever comes next.
    if ((found[3] === '' || found[5] === '') && !value.text.endsWith(HOLE)) value.text += HOLE;
    const name = (found[1] ?? '').replace(LEADING_CODE, '').toLowerCase();
    readValue(reader, tag, name, value);
  }
}

/** Reads the content of an element that is not markup, and returns its end. */
function readRawText(reader: Reader, span: Span, tag: string, startTag: string, from: number): number {
  const isScript = tag === 'script' && !/type=["']?text\/(?!javascript|babel|typescript)/i.test(startTag);
  const isPug = tag === 'template' && /lang=["']?(pug|jade)/.test(startTag);
  if (!isScript && !isPug && tag !== 'style') return from;
  const endTag = new RegExp(`</${tag}|$`, 'gi');
  endTag.lastIndex = from;
  const content = partOf(span, from, endTag.exec(span.text)?.index);
  const end = from + content.text.length;
  if (isPug) readIndented(reader, content);
  else if (isScript) reader.code(content, JAVASCRIPT);
  // What follows a `<style>` that is never closed may be anything.
  else if (end === span.text.length && /<[a-z]/.test(content.text)) reader.string(content, false);
  else noteStyle(reader.note, content);
  return end;
}

export function readMarkup(reader: Reader, span: Span, textKind: TextKind): void {
  const { text, offset } = span;
  // The text of `<c:set>` or `<xsl:attribute>` may be a value.
  let [at, isValue] = [0, true];
  for (;;) {
    TAG.lastIndex = at;
    const found = TAG.exec(text);
    readText(reader, partOf(span, at, found?.index), textKind, isValue || !found);
    if (!found) return;
    const [opening, slash, written = ''] = found;
    const tag = written.toLowerCase();
    if (tag.includes(HOLE)) noteWords(reader.note, 'tag', { text: tag, offset: offset + found.index }, 'string');
    else if (!slash) noteTag(reader.note, tag, offset + found.index);
    if (/^transition-?(group)?$/.test(tag)) reader.note('class', 'guess', `v-${HOLE}`, offset + found.index);
    at = readAttributes(reader, span, tag, found.index + opening.length);
    if (!slash) at = readRawText(reader, span, tag, text.slice(found.index, at), at);
    isValue = !slash && tag.includes(':');
  }
}
