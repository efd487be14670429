import type { Matches } from '../../../contracts/results/page-result.ts';
import type { Query } from '../../../css/query.ts';
import { isHidden } from '../../../browser/in-page/dom/geometry.ts';
import { hasLayout } from '../../../browser/in-page/dom/inspected.ts';
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { selectAny } from '../../../browser/in-page/matching/queries.ts';
import { placesAt } from '../../../browser/in-page/matching/stylesheets.ts';
import { isShadowRoot, read } from '../../../browser/in-page/dom/trees.ts';

const MAX_TAG_LENGTH = 200;
const PATH_STEPS = 4;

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

function pathStepOf(element: Element): string {
  const name = read(Element, element, 'localName');
  const id = read(Element, element, 'id');
  if (id) return `${CSS.escape(name)}#${CSS.escape(id)}`;
  const classes = [...read(Element, element, 'classList')].slice(0, 2).map((each) => `.${CSS.escape(each)}`);
  const parent = read(Node, element, 'parentElement');
  const alike = [...(parent ? read(Element, parent, 'children') : [])].filter(
    (sibling) => read(Element, sibling, 'localName') === name,
  );
  const place = alike.length > 1 ? `:nth-of-type(${alike.indexOf(element) + 1})` : '';
  return CSS.escape(name) + classes.join('') + place;
}

/** A few steps up, to the nearest id at most. `>>>` leads into a shadow root. */
export function pathOf(element: Element): string {
  const steps: string[] = [];
  for (
    let next: Element | null = element;
    next && steps.length < PATH_STEPS;
    next = read(Node, next, 'parentElement')
  ) {
    steps.unshift(pathStepOf(next));
    if (read(Element, next, 'id') || isA(HTMLBodyElement, next)) break;
  }
  const root = Node.prototype.getRootNode.call(element);
  return (isShadowRoot(root) ? `${pathOf(root.host)} >>> ` : '') + steps.join(' > ');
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

/** The elements that `findMatches` counted. They are looked for again only if a script has replaced some. */
export function foundMatches(): Element[][] {
  const { queries, elements } = lastFound;
  const isCurrent = elements.every((list) => list.every((element) => read(Node, element, 'isConnected')));
  return isCurrent ? elements : elementsMatching(queries);
}
