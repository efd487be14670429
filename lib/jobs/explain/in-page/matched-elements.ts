// Describes the matches of the `-s` selectors, each with a key that it keeps over views and steps.
import { attributeOf } from '../../../browser/in-page/dom/attributes.ts';
import { layoutParentOf } from '../../../browser/in-page/dom/geometry.ts';
import { isShadowRoot, read, selectEverywhere, type Tree } from '../../../browser/in-page/dom/trees.ts';
import { treesAt } from '../../../page/cascades/in-page/stylesheet-copies.ts';
import { currentMatches } from '../../../page/gather/in-page/matches.ts';
import { numberOf } from '../../../page/states/in-page/numbering.ts';

export interface Match {
  /** Its number, from `numberElements`. */
  element: number;
  /** Its place in the tree when it was first seen, which another load of the page gives it too. */
  key: string;
  selectorIndex: number;
  treeIndex: number;
  tag: string;
  /** Its id and classes, by which a script may know it. */
  names: string[];
  parentNames: string[];
  /** Its `style` attribute, if that is in force. */
  style: string;
  /** Whether the `style` attribute of a child says `inherit`. */
  hasHeir: boolean;
}

const keys = new WeakMap<Element, string>();
const holders = new Map<string, WeakRef<Element>>();

/** Gives the places of elements, counting each parent's children once. */
function placeFinder(): (element: Element) => string {
  const places = new Map<Node, string>();
  return function placeOf(element): string {
    const parent = read(Node, element, 'parentNode');
    if (!parent || places.has(element)) return places.get(element) ?? '';
    const holder = isShadowRoot(parent) ? parent.host : read(Node, element, 'parentElement');
    const above = (holder ? placeOf(holder) : '') + (isShadowRoot(parent) ? '>' : '');
    const counts = new Map<string, number>();
    for (const child of read(Node, parent, 'childNodes')) {
      if (read(Node, child, 'nodeType') !== Node.ELEMENT_NODE) continue;
      const name = read(Node, child, 'nodeName');
      counts.set(name, (counts.get(name) ?? 0) + 1);
      places.set(child, `${above}/${name}:${counts.get(name)}`);
    }
    return places.get(element) ?? '';
  };
}

/** A new element takes over the key of one that it has replaced, and not of one that it has pushed aside. */
function keyOf(element: Element, placeOf: (element: Element) => string): string {
  let key = keys.get(element);
  if (key !== undefined) return key;
  const isHeld = (holder: Element | undefined): boolean => !!holder && read(Node, holder, 'isConnected');
  for (key = placeOf(element); isHeld(holders.get(key)?.deref());) key += '+';
  keys.set(element, key);
  holders.set(key, new WeakRef(element));
  return key;
}

/** A Content Security Policy leaves the attribute there, and the element without its styles. */
function styleOf(element: Element): string {
  const type = [HTMLElement, SVGElement, MathMLElement].find((each) => element instanceof each);
  const style = type && (Reflect.get(type.prototype, 'style', element) as CSSStyleDeclaration);
  return style?.length === 0 ? '' : (attributeOf(element, 'style') ?? '');
}

const namesOf = (element: Element | null): string[] =>
  element ? [attributeOf(element, 'id') ?? '', ...read(Element, element, 'classList')].filter(Boolean) : [];

export const matchCount = (): number => currentMatches().flat().length;

/** The elements must have been numbered, and the owners of the stylesheets found. */
export function describeMatches(maxCount: number): Match[] {
  const placeOf = placeFinder();
  const treeIndexes = new Map(treesAt(undefined).map((tree, index) => [tree, index]));
  const withHeirs = new Set(selectEverywhere('[style*="inherit" i]').map(layoutParentOf));
  let count = 0;
  return currentMatches().flatMap((elements, selectorIndex) =>
    elements
      .filter((element) => numberOf(element) >= 0 && count++ < maxCount)
      .map((element) => ({
        element: numberOf(element),
        key: keyOf(element, placeOf),
        selectorIndex,
        treeIndex: treeIndexes.get(Node.prototype.getRootNode.call(element) as Tree) ?? 0,
        tag: read(Element, element, 'localName'),
        names: namesOf(element),
        parentNames: namesOf(layoutParentOf(element)),
        style: styleOf(element),
        hasHeir: withHeirs.has(element),
      })),
  );
}
