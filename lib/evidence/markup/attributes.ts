// What one attribute in a page's markup says of the changes that could come.
import { isScriptUrl } from '../../urls/scheme.ts';
import { type ReferenceWriter, SCRIPT_PATH, STYLESHEET_PATH, TEXT_PATH } from '../addresses/references.ts';
import type { FactWriter, Places } from '../facts.ts';
import { askLibraries } from '../libraries/index.ts';
import type { Attribute } from '../libraries/library.ts';
import { noteCssText } from '../text/css-text.ts';
import { base64PartsOf, bodyOfDataUrl, percentDecoded } from '../text/encodings.ts';
import { describes } from '../text/markup.ts';
import { noteTemplate, noteText, noteValues } from '../text/note-text.ts';
import { noteEditing } from '../text/tags.ts';
import { forEachName, noteAffix, noteWord } from '../text/words.ts';
import { type LabelKind, type Labels, noteLabel } from './labels.ts';

/** The directives of any other framework, such as `wire:click`, `data-bind` and `active-class`. */
const DIRECTIVE = /^(?!xml|xlink)[\w-]+:|^data-bind$|.class|class./;
const REPEATING_DIRECTIVE = /\b(for|each|repeat|if|html|text|swap|bind$)/;
const FETCHING_ATTRIBUTE = /^(data|hx|ng|w3|up)-|include/;
/** The value of any attribute but these and those that describe may be copied into a class by a script. */
const SETTING_ATTRIBUTE = /^(class|style|sizes|content|rel|type|integrity|aria-description)$/;
const KIND_OF_LABEL: Record<string, LabelKind | undefined> = { type: 'types', href: 'addresses', src: 'addresses' };
/** Their values have a purpose of their own, and often read like a tag or a class without being meant as one. */
const NAMING_ATTRIBUTE = /^(id|name|for|role|href|aria-.*|autocomplete|scope|itemprop|slot|part)$/;
/** Tooltip libraries keep their captions here. Taken for a file's name, `Logout` would be a script that we may not request. */
const CAPTION_ATTRIBUTE = /^data-(.+-)?(title|tooltip|tip|placeholder)$/;
const FOLDER = /^(?:https?:\/\/)?[\w@~./:-]*\/$/;
export const JSON_START = /^\s*(\[\s*)?(\{\s*"|%7B%22)/;

export interface MarkupWriters {
  directives: FactWriter;
  templates: FactWriter;
  values: FactWriter;
  labels: Labels;
  references: ReferenceWriter;
  places: Places;
}

function noteAddress(references: ReferenceWriter, { tag, name, value, attributes }: Attribute): void {
  if ((name.startsWith('data-') && !CAPTION_ATTRIBUTE.test(name)) || name === 'value') references.addFileName(value);
  if (/base|root|path|dir|folder|static|assets|public|main/.test(name) && FOLDER.test(value))
    references.add('folders', value);
  if (tag === 'img' && name === 'src' && /\.svg(\?|$)/i.test(value)) references.add('images', value);
  // A custom element that loads lazily would ask for its content by itself, once it comes into view.
  const isLazyContent =
    name === 'src' && tag.includes('-') && attributes.loading === 'lazy' && !/\.\w+(\?|$)/.test(value);
  const mayBeFetched = tag === 'script' || FETCHING_ATTRIBUTE.test(name) || (name === 'src' && tag.includes('-'));
  if (isLazyContent || (mayBeFetched && TEXT_PATH.test(value))) references.add('textPaths', value);
  if (tag !== 'a' && STYLESHEET_PATH.test(value)) references.add('stylesheetPaths', value);
  // What follows a `#` names an export or a shape.
  const path = value.replace(/#.*/s, '');
  // Firefox applies the page's rules to the shapes that it draws from a sprite file.
  if (tag === 'use' && name.endsWith('href') && TEXT_PATH.test(path)) references.add('textPaths', path);
  if (tag !== 'a' && SCRIPT_PATH.test(path)) references.add(tag === 'script' ? 'loadedPaths' : 'scriptPaths', path);
}

function noteValue(writer: FactWriter, { name, value }: Attribute): void {
  if (NAMING_ATTRIBUTE.test(name)) {
    const guesser = writer.weakened('guess');
    return forEachName(value, (word) => {
      noteWord(guesser, 'any', word);
      noteWord(guesser, 'class', word);
    });
  }
  noteValues(writer, value);
  if (value.includes(' ') && name.startsWith('data-')) noteLabel(writer.weakened('guess'), value);
  forEachName(value, (word) => {
    noteWord(writer, 'any', word);
    noteAffix(writer, 'any', word);
    writer.name('tag', word);
  });
}

/** The name of a handler is its event's `type`, and `data-poster` may be turned into `poster`. */
function noteName(writer: FactWriter, name: string): void {
  if (name.startsWith('on')) noteWord(writer, 'any', name);
  else if (name.startsWith('data-')) writer.name('attribute', name.slice('data-'.length), 0, 'guess');
}

/** `start` is the offset of the attribute's element. */
export function noteAttribute(writers: MarkupWriters, attribute: Attribute, start: number): void {
  const { labels, places } = writers;
  const { name, attributes } = attribute;
  const isDescriptive = describes(name) || SETTING_ATTRIBUTE.test(name);
  const isEncoded = JSON_START.test(attribute.value) || /%3C[a-z]/i.test(attribute.value);
  const value = isEncoded ? percentDecoded(attribute.value) : attribute.value;
  // A value may be a token or a visitor's own data, so only the name that is found in it is quoted.
  const [templates, values] = [writers.templates, writers.values].map((writer) =>
    writer.at(places.nameOnly(start, `${name}: `)).atIndex(0),
  ) as [FactWriter, FactWriter];
  noteName(writers.values.at(places.within(start, start, name)), name);
  if (name.startsWith('data-')) labels.add('pieces', name.slice('data-'.length));
  if (/^on[a-z]+$/.test(name) || isScriptUrl(value)) return;
  // A class such as `tone-{{ level }}` is a template in place.
  if (name === 'class') return /\{|<%|\[\[/.test(value) ? noteText(templates, value) : undefined;

  if (/^data:text\/css/i.test(value)) return noteCssText(templates, bodyOfDataUrl(value));

  noteAddress(writers.references, attribute);
  if (isDescriptive) labels.add(KIND_OF_LABEL[name] ?? 'text', value);
  else for (const part of base64PartsOf(value)) noteTemplate(templates, part.text);
  const changes =
    askLibraries((library) => library.directiveOf?.(attribute)) ??
    (DIRECTIVE.test(name) ? (REPEATING_DIRECTIVE.test(name) ? (['reshapes'] as const) : []) : undefined);
  if (changes) {
    const written = `${name.replace(/^(class|ng-attr)[:-]/, '$1 ')}="${value}"`;
    const writer = writers.directives.at(places.within(start, start, written));
    noteTemplate(writer, written);
    for (const change of changes) writer.change(change);
  } else if (name === 'contenteditable' && value !== 'false') noteEditing(templates);
  // SVG can animate a class without any script.
  else if ((/<[a-z]/i.test(value) && name !== 'srcdoc') || attributes.attributename === 'class')
    noteText(templates, value);
  else if (SCRIPT_PATH.test(value)) return;
  else if (!isDescriptive || JSON_START.test(value) || (name === 'href' && value.startsWith('#'))) {
    noteValue(values, { ...attribute, value });
    labels.add('pieces', value.replace(/^#/, ''));
  }
}
