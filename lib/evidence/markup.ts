// Finds in HTML what could come to life later: scripts, handlers, framework attributes and templates.
import { Parser } from 'htmlparser2';
import { positionFinder } from '../css/positions.ts';
import type { NameKind } from '../css/relax.ts';
import { type AttributeReading, JSON_START, noteAttribute } from './attributes.ts';
import { Clues, type Locate, locatorFor, note } from './clues.ts';
import { Labels, noteLabel } from './labels.ts';
import { References } from './references.ts';
import { noteMaking, noteTag } from './tags.ts';
import { noteCodeAsText, noteText } from './words.ts';

const JAVASCRIPT_TYPE = /^$|^module$|script$|babel|jsx/;
/** The browser itself fills these: with a form's result, and with a copy of the chosen option. */
const FILLED_TAGS = new Map([
  ['output', ['reshapes'] as const],
  ['selectedcontent', ['reshapes', 'moves'] as const],
]);

export interface MarkupReading extends AttributeReading {
  /** Inline scripts and event handlers, each once. */
  scripts: { code: string; line: number }[];
  importMaps: string[];
  /** The text of each `<style>`. */
  styles: Set<string>;
  /** How many elements outside templates have each name, by `nameKey`. */
  nameCounts: Map<string, number>;
}

export const nameKey = (kind: NameKind, name: string): string => `${kind} ${name.toLowerCase()}`;

export function readMarkup(html: string): MarkupReading {
  const reading: MarkupReading = {
    scripts: [],
    frameworkAttributes: new Clues(),
    templates: new Clues(),
    attributeValues: new Clues(),
    labels: new Labels(),
    references: new References(),
    importMaps: [],
    styles: new Set(),
    nameCounts: new Map(),
  };
  const locator = locatorFor(html);
  const scripts = new Map<string, number>();
  const seenAttributes = new Set<string>();
  /** For each open `<template>` and `<noscript>`, whether its content is inert. */
  const inert: boolean[] = [];
  let block: { type: string; start: number; text: string } | undefined;
  /** The text since the last tag. The parser hands it over in pieces, cut at each entity. */
  let prose = '';

  const count = (kind: NameKind, name: string): void => {
    const key = nameKey(kind, name);
    reading.nameCounts.set(key, (reading.nameCounts.get(key) ?? 0) + 1);
  };

  function noteElement(tag: string, attributes: Record<string, string>): void {
    const isInert = inert.includes(true);
    const locate = (text: string): Locate => locator(parser.startIndex, text);
    if (isInert) {
      noteTag(reading.templates, tag, locate(`<${tag}>`));
      noteMaking(reading.templates, locate(`<${tag}>`));
    } else count('tag', tag);
    reading.labels.add('types', tag);
    for (const ability of FILLED_TAGS.get(tag) ?? []) note(reading.templates.abilities, ability, locate(`<${tag}>`));
    if (isInert && 'shadowrootmode' in attributes)
      note(reading.templates.abilities, 'attaches-shadows', locate(`<${tag}>`));
    for (const [name, value] of Object.entries(attributes)) {
      const written = `${name}="${value}"`;
      if (isInert) noteText(reading.templates, written, locate(written));
      else {
        count('attribute', name);
        if (name === 'id') count('id', value);
        if (name === 'class') for (const each of value.split(/\s+/)) count('class', each);
      }
      const key = `${tag} ${written}`;
      if (seenAttributes.has(key)) continue;
      seenAttributes.add(key);
      if (/^on[a-z]+$/.test(name) || /^\s*javascript:/i.test(value)) scripts.set(value, parser.startIndex);
      noteAttribute(reading, { tag, name, value, attributes }, locate(written));
    }
  }

  function noteBlock({ type, start, text }: NonNullable<typeof block>): void {
    if (text.trim() === '' || type === 'application/ld+json' || (type === 'textarea' && !text.includes('<'))) return;
    if (type === 'style') reading.styles.add(text);
    // An option without a value has its text for one.
    else if (type === 'option') noteLabel(reading.attributeValues, text);
    else if (type === 'importmap') reading.importMaps.push(text);
    else if (JAVASCRIPT_TYPE.test(type)) scripts.set(text, start);
    else noteCodeAsText(reading.templates, text, locator(start, text));
  }

  function noteProse(): void {
    const unquoted: Locate = () => ({ ...locator(parser.startIndex, '')(0), text: '(JSON in the page)' });
    if (JSON_START.test(prose)) noteText(reading.attributeValues, prose, unquoted);
    else reading.labels.add('text', prose);
    prose = '';
  }

  const parser = new Parser({
    onopentag(tag, attributes) {
      noteProse();
      noteElement(tag, attributes);
      if (tag === 'template' || tag === 'noscript') inert.push(!('shadowrootmode' in attributes));
      const type = tag === 'script' ? (attributes.type ?? '').replace(/;.*/, '').trim().toLowerCase() : tag;
      const isBlock = /^(script|style|textarea)$/.test(tag) || (tag === 'option' && !('value' in attributes));
      if (isBlock) block = { type, start: parser.endIndex, text: '' };
    },
    ontext(text) {
      if (block) block.text += text;
      else prose += text;
    },
    onclosetag(tag) {
      noteProse();
      if (tag === 'template' || tag === 'noscript') inert.pop();
      if (block) noteBlock(block);
      block = undefined;
    },
    oncomment(text) {
      // Conditional comments hold markup for other browsers.
      if (text.startsWith('[if')) noteText(reading.templates, text, locator(parser.startIndex, text));
    },
  });
  parser.end(html);
  noteProse();

  const positionOf = positionFinder(scripts.size > 0 ? html : '');
  reading.scripts = [...scripts].map(([code, offset]) => ({ code, line: positionOf(offset).line }));
  return reading;
}
