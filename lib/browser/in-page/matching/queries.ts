// Puts queries to the browser's own selector engine.
import type { Query } from '../../../css/query.ts';
import { attributeOf, classesIn } from '../dom/attributes.ts';
import { classIndexes } from './class-index.ts';
import { isA } from '../dom/node-types.ts';
import { type Place, placesAt } from './stylesheets.ts';
import { copyMatcher } from './svg-copies.ts';
import { isShadowRoot, selectAll, shadowRootOf, type Tree } from '../dom/trees.ts';

/** Sorting the elements by class pays only over many queries. */
const MIN_INDEXED_QUERIES = 50;
/** Testing an element from a script takes many times as long as the browser's own search takes for one. */
const MAX_CANDIDATE_SHARE = 0.1;

/** The elements of a tree that may have a class, or undefined if all must be looked at. */
type Candidates = (tree: Tree, lowerCaseClass: string | undefined) => Element[] | undefined;

/** The queries about one stylesheet, and where it applies. An entry's queries belong to one selector. */
export interface Batch {
  places: number[] | null;
  entries: Query[][];
}

const matches = (element: Element, selector: string): boolean => Element.prototype.matches.call(element, selector);

function candidatesByClass(): Candidates {
  const indexOf = classIndexes();
  return (tree, name) => {
    if (name === undefined) return undefined;
    const { byLowerCaseName, elementCount } = indexOf(tree);
    const own = byLowerCaseName.get(name) ?? [];
    const count = own.reduce((sum, { elements }) => sum + elements.length, 0);
    return count > elementCount * MAX_CANDIDATE_SHARE ? undefined : own.flatMap(({ elements }) => elements);
  };
}

/** A host is no part of its shadow tree, but it is the only parent that the tree's top elements have. */
function hostMatches(tree: Tree, selector: string): tree is ShadowRoot {
  if (!isShadowRoot(tree) || !/:host/i.test(selector)) return false;
  if (tree.firstElementChild) return matches(tree.firstElementChild, `${selector}  > *`);
  const bare = /^:host(?:\((.*)\))?$/i.exec(selector);
  return bare !== null && matches(tree.host, bare[1] ?? '*');
}

function selectIn(tree: Tree, selector: string, candidates?: Element[]): Element[] {
  const found = candidates?.filter((element) => matches(element, selector)) ?? [...selectAll(tree, selector)];
  return hostMatches(tree, selector) ? [tree.host, ...found] : found;
}

/** The root itself and what is below it, where `:scope` is the root. */
function selectFrom(root: Element | Tree, tree: Tree, selector: string): Element[] {
  if (isA(Element, root) && !(isShadowRoot(tree) && root === tree.host)) {
    return [...(matches(root, selector) ? [root] : []), ...Element.prototype.querySelectorAll.call(root, selector)];
  }
  return selectIn(tree, selector.replaceAll(':scope', isShadowRoot(tree) ? ':host' : ':root'));
}

function selectInScopes({ tree, parent }: Place, { selector, scopes = [] }: Query): Element[] {
  let regions: { root: Element | Tree; limits: Set<Node> }[] = [{ root: tree, limits: new Set() }];
  const inRegion = ({ root, limits }: (typeof regions)[number], selectors: string[]): Element[] =>
    selectors
      .flatMap((each) => selectFrom(root, tree, each))
      .filter((element) => {
        let node: Node | null = element;
        while (node && !limits.has(node)) node = Reflect.get(Node.prototype, 'parentNode', node);
        return node === null;
      });
  for (const { start, end } of scopes) {
    regions = regions.flatMap((outer) =>
      (start ? inRegion(outer, start) : [parent]).map((root) => ({
        root,
        limits: new Set([...outer.limits, ...end.flatMap((limit) => selectFrom(root, tree, limit))]),
      })),
    );
  }
  return regions.flatMap((region) => inRegion(region, [selector]));
}

