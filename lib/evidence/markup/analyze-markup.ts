// Finds in HTML what could come to life later: scripts, handlers, framework attributes and templates.
import { Parser } from 'htmlparser2';
import type { Fact } from '../../contracts/results/fact.ts';
import { nameKey } from '../../css/names.ts';
import type { NameKind } from '../../css/relax.ts';
import { type References, ReferenceWriter, TEXT_PATH } from '../addresses/references.ts';
import { factList, FactWriter, placesIn, setOf } from '../facts.ts';
import { codeInUrl } from '../text/encodings.ts';
import { noteTemplate, noteText } from '../text/note-text.ts';
import { noteMaking, noteTag } from '../text/tags.ts';
import { JSON_START, type MarkupWriters, noteAttribute } from './attributes.ts';
import { confirmsWithin, noteHowAddressesAreUsed } from './held-back.ts';
import { Labels, noteLabel } from './labels.ts';
import { type MarkupStyles, MarkupStylesReader } from './style-attributes.ts';

const JAVASCRIPT_TYPE = /^$|^module$|script$|babel|jsx/;
/** The browser itself fills these: with a form's result, and with a copy of the chosen option. */
const FILLED_TAGS = new Map([
  ['output', ['reshapes'] as const],
  ['selectedcontent', ['reshapes', 'moves'] as const],
]);

export interface MarkupAnalysis {
  /** What the attributes of frameworks, such as `:class`, could do. */
  directives: Fact[];
  templates: Fact[];
  /** The values of other attributes, which need a script to act on them. */
  values: Fact[];
  labels: Labels;
  references: References;
  /** Inline scripts and event handlers, each once. */
  scripts: { code: string; line: number; column?: number }[];
  importMaps: string[];
  /** The text of each `<style>`. */
  styles: Set<string>;
  /** How many elements outside templates have each name, by `nameKey`. */
  nameCounts: Map<string, number>;
  /** Worked out on request, since only whole stylesheets are judged on it. */
  styleReferences(): MarkupStyles;
}

/** An opening tag, and how often the markup has it. */
interface OpeningTag {
  tag: string;
  attributes: Record<string, string>;
  count: number;
}

/** What these do depends on where they stand, so each is read even if it is written like an earlier one. */
const PLACED_TAGS = setOf('template noscript script style textarea option');

function countNames(tags: OpeningTag[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { tag, attributes, count } of tags) {
    const add = (kind: NameKind, name: string): void => {
      const key = nameKey(kind, name);
      counts.set(key, (counts.get(key) ?? 0) + count);
    };
    add('tag', tag);
    for (const [name, value] of Object.entries(attributes)) {
      add('attribute', name);
      if (name === 'id') add('id', value);
      if (name === 'class') for (const each of value.split(/\s+/)) add('class', each);
    }
  }
  return counts;
}

