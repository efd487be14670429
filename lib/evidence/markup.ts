// Finds in HTML what could come to life later: scripts, handlers, framework attributes and templates.
import { Parser } from 'htmlparser2';
import { positionFinder } from '../css/positions.ts';
import type { NameKind } from '../css/relax.ts';
import { Clues, type Locate, locatorFor, note } from './clues.ts';
import { noteTagsMadeBy } from './dom-calls.ts';
import { noteFileName, References, SCRIPT_PATH, TEXT_PATH } from './references.ts';
import { forEachName, noteCodeAsText, noteMaking, noteStem, noteTag, noteText, noteWord } from './words.ts';

const JAVASCRIPT_TYPE = /^$|^module$|script$|babel|jsx/;
const FRAMEWORK_ATTRIBUTE = /^[:@#[(*_]|^(?!xml|xlink)[\w-]+:|^(data-)?(v|x|ng|hx)-|^data-bind$|.class|class./;
const REPEATING_ATTRIBUTE = /\b(for|each|repeat|if|html|text|swap|bind$)/;
const FETCHING_ATTRIBUTE = /^(data|hx|ng|w3|up)-|include/;
const LONGEST_LABEL = 40;
/** Their values are prose, addresses or drawings. Any other value may be copied into a class by a script. */
const DESCRIPTIVE_ATTRIBUTE =
  /^(class|style|href|src|srcset|sizes|alt|title|placeholder|content|rel|type|integrity|d|points|aria-(label|description))$/;

export interface MarkupReading {
  /** Inline scripts and event handlers, each once. */
  scripts: { code: string; line: number }[];
  frameworkAttributes: Clues;
  templates: Clues;
  attributeValues: Clues;
  /** Short texts and descriptions, which become classes only if a script is seen to copy them. */
  labels: Set<string>;
  references: References;
  importMaps: string[];
  /** How many elements outside templates have each name, by `nameKey`. */
  nameCounts: Map<string, number>;
}

export const nameKey = (kind: NameKind, name: string): string => `${kind} ${name.toLowerCase()}`;

function noteLabel({ labels }: MarkupReading, text: string): void {
  const label = text.trim();
  if (label.length <= LONGEST_LABEL) labels.add(label);
}

function noteAttribute(reading: MarkupReading, tag: string, name: string, value: string, locate: Locate): void {
  if (TEXT_PATH.test(value) && (tag === 'script' || FETCHING_ATTRIBUTE.test(name)))
    reading.references.textPaths.add(value);
  if (name.startsWith('data-') || name === 'value') noteFileName(reading.references, value);
  if (DESCRIPTIVE_ATTRIBUTE.test(name) && name !== 'class') noteLabel(reading, value);
  if (FRAMEWORK_ATTRIBUTE.test(name)) {
    noteCodeAsText(reading.frameworkAttributes, `${name.replace(/^(class|ng-attr)[:-]/, '$1 ')}="${value}"`, locate);
    if (REPEATING_ATTRIBUTE.test(name)) note(reading.frameworkAttributes.abilities, 'reshapes', locate);
  } else if (name === 'contenteditable') noteTagsMadeBy(reading.templates, 'contentEditable', locate);
  else if (/<[a-z]/i.test(value) && name !== 'srcdoc') noteText(reading.templates, value, locate);
  else if (SCRIPT_PATH.test(value) && tag !== 'a') reading.references.scriptPaths.add(value);
  else if (!DESCRIPTIVE_ATTRIBUTE.test(name) || (name === 'href' && value.startsWith('#'))) {
    noteStem(reading.attributeValues, value);
    // Such a value may be a token or a visitor's own data, so only the word itself is ever quoted.
    forEachName(value, (word) =>
      noteWord(reading.attributeValues, word, () => ({ ...locate(0), text: `${name}: ${word}` })),
    );
  }
}

export function readMarkup(html: string): MarkupReading {
  const reading: MarkupReading = {
    scripts: [],
    frameworkAttributes: new Clues(),
    templates: new Clues(),
    attributeValues: new Clues(),
    labels: new Set(),
    references: new References(),
    importMaps: [],
    nameCounts: new Map(),
  };
  const locator = locatorFor(html);
  const scripts = new Map<string, number>();
  const seenAttributes = new Set<string>();
  /** For each open `<template>` and `<noscript>`, whether its content is inert. */
  const inert: boolean[] = [];
  let block: { type: string; start: number; text: string } | undefined;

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
    for (const [name, value] of Object.entries(attributes)) {
      const written = `${name}="${value}"`;
      if (isInert) noteText(reading.templates, written, locate(written));
      else {
        count('attribute', name);
        if (name === 'id') count('id', value);
        if (name === 'class') for (const each of value.split(/\s+/)) count('class', each);
      }
      if (seenAttributes.has(written)) continue;
      seenAttributes.add(written);
      if (/^on[a-z]+$/.test(name) || /^\s*javascript:/i.test(value)) scripts.set(value, parser.startIndex);
      // A class such as `tone-{{ level }}` is a template in place.
      else if (name === 'class' && /\{|<%|\[\[/.test(value)) noteText(reading.templates, value, locate(written));
      else noteAttribute(reading, tag, name, value, locate(written));
    }
  }

  function noteBlock({ type, start, text }: NonNullable<typeof block>): void {
    if (text.trim() === '' || type === 'application/ld+json' || (type === 'textarea' && !text.includes('<'))) return;
    if (type === 'importmap') reading.importMaps.push(text);
    else if (JAVASCRIPT_TYPE.test(type)) scripts.set(text, start);
    else noteCodeAsText(reading.templates, text, locator(start, text));
  }

  const parser = new Parser({
    onopentag(tag, attributes) {
      noteElement(tag, attributes);
      if (tag === 'template' || tag === 'noscript') inert.push(!('shadowrootmode' in attributes));
      const type = tag === 'script' ? (attributes.type ?? '').replace(/;.*/, '').trim().toLowerCase() : tag;
      if (tag === 'script' || tag === 'textarea') block = { type, start: parser.endIndex, text: '' };
    },
    ontext(text) {
      if (block) block.text += text;
      else noteLabel(reading, text);
    },
    onclosetag(tag) {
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

  const positionOf = positionFinder(scripts.size > 0 ? html : '');
  reading.scripts = [...scripts].map(([code, offset]) => ({ code, line: positionOf(offset).line }));
  return reading;
}

/** The names that a script could make of a page's labels. A label may be a visitor's own data, and is not quoted. */
export function labelClues({ labels }: MarkupReading): Clues {
  const clues = new Clues();
  for (const label of labels) {
    for (const name of [...label.split(/\s+/), ...['', '-', '_'].map((joint) => label.replace(/\s+/g, joint))]) {
      noteWord(clues, name, () => ({ line: 1, text: '(text that a script makes into a class)' }));
    }
  }
  return clues;
}
