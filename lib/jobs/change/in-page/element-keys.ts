// Numbers that name an element by its place, so that it counts once though the page is loaded at several sizes.
import { isShadowRoot, read } from '../../../browser/in-page/dom/trees.ts';

const keys = new WeakMap<Element, number>();
const elementsByKey = new Map<number, Element>();

/** Two 32-bit multiplicative hashes, joined into a safe integer. */
export function hashOf(text: string): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    high = Math.imul(high ^ text.charCodeAt(index), 0x01000193);
    low = Math.imul((low ^ (low >>> 15)) + text.charCodeAt(index), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** `elements` has each parent before its children. An element keeps its key when a step moves it. */
export function assignKeys(elements: Element[]): void {
  const countsByPlace = new Map<string, number>();
  for (const element of elements) {
    const parent = read(Node, element, 'parentNode');
    const above = isShadowRoot(parent) ? `${keys.get(parent.host)}#` : keys.get(parent as Element);
    const place = `${above ?? location.pathname} ${read(Element, element, 'localName')}`;
    const count = (countsByPlace.get(place) ?? 0) + 1;
    countsByPlace.set(place, count);
    if (keys.has(element)) continue;
    let key = hashOf(`${place} ${count}`);
    while (elementsByKey.has(key)) key = hashOf(`${key}`);
    keys.set(element, key);
    elementsByKey.set(key, element);
  }
}

export const keyOf = (element: Element): number => keys.get(element) ?? 0;

export const elementsWithKeys = (wanted: number[]): Element[] => wanted.flatMap((key) => elementsByKey.get(key) ?? []);
