import type { Matches } from '../../../contracts/results/page-result.ts';
import type { Query } from '../../../css/query.ts';
import { isHidden } from '../../../browser/in-page/dom/geometry.ts';
import { hasLayout } from '../../../browser/in-page/dom/inspected.ts';
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { invalidSelectors, selectAny } from '../../../browser/in-page/matching/queries.ts';
import { placesAt } from '../../../browser/in-page/matching/stylesheets.ts';
import { attributeOf, classesIn } from '../../../browser/in-page/dom/attributes.ts';
import { read, selectAll } from '../../../browser/in-page/dom/trees.ts';
import { pathOf } from '../../../browser/in-page/dom/element-paths.ts';
import { mark } from '../../../browser/in-page/pictures/marks.ts';

const MAX_TAG_LENGTH = 200;

/** The elements that each list of queries matches. A query that this browser cannot parse matches nothing. */
function elementsMatching(queries: Query[][]): Element[][] {
  const places = placesAt(null);
  return queries.map((members) =>
    selectAny(
      places,
      members.filter(({ selector }) => invalidSelectors([selector]).length === 0),
    ),
  );
}

/** The page's classes that hold one of these names and more, as a class that was built from it does. */
export function classesAround(names: string[]): string[] {
  const selector = names.map((name) => `[class*="${CSS.escape(name)}"]`).join();
  const elements = placesAt(null).flatMap(({ tree }) => [...selectAll(tree, selector)]);
  const classes = new Set([...new Set(elements.map((element) => attributeOf(element, 'class')))].flatMap(classesIn));
  return [...classes].filter((each) => names.some((name) => each !== name && each.includes(name)));
}

function openingTagOf(element: Element): string {
  const isField = isA(HTMLInputElement, element);
  const attributes = [...read(Element, element, 'attributes')].map(({ name, value }) => {
    // Such values are passwords and tokens, and reports get shared.
    const isSecret = isField && name === 'value' && /password|hidden/.test(element.type);
    return value === '' ? ` ${name}` : ` ${name}="${isSecret ? '…' : value.replaceAll('"', '&quot;')}"`;
  });
  const tag = `<${read(Element, element, 'localName')}${attributes.join('')}`;
  return tag.length > MAX_TAG_LENGTH ? `${tag.slice(0, MAX_TAG_LENGTH)}…>` : `${tag}>`;
}

let lastFound: { queries: Query[][]; elements: Element[][] } = { queries: [], elements: [] };

/** For each `-s` selector: how many elements match, how many of them are hidden, and where the first ones are. */
export function findMatches(queries: Query[][], maxPlaces: number): (Omit<Matches, 'selector'> & { count: number })[] {
  lastFound = { queries, elements: elementsMatching(queries) };
  return lastFound.elements.map((elements) => {
    const hidden = hasLayout() ? elements.map(isHidden) : [];
    const places = elements
      .slice(0, maxPlaces)
      .map((element, index) => ({ path: pathOf(element), tag: openingTagOf(element), hidden: hidden[index] === true }));
    return { count: elements.length, hiddenCount: hidden.filter(Boolean).length, places };
  });
}

/** What the selectors of the last `findMatches` match now. */
export const currentMatches = (): Element[][] => elementsMatching(lastFound.queries);

/** The elements that `findMatches` counted. They are looked for again only if a script has replaced some. */
function foundMatches(): Element[][] {
  const { queries, elements } = lastFound;
  const isCurrent = elements.every((list) => list.every((element) => read(Node, element, 'isConnected')));
  return isCurrent ? elements : elementsMatching(queries);
}

/** Marks the matches for the pictures, and returns how many were left out. */
export function markMatches(maxPerQuery: number): number {
  return mark(foundMatches(), maxPerQuery).leftOutCount;
}
