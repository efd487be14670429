// Describes a frame's elements as plain data, for pairing them with those of the other side.
import { attributeOf } from '../../../browser/in-page/dom/attributes.ts';
import { pathOf } from '../../../browser/in-page/dom/element-paths.ts';
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { allAnimations, read, selectEverywhere, shadowRootOf } from '../../../browser/in-page/dom/trees.ts';
import { frameElements } from '../../../browser/in-page/dom/frame-elements.ts';
import { numberOf } from '../../../page/states/in-page/numbering.ts';
import type { TreeElement } from '../pairs/element-tree.ts';
import { settleAnimations } from './computed-styles.ts';
import { assignKeys, hashOf, keyOf } from './element-keys.ts';

const NEVER_DRAWN =
  /^(head|script|link|meta|style|template|noscript|title|base|desc|metadata|source|track|param|next-route-announcer)$/;
const LABELS = ['name', 'type', 'role', 'alt', 'aria-label', 'title', 'placeholder', 'href', 'src', 'd'];
/** They decide what an element shows, and are no style. */
const SHOWN_ATTRIBUTES: Record<string, string[]> = {
  td: ['colspan', 'rowspan'],
  th: ['colspan', 'rowspan'],
  ol: ['start', 'reversed'],
  li: ['value'],
  textarea: ['placeholder', 'rows', 'cols'],
  input: ['placeholder', 'size'],
  select: ['size', 'multiple'],
  progress: ['value', 'max'],
  meter: ['value', 'min', 'max', 'low', 'high', 'optimum'],
  video: ['controls'],
  audio: ['controls'],
  canvas: ['width', 'height'],
  details: ['open'],
};
/** All other attributes of SVG are part of the drawing, unless they are properties too, which are compared as such. */
const NOT_DRAWING =
  /^(class|id|style|role|tabindex|focusable|version|xmlns|xml:|data-|aria-|astro-|on|_ng|ng-|(xlink:)?href$)/;
/** States that no attribute shows. */
const STATES = [
  ':link',
  ':checked',
  ':indeterminate',
  ':focus',
  ':popover-open',
  ':modal',
  ':not(:defined)',
  ':target',
  ':invalid',
];
const LOOK = ['display', 'color', 'background-color', 'font-size', 'font-weight', 'position'];
const MAX_ATTRIBUTE_LENGTH = 200;
const CHILD = '\uFFFC';

export interface SideElement extends TreeElement {
  /** By which the tally and the pictures know it. */
  key: number;
  /** Also its states, under names such as `:checked`. Long values are digests, but for `class` and `style`. */
  attributes: Record<string, string>;
  /** What it shows besides text and style, such as `image` or `value`. */
  shows?: Record<string, string>;
  /** Its text with a mark for each child in the line, if there is one. */
  flow?: string;
  /** How it takes part in a line: its `display` and what becomes of its spaces. */
  layout: string;
  /** It has no box and no text, so it is nothing that could come or go. */
  isMarker?: true;
  /** Its place among `frameElements`. */
  frameNumber?: number;
}

let elements: Element[] = [];

export const sideElements = (): readonly Element[] => elements;

/** For each element of the tree, its number for staging. */
export const sideNumbers = (): number[] => elements.map(numberOf);

export const sidePaths = (indexes: number[]): string[] => indexes.map((index) => pathOf(elements[index] as Element));

const tagOf = (element: Element): string => read(Element, element, 'localName');

const isDrawable = (node: Node): node is Element =>
  isA(Element, node) && !NEVER_DRAWN.test(tagOf(node)) && !(isA(HTMLInputElement, node) && node.type === 'hidden');

function nodesIn(element: Element): Node[] {
  return [...(shadowRootOf(element)?.childNodes ?? []), ...read(Node, element, 'childNodes')];
}

function textsOf(nodes: Node[], style: CSSStyleDeclaration): Pick<SideElement, 'text' | 'flow'> {
  const holdsItems = /flex|grid/.test(style.display);
  const written = nodes
    .map((node) => {
      if (isA(Text, node)) return node.data;
      if (!isDrawable(node)) return '';
      return !holdsItems && getComputedStyle(node).display.startsWith('inline') ? CHILD : '\0';
    })
    .join('');
  const keepsSpaces = style.getPropertyValue('white-space-collapse') !== 'collapse';
  const tidy = (text: string): string => text.replace(/[ \t\n\r\f\0]+/g, ' ').replace(/^ | $/g, '');
  const text = tidy(written.replaceAll(CHILD, ' '));
  const flow = keepsSpaces ? written.replaceAll('\0', '') : tidy(written.replace(/[ \t\n\r\f]*\0[\0 \t\n\r\f]*/g, ''));
  return flow === text ? { text } : { text, flow };
}

function drawingOf(element: SVGElement, attributes: Attr[]): Record<string, string> {
  const drawing = attributes.filter(({ name }) => !NOT_DRAWING.test(name) && !CSS.supports(name, 'inherit'));
  const address = attributeOf(element, 'href') ?? attributeOf(element, 'xlink:href');
  const transform = attributeOf(element, 'transform');
  const place = /^(text|tspan|use|line)$/.test(tagOf(element))
    ? attributes.filter(({ name }) => /^[xy]$/.test(name))
    : [];
  const target = address?.startsWith('#') ? address : URL.parse(address ?? '', element.baseURI)?.href;
  return {
    ...Object.fromEntries(
      [...drawing, ...place].map(({ name, value }) => [name, value.replace(/[\s,]+/g, ' ').trim()]),
    ),
    ...(transform && { 'transform attribute': transform }),
    ...(address && tagOf(element) !== 'a' && { image: `url("${target}")` }),
  };
}

