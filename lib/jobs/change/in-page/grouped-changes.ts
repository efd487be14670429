// Groups the changed values of a frame, and puts each down to the edit that causes it.
import type { Cause } from '../../../contracts/results/change.ts';
import { pathOf } from '../../../browser/in-page/dom/element-paths.ts';
import { read } from '../../../browser/in-page/dom/trees.ts';
import { causeFinder } from './causes.ts';
import { AFTER_LAYOUT, type ValueChange } from './computed-styles.ts';
import { elementsWithKeys, keyOf } from './element-keys.ts';
import type { LiveRule } from './watched-rules.ts';

/** Distinct changes of a value: those that a watched rule sets, and those that only follow. */
const [MAX_SET_DIFFERENCES, MAX_FOLLOWING_DIFFERENCES] = [500, 50];
/** A path takes long to work out among thousands of siblings, and only the first are printed. */
const MAX_PATHS = 10;
const MAX_LISTED_ELEMENTS = 100;
const MAX_VALUE_LENGTH = 200;

export interface Difference {
  name: string;
  before: string;
  after: string;
  /** Of the rule that causes it, unless it only follows. */
  selector?: string;
  cause?: Cause;
  /** A short path to the first of the elements. */
  example: string;
  elementKeys: number[];
}

export interface GroupedChanges {
  /** All changed elements, and those of them that a watched rule sets a changed value on. */
  changedKeys: number[];
  directKeys: number[];
  differences: Difference[];
  /** A short path to each of the first changed elements, those that a rule sets a value on first. */
  paths?: [key: number, path: string][];
}

/** Long values, such as data URLs, are cut down to where they start to differ. */
function clipped(before: string, after: string): { before: string; after: string } {
  let sharedLength = 0;
  while (sharedLength < before.length && before[sharedLength] === after[sharedLength]) sharedLength++;
  const start = sharedLength > MAX_VALUE_LENGTH / 2 ? sharedLength - MAX_VALUE_LENGTH / 4 : 0;
  const clip = (value: string): string =>
    `${start > 0 ? '…' : ''}${value.slice(start, start + MAX_VALUE_LENGTH)}${value.length > start + MAX_VALUE_LENGTH ? '…' : ''}`;
  return { before: clip(before), after: clip(after) };
}

let knownPaths = new WeakMap<Element, string>();

/** A path has the classes of the state in which it was first asked for, which another try may not stage. */
export function forgetPaths(): void {
  knownPaths = new WeakMap();
}

function pathsOf(keys: number[]): [key: number, path: string][] {
  return elementsWithKeys(keys.slice(0, MAX_LISTED_ELEMENTS)).map((element) => {
    const path = knownPaths.get(element) ?? pathOf(element);
    knownPaths.set(element, path);
    return [keyOf(element), path];
  });
}

export function grouped(changes: ValueChange[], rulesOn: Map<Element, Set<LiveRule>>): GroupedChanges {
  const [changed, direct] = [new Set<number>(), new Set<number>()];
  const [set, following] = [new Map<string, Difference>(), new Map<string, Difference>()];
  let findCause: ReturnType<typeof causeFinder> | undefined;
  for (const { element, pseudoElement, name, before, after, selector: known, cause: knownCause } of changes) {
    const sets = (rule: LiveRule): boolean =>
      rule.pseudoElement === pseudoElement && (rule.longhands.has(name) || rule.properties.includes('all'));
    const found = (findCause ??= causeFinder())(element, pseudoElement, known ?? name);
    const { selector = known, cause = knownCause } = found ?? {};
    // A pseudo-element's sizes can be read only after layout, so they count only where a rule sets them.
    if (!selector && pseudoElement && AFTER_LAYOUT.test(name) && ![...(rulesOn.get(element) ?? [])].some(sets))
      continue;
    const key = keyOf(element);
    changed.add(key);
    if (selector) direct.add(key);
    const [kept, maxCount] = selector ? [set, MAX_SET_DIFFERENCES] : [following, MAX_FOLLOWING_DIFFERENCES];
    const id = [selector, cause?.line, cause?.column, cause?.through, name, before, after].join('\0');
    if (kept.get(id)?.elementKeys.push(key) || kept.size >= maxCount) continue;
    kept.set(id, {
      name,
      ...clipped(before, after),
      selector,
      ...(cause && { cause }),
      example:
        (set.size + following.size < MAX_PATHS ? pathOf(element) : read(Element, element, 'localName')) + pseudoElement,
      elementKeys: [key],
    });
  }
  return {
    changedKeys: [...changed],
    directKeys: [...direct],
    differences: [...set.values(), ...following.values()],
    paths: pathsOf([...new Set([...direct, ...changed])]),
  };
}