export function analyzeMarkup(html: string): MarkupAnalysis {
  const places = placesIn(html);
  const [directives, templates, values] = [factList(), factList(), factList()];
  const writers: MarkupWriters = {
    directives: new FactWriter(directives.sink),
    templates: new FactWriter(templates.sink),
    values: new FactWriter(values.sink),
    labels: new Labels(),
    references: new ReferenceWriter(),
    places,
  };
  const importMaps: string[] = [];
  const styles = new Set<string>();
  const stylesReader = new MarkupStylesReader();
  /** Those outside templates. Most are written alike, as `<span class="n">` is in a listing, and are read once. */
  const tags: OpeningTag[] = [];
  const tagsByText = new Map<string, OpeningTag>();
  const frameNames = new Set<string | undefined>();
  const targetedLinks: { target: string; href: string }[] = [];
  const scripts = new Map<string, number>();
  const seenAttributes = new Set<string>();
  /** For each open `<template>` and `<noscript>`, whether its content is inert. */
  const inert: boolean[] = [];
  /** For each open element, whether it or one around it asks for a confirmation. */
  const confirming: boolean[] = [];
  let block: { type: string; start: number; text: string } | undefined;
  /** The text since the last tag. The parser hands it over in pieces, cut at each entity. */
  let prose = '';

  const templateAt = (start: number, text: string, length = 0): FactWriter =>
    writers.templates.at(places.within(start, start + length, text));

  /** False if the same opening tag has been read before. */
  function countTag(tag: string, attributes: Record<string, string>): boolean {
    const text = html.slice(parser.startIndex, parser.endIndex + 1);
    const known = tagsByText.get(text);
    if (known?.tag === tag) {
      known.count++;
      return false;
    }
    const opening = { tag, attributes, count: 1 };
    tags.push(opening);
    if (text.startsWith('<') && !PLACED_TAGS.has(tag)) tagsByText.set(text, opening);
    return true;
  }

  function noteElement(tag: string, attributes: Record<string, string>, isInert: boolean): void {
    const start = parser.startIndex;
    if (isInert) {
      const writer = templateAt(start, `<${tag}>`);
      noteTag(writer, tag);
      noteMaking(writer);
      if ('shadowrootmode' in attributes) writer.change('attaches-shadows');
    }
    writers.labels.add('types', tag);
    for (const change of FILLED_TAGS.get(tag) ?? []) templateAt(start, `<${tag}>`).change(change);
    const { target, href } = attributes;
    if (tag === 'iframe' || tag === 'frame') frameNames.add(attributes.name);
    else if (target && href) targetedLinks.push({ target, href });
    for (const [name, value] of Object.entries(attributes)) {
      const written = `${name}="${value}"`;
      if (isInert) noteText(templateAt(start, written), written);
      const key = `${tag} ${written}`;
      if (seenAttributes.has(key)) continue;
      seenAttributes.add(key);
      const code = /^on[a-z]+$/.test(name) ? value : codeInUrl(value);
      if (code) scripts.set(code, start);
      noteAttribute(writers, { tag, name, value, attributes }, start);
    }
  }

  function noteBlock({ type, start, text }: NonNullable<typeof block>): void {
    if (text.trim() === '' || type === 'application/ld+json' || (type === 'textarea' && !text.includes('<'))) return;
    if (type === 'style') styles.add(text);
    // An option without a value has its text for one.
    else if (type === 'option') noteLabel(writers.values, text);
    else if (type === 'importmap') importMaps.push(text);
    else if (JAVASCRIPT_TYPE.test(type)) scripts.set(text, start);
    else {
      // Data may be a visitor's own, so only the name that is found in it is quoted.
      const isData = type.includes('json') || JSON_START.test(text);
      noteTemplate(isData ? writers.templates.at(places.nameOnly(start)) : templateAt(start, text, text.length), text);
      writers.references.addQuotedPaths(text);
    }
  }

  function noteProse(): void {
    if (prose === '') return;
    if (JSON_START.test(prose)) noteText(writers.values.at(places.nameOnly(parser.startIndex)).atIndex(0), prose);
    else writers.labels.add('text', prose);
    prose = '';
  }

  const parser = new Parser({
    onopentag(tag, attributes) {
      noteProse();
      const isInert = inert.includes(true);
      const isInConfirmation = confirming.at(-1) === true || confirmsWithin(attributes);
      confirming.push(isInConfirmation);
      if (!isInert && !countTag(tag, attributes)) return;
      noteHowAddressesAreUsed(writers.references, tag, attributes, isInConfirmation);
      noteElement(tag, attributes, isInert);
      stylesReader.onopentag(tag, attributes);
      if (tag === 'template' || tag === 'noscript') inert.push(!('shadowrootmode' in attributes));
      const type = tag === 'script' ? (attributes.type ?? '').replace(/;.*/, '').trim().toLowerCase() : tag;
      const isBlock = /^(script|style|textarea)$/.test(tag) || (tag === 'option' && !('value' in attributes));
      if (isBlock) block = { type, start: parser.endIndex, text: '' };
    },
    ontext(text) {
      stylesReader.ontext(text);
      if (block) block.text += text;
      else prose += text;
    },
    onclosetag(tag) {
      stylesReader.onclosetag(tag);
      confirming.pop();
      noteProse();
      if (tag === 'template' || tag === 'noscript') inert.pop();
      if (block) noteBlock(block);
      block = undefined;
    },
    oncomment(text) {
      stylesReader.oncomment(text);
      // Conditional comments hold markup for other browsers.
      if (text.startsWith('[if')) noteText(templateAt(parser.startIndex, text, text.length), text);
    },
  });
  parser.end(html);
  noteProse();

  for (const { target, href } of targetedLinks) {
    const path = href.replace(/#.*/s, '');
    if (frameNames.has(target) && TEXT_PATH.test(path)) writers.references.add('textPaths', path);
  }
  return {
    directives: directives.facts,
    templates: templates.facts,
    values: values.facts,
    labels: writers.labels,
    references: writers.references.references,
    scripts: [...scripts].map(([code, offset]) => {
      const { line, column } = places.positionAt(offset);
      // A handler's offset is that of its attribute.
      return { code, line, column: html.startsWith(code, offset) ? column : undefined };
    }),
    importMaps,
    styles,
    nameCounts: countNames(tags),
    styleReferences: () => stylesReader.styles,
  };
}
