// What one attribute in a page's markup says of the changes that could come.
import { type Clues, type LabelKind, type Locate, note } from './clues.ts';
import { type Labels, noteLabel } from './labels.ts';
import { noteFileName, type References, SCRIPT_PATH, TEXT_PATH } from './references.ts';
import { noteEditing } from './tags.ts';
import { forEachName, noteCodeAsText, noteStem, noteText, noteWord } from './words.ts';

const FRAMEWORK_ATTRIBUTE = /^[:@#[(*_]|^(?!xml|xlink)[\w-]+:|^(data-)?(v|x|ng|hx)-|^data-bind$|.class|class./;
const REPEATING_ATTRIBUTE = /\b(for|each|repeat|if|html|text|swap|bind$)/;
const FETCHING_ATTRIBUTE = /^(data|hx|ng|w3|up)-|include/;
/** Their values are prose, addresses or drawings. Any other value may be copied into a class by a script. */
const DESCRIPTIVE_ATTRIBUTE =
  /^(class|style|href|src|srcset|sizes|alt|title|placeholder|content|rel|type|integrity|d|points|aria-(label|description))$/;
const KIND_OF_LABEL: Record<string, LabelKind | undefined> = { type: 'types', href: 'addresses', src: 'addresses' };
/** Their values often read like a tag, and are not meant as one. */
const NAMING_ATTRIBUTE = /^(id|name|for|role|href|aria-.*|autocomplete|scope|itemprop|slot|part)$/;
export const JSON_START = /^\s*(\[\s*)?(\{\s*"|%7B%22)/;

export interface AttributeReading {
  frameworkAttributes: Clues;
  templates: Clues;
  attributeValues: Clues;
  labels: Labels;
  references: References;
}

interface Attribute {
  tag: string;
  name: string;
  value: string;
  /** All those of its element. */
  attributes: Record<string, string>;
}

function noteAddress(references: References, { tag, name, value, attributes }: Attribute): void {
  if (name.startsWith('data-') || name === 'value') noteFileName(references, value);
  // A custom element that loads lazily would ask for its content by itself, once it comes into view.
  const isLazyContent =
    name === 'src' && tag.includes('-') && attributes.loading === 'lazy' && !/\.\w+(\?|$)/.test(value);
  const mayBeFetched = tag === 'script' || FETCHING_ATTRIBUTE.test(name) || (name === 'src' && tag.includes('-'));
  if (isLazyContent || (mayBeFetched && TEXT_PATH.test(value))) references.textPaths.add(value);
  // What follows a `#` names an export.
  const path = value.replace(/#.*/s, '');
  if (tag !== 'a' && SCRIPT_PATH.test(path))
    (tag === 'script' ? references.loadedPaths : references.scriptPaths).add(path);
}

/** Such a value may be a token or a visitor's own data, so only the word itself is ever quoted. */
function noteValue(clues: Clues, { name, value }: Attribute, locate: Locate): void {
  const mayBeTag = !NAMING_ATTRIBUTE.test(name);
  noteStem(clues, value);
  if (value.includes(' ') && name.startsWith('data-')) noteLabel(clues, value);
  forEachName(value.replace(/%[\da-f]{2}/gi, JSON_START.test(value) ? ' ' : '$&'), (word) => {
    const quoting: Locate = () => ({ ...locate(0), text: `${name}: ${word}` });
    noteWord(clues, word, quoting);
    if (mayBeTag) note(clues.tags, word.toLowerCase(), quoting);
  });
}

/** The name of a handler is its event's `type`, and `data-poster` may be turned into `poster`. */
function noteName(clues: Clues, name: string, locate: Locate): void {
  const quoting: Locate = () => ({ ...locate(0), text: name });
  if (name.startsWith('on')) noteWord(clues, name, quoting);
  else if (name.startsWith('data-')) note(clues.attributes, name.slice('data-'.length), quoting);
}

export function noteAttribute(reading: AttributeReading, attribute: Attribute, locate: Locate): void {
  const { frameworkAttributes, templates, attributeValues } = reading;
  const { name, value, attributes } = attribute;
  noteName(attributeValues, name, locate);
  if (/^on[a-z]+$/.test(name) || /^\s*javascript:/i.test(value)) return;
  // A class such as `tone-{{ level }}` is a template in place.
  if (name === 'class') return /\{|<%|\[\[/.test(value) ? noteText(templates, value, locate) : undefined;

  noteAddress(reading.references, attribute);
  const isDescriptive = DESCRIPTIVE_ATTRIBUTE.test(name);
  if (isDescriptive) reading.labels.add(KIND_OF_LABEL[name] ?? 'text', value);
  if (FRAMEWORK_ATTRIBUTE.test(name)) {
    noteCodeAsText(frameworkAttributes, `${name.replace(/^(class|ng-attr)[:-]/, '$1 ')}="${value}"`, locate);
    if (REPEATING_ATTRIBUTE.test(name)) note(frameworkAttributes.abilities, 'reshapes', locate);
  } else if (name === 'contenteditable' && value !== 'false') noteEditing(templates, locate);
  else if (/<[a-z]/i.test(value) && name !== 'srcdoc') noteText(templates, value, locate);
  // SVG can animate a class without any script.
  else if (attributes.attributename === 'class') noteText(templates, value, locate);
  else if (SCRIPT_PATH.test(value)) return;
  else if (!isDescriptive || JSON_START.test(value) || (name === 'href' && value.startsWith('#'))) {
    noteValue(attributeValues, attribute, locate);
    reading.labels.add('pieces', value.replace(/^#/, ''));
  }
}
