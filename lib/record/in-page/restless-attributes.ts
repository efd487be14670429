// An attribute that takes ever new values on one element is a counter or a ticker, whatever its values look like.
import type { StoredElement } from '../../contracts/recording.ts';
import { attributeLikeness } from '../newness/likeness.ts';
import { attributeOf, tagOf } from './dom.ts';

const MAX_VALUES = 12;
const valuesSeen = new WeakMap<Element, Map<string, Set<string>>>();

export function noteAttributeChange(element: Element, name: string): void {
  const byName = valuesSeen.get(element) ?? new Map<string, Set<string>>();
  const values = byName.get(name) ?? new Set();
  valuesSeen.set(element, byName.set(name, values));
  if (values.size > MAX_VALUES || name === 'style') return;
  const value = attributeOf(element, name) ?? '';
  if (name !== 'class') values.add(attributeLikeness(tagOf(element), name, value));
  else for (const numbered of value.match(/\S*[-_]\d+(?!\S)/g) ?? []) values.add(numbered);
}

export const hasChangedAttributes = (node: Element): boolean => valuesSeen.has(node);

/** The element without what is restless in it: the numbers that its classes end in, and other attributes' values. */
export function steadied(node: Element, element: StoredElement): StoredElement {
  const byName = valuesSeen.get(node);
  if (!byName) return element;
  const attributes = element.attributes?.map(([name, value]): [string, string] => {
    if ((byName.get(name)?.size ?? 0) <= MAX_VALUES) return [name, value];
    return [name, name === 'class' ? value.replace(/[-_]\d+(?!\S)/g, '') : '#'];
  });
  return { ...element, attributes };
}
