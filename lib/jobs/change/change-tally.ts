// Adds up a page's differences over its states, steps and viewports, so that each element counts once.
import {
  byImportance,
  type ChangedElement,
  type ChangedProperty,
  keyOfProperty,
  MAX_ELEMENTS_OF_PAGE,
  type PageChange,
} from '../../contracts/results/change.ts';
import type { FrameComparison } from './in-page/style-differences.ts';

/** @limit changes Listed values of a page: {MAX_PROPERTIES}. */
const MAX_PROPERTIES = 100;

/** An element that only one side of a comparison has. Only the first of each kind have a `path`. */
export interface OneSidedElement extends Partial<Pick<ChangedElement, 'path' | 'text'>> {
  kind: 'added' | 'removed';
  /** The same in each view and after each step. */
  id: string;
}

export interface ChangeTally {
  /**
   * Returns the keys of the elements that show something new in this state: those that a rule sets it on, if there
   * are any. `frameIndex` tells the frames of a page apart.
   */
  add(state: string, frameIndex: number, comparison: FrameComparison): number[];
  /** Returns those that are new. */
  addOneSided(state: string, found: OneSidedElement[]): OneSidedElement[];
  sum(): Omit<PageChange, 'screenshots'> & { examples: Map<ChangedProperty, string> };
}

export function createChangeTally(): ChangeTally {
  const [changed, direct] = [new Set<string>(), new Set<string>()];
  /** For each change of a value, the elements that it was seen on in any state. */
  const seen = new Map<string, Set<string>>();
  const properties = new Map<string, ChangedProperty>();
  const elements: ChangedElement[] = [];
  const examples = new Map<ChangedProperty, string>();
  const oneSided = { added: new Set<string>(), removed: new Set<string>() };
  const oneSidedElements: ChangedElement[] = [];

  return {
    add(state, frameIndex, { changedKeys, directKeys, differences, paths = [] }) {
      const addAll = (known: Set<string>, keys: number[]): number[] =>
        keys.filter((key) => known.size < known.add(`${frameIndex} ${key}`).size);
      const newlyChanged = addAll(changed, changedKeys);
      const unlisted = new Set(newlyChanged);
      for (const [key, path] of paths) {
        if (unlisted.has(key) && elements.length < MAX_ELEMENTS_OF_PAGE)
          elements.push({ kind: 'changed', path, ...(state && { state }) });
      }
      const newlySet = new Set(addAll(direct, directKeys));
      for (const { elementKeys, example, selector, ...values } of differences) {
        const id = [values.name, values.before, values.after].join('\0');
        const known = seen.get(id) ?? new Set();
        seen.set(id, known);
        const fresh = addAll(known, elementKeys);
        if (fresh.length === 0) continue;
        const place = keyOfProperty({ ...values, selector, state });
        const property = properties.get(place) ?? {
          ...values,
          elementCount: 0,
          ...(selector && { selector }),
          ...(state && { state }),
        };
        properties.set(place, property);
        if (!examples.has(property)) examples.set(property, example);
        property.elementCount += fresh.length;
        if (selector) for (const key of fresh) newlySet.add(key);
      }
      return newlySet.size > 0 ? [...newlySet] : newlyChanged;
    },
    addOneSided: (state, found) =>
      found.filter(({ kind, id, path, text }) => {
        const known = oneSided[kind];
        if (known.size === known.add(id).size) return false;
        if (path !== undefined && known.size <= MAX_ELEMENTS_OF_PAGE)
          oneSidedElements.push({ kind, path, ...(text && { text }), ...(state && { state }) });
        return true;
      }),
    sum: () => ({
      elementCount: changed.size,
      followerCount: changed.size - direct.size,
      properties: [...properties.values()].sort(byImportance).slice(0, MAX_PROPERTIES),
      ...(oneSidedElements.length > 0 && { addedCount: oneSided.added.size, removedCount: oneSided.removed.size }),
      elements: [...elements, ...oneSidedElements],
      examples,
    }),
  };
}