/** The files that an image offers to other screens. */
function candidatesOf(image: HTMLImageElement): string {
  const sources = isA(HTMLPictureElement, image.parentNode) ? [...image.parentNode.querySelectorAll('source')] : [];
  const spelled = (srcset: string): string[] =>
    Array.from(srcset.matchAll(/([^\s,]\S*[^\s,])(?:\s+([\d.]+[wx]))?/g), ([, url = '', size = '']) =>
      `url("${URL.parse(url, image.baseURI)?.href}") ${size}`.trim(),
    );
  return [...sources, { media: '', srcset: image.srcset }]
    .flatMap(({ media, srcset }) => [media, ...spelled(srcset)].filter(Boolean))
    .join(', ');
}

function shownBy(element: Element, attributes: Attr[]): Record<string, string> {
  if (isA(SVGElement, element)) return drawingOf(element, attributes);
  const names = Object.hasOwn(SHOWN_ATTRIBUTES, tagOf(element)) ? SHOWN_ATTRIBUTES[tagOf(element)] : [];
  const shows = Object.fromEntries(
    attributes.flatMap(({ name, value }) => (names?.includes(name) ? [[name, value || name]] : [])),
  );
  if (isA(HTMLImageElement, element)) {
    // One that is not loaded yet has not chosen among its sources.
    const address = element.currentSrc || element.src;
    return {
      image: address && `url("${address}")`,
      srcset: candidatesOf(element),
      ...(element.complete && !element.naturalWidth && { alt: element.alt }),
    };
  }
  if (isA(HTMLInputElement, element)) {
    const { type, checked, value } = element;
    const shown = type === 'password' ? '•'.repeat(value.length) : value;
    return { ...shows, type, ...(/^(checkbox|radio)$/.test(type) ? { checked: `${checked}` } : { value: shown }) };
  }
  if (isA(HTMLSelectElement, element))
    return { ...shows, value: [...element.selectedOptions].map(({ text }) => text).join() };
  if (isA(HTMLMediaElement, element)) {
    const poster = isA(HTMLVideoElement, element) && element.poster;
    return { ...shows, address: element.currentSrc, ...(poster && { image: `url("${poster}")` }) };
  }
  if (isA(HTMLIFrameElement, element) || isA(HTMLEmbedElement, element)) return { address: element.src };
  return isA(HTMLObjectElement, element) ? { address: element.data } : shows;
}

function statesByElement(): Map<Element, [string, string][]> {
  const states = new Map<Element, [string, string][]>();
  const add = (element: Element, name: string, value: string): unknown =>
    states.set(element, [...(states.get(element) ?? []), [name, value]]);
  for (const state of STATES) for (const element of selectEverywhere(state)) add(element, state, '');
  for (const { effect } of allAnimations().filter((each) => !('animationName' in each))) {
    const { target } = effect as KeyframeEffect;
    if (target) add(target, ':animated', `${hashOf(JSON.stringify((effect as KeyframeEffect).getKeyframes()))}`);
  }
  return states;
}

/** Remembers the elements, for the calls that name them by index. Undefined if there are more than `maxCount`. */
export function readSideTree(maxCount: number): SideElement[] | undefined {
  const all = selectEverywhere('*');
  if (all.length > maxCount) return undefined;
  assignKeys(all);
  settleAnimations();
  const [states, frames] = [statesByElement(), new Map(frameElements().map((element, index) => [element, index]))];
  const described: SideElement[] = [];
  const waiting = all.slice(0, 1).map((element) => ({ element, parent: -1 }));
  elements = [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { element, parent } = next;
    const [nodes, style, own] = [
      nodesIn(element),
      getComputedStyle(element),
      [...read(Element, element, 'attributes')],
    ];
    const index = elements.push(element) - 1;
    const children = nodes.filter(isDrawable);
    for (const child of children.reverse()) waiting.push({ element: child, parent: index });
    const short = ({ name, value }: Attr): string =>
      value.length > MAX_ATTRIBUTE_LENGTH && name !== 'class' && name !== 'style' ? `${hashOf(value)}` : value;
    const attributes = Object.fromEntries([
      ...own.map((each): [string, string] => [each.name, short(each)]),
      ...(states.get(element) ?? []),
    ]);
    const [texts, shows] = [textsOf(nodes, style), shownBy(element, own)];
    const isBoxless =
      style.display === 'contents' || (style.display === 'none' && 'hidden' in attributes && children.length === 0);
    // Tools number the ids that they make.
    const id = /^[a-z_-]+$/i.test(attributes.id ?? '') ? attributes.id : '';
    described.push({
      parent,
      tag: tagOf(element),
      ...texts,
      label: [id, ...LABELS.map((name) => attributes[name])].filter(Boolean).join(' '),
      look: hashOf(LOOK.map((name) => style.getPropertyValue(name)).join()),
      layout: `${style.display} ${style.getPropertyValue('white-space-collapse')}`,
      key: keyOf(element),
      attributes,
      ...(Object.keys(shows).length > 0 && { shows }),
      ...(isBoxless && !texts.text && { isMarker: true }),
      frameNumber: frames.get(element),
    });
  }
  return described;
}