/** The parts of a host, each with the names that it has outside. */
function partsOf(host: Element): [Element, string[]][] {
  const root = shadowRootOf(host);
  return [...(root ? selectAll(root, '[part], [exportparts]') : [])].flatMap((element) => {
    const mappings = (attributeOf(element, 'exportparts')?.split(',') ?? []).map((pair) =>
      pair.split(':').map((name) => name.trim()),
    );
    const exported = (mappings.length > 0 ? partsOf(element) : []).map(([inner, names]): [Element, string[]] => [
      inner,
      mappings.flatMap(([from = '', to = from]) => (names.includes(from) ? [to] : [])),
    ]);
    return [[element, classesIn(attributeOf(element, 'part'))], ...exported];
  });
}

function select(place: Place, query: Query, candidates?: Candidates): Element[] {
  const { selector, subjectClass, slotted, part, scopes } = query;
  const among = candidates?.(place.tree, subjectClass);
  const found = scopes ? selectInScopes(place, query) : selectIn(place.tree, selector, among);
  if (slotted !== undefined) {
    return found
      .flatMap((slot) => (isA(HTMLSlotElement, slot) ? slot.assignedElements({ flatten: true }) : []))
      .filter((element) => matches(element, slotted));
  }
  if (!part) return found;
  return found
    .flatMap(partsOf)
    .flatMap(([element, names]) => (part.every((name) => names.includes(name)) ? [element] : []));
}

/** The elements that match any of the queries, each once. */
export function selectAny(places: Place[], queries: Query[], candidates?: Candidates): Element[] {
  return [...new Set(places.flatMap((place) => queries.flatMap((query) => select(place, query, candidates))))];
}

/** Most queries are a selector and no more, whose matches the browser counts without handing each one over. */
function countAny(places: Place[], queries: Query[], candidates?: Candidates): number {
  const [query] = queries;
  const isPlain = queries.length === 1 && query && !query.scopes && !query.part && query.slotted === undefined;
  if (!isPlain || places.some(({ tree }) => isShadowRoot(tree))) return selectAny(places, queries, candidates).length;
  const { selector, subjectClass } = query;
  return places.reduce((sum, { tree }) => {
    const among = candidates?.(tree, subjectClass);
    return sum + (among?.filter((element) => matches(element, selector)) ?? selectAll(tree, selector)).length;
  }, 0);
}

/** Null stands for an entry that the browser could not read. */
function answerEach<Answer>(
  batches: Batch[],
  answer: (queries: Query[], find: (queries: Query[]) => number, trees: Tree[]) => Answer,
): (Answer | null)[][] {
  const isMany = batches.reduce((sum, { entries }) => sum + entries.length, 0) >= MIN_INDEXED_QUERIES;
  const candidates = isMany ? candidatesByClass() : undefined;
  return batches.map(({ places: indexes, entries }) => {
    const places = placesAt(indexes);
    const onePerTree = [...new Map(places.map((place) => [place.tree, place])).values()];
    const trees = onePerTree.map(({ tree }) => tree);
    const counts = new Map<string, number>();
    const find = (queries: Query[]): number => {
      const key = JSON.stringify(queries);
      const where = queries.some(({ scopes }) => scopes) ? places : onePerTree;
      const count = counts.get(key) ?? countAny(where, queries, candidates);
      counts.set(key, count);
      return count;
    };
    return entries.map((queries) => {
      try {
        return answer(queries, find, trees);
      } catch {
        return null;
      }
    });
  });
}

/** For each entry, how many elements match any of its queries. */
export function countMatches(batches: Batch[]): (number | null)[][] {
  return answerEach(batches, (queries, find) => find(queries));
}

/** For each entry, whether every one of its queries matches something, if only in a copy that `<use>` draws. */
export function allMatch(batches: Batch[]): (boolean | null)[][] {
  const matchesCopy = copyMatcher();
  return answerEach(batches, (queries, find, trees) =>
    queries.every((query) => find([query]) > 0 || trees.some((tree) => matchesCopy(tree, query.selector))),
  );
}

/** The selectors that this browser cannot read. */
export function invalidSelectors(selectors: string[]): string[] {
  const nothing = new DocumentFragment();
  return selectors.filter((selector) => {
    try {
      nothing.querySelector(selector);
      return false;
    } catch {
      return true;
    }
  });
}
