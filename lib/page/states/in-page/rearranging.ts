// Asks which selectors an element would match at other places. That is done in a copy of its tree that belongs to no
// window, where nothing loads or runs.
import { attributeOf, classesIn } from '../../../browser/in-page/dom/attributes.ts';
import { read } from '../../../browser/in-page/dom/trees.ts';
import { numberedElements } from './numbering.ts';

/** How many of its like stand before and after an element. That tells `odd`, `3n`, the first and the last apart. */
const NEIGHBOUR_COUNTS = [0, 1, 2, 3, 4].flatMap((before) => [0, 1, 2].map((after) => [before, after] as const));

export interface ElementNames {
  tag: string;
  id: string | null;
  classes: string[];
}

/** All elements are given by their numbers. */
export interface Rearrangement {
  element: number;
  selectors: string[];
  /** It, or those above it, that may get more or fewer of their like beside them. */
  repeated: number[];
  /** Those that may stand a level deeper. */
  deepened: number[];
  /** It may be put into these. */
  containers: number[];
}

export function namesOfElements(): ElementNames[] {
  return numberedElements().map((element) => ({
    tag: read(Element, element, 'localName'),
    id: attributeOf(element, 'id'),
    classes: classesIn(attributeOf(element, 'class')),
  }));
}

/** Gives what finds the copy of an element by its number. */
function copier(): (number: number) => Element | undefined {
  const [copies, roots] = [new Map<Element | undefined, Element | undefined>(), new Set<Node>()];
  return (number) => {
    const element = numberedElements()[number];
    const root = (element && Node.prototype.getRootNode.call(element)) as ParentNode | undefined;
    if (root && !roots.has(root)) {
      roots.add(root);
      const inert = document.implementation.createHTMLDocument();
      const isDocument = root === document;
      const holder = isDocument ? inert : inert.createDocumentFragment();
      const { prototype } = isDocument ? Document : DocumentFragment;
      const [own, children] = [prototype.querySelectorAll.call(root, '*'), Reflect.get(prototype, 'children', root)];
      holder.replaceChildren();
      for (const child of children) holder.append(inert.importNode(child, true));
      for (const [index, copy] of [...prototype.querySelectorAll.call(holder, '*')].entries())
        copies.set(own[index], copy);
    }
    return copies.get(element);
  };
}

const shallowCopy = (element: Element): Element => Node.prototype.cloneNode.call(element) as Element;

/** Puts an element back where it was, after `move` has had it. */
function whileMoved(element: Element, move: () => void): void {
  const mark = new Comment();
  element.before(mark);
  move();
  mark.replaceWith(element);
}

function amongItsLike(element: Element, look: () => void): void {
  for (const counts of NEIGHBOUR_COUNTS) {
    const [before = [], after = []] = counts.map((length) => Array.from({ length }, () => shallowCopy(element)));
    element.before(...before);
    element.after(...after);
    look();
    for (const each of [...before, ...after]) each.remove();
  }
}

function repeat(element: Element, look: () => void): void {
  const parent = element.parentElement;
  amongItsLike(element, look);
  if (!parent?.parentElement) return;
  const emptied = shallowCopy(parent);
  whileMoved(element, () => {
    parent.replaceWith(emptied);
    emptied.append(element);
    amongItsLike(element, look);
    emptied.replaceWith(parent);
  });
}

function deepen(element: Element, look: () => void): void {
  const wrapper = document.implementation.createHTMLDocument().createElement('div');
  whileMoved(element, () => {
    element.replaceWith(wrapper);
    wrapper.append(element);
    look();
    wrapper.remove();
  });
}

/** For each, the distinct sets of its selectors that match together, by their indexes. The first is the page's own. */
export function matchesIfRearranged(all: Rearrangement[]): number[][][] {
  const copyOf = copier();
  return all.map(({ element: number, selectors, repeated, deepened, containers }) => {
    const element = copyOf(number);
    if (!element) return [];
    const sets = new Map<string, number[]>();
    function look(at: Element): void {
      const matching = selectors.flatMap((selector, index) =>
        Element.prototype.matches.call(at, selector) ? index : [],
      );
      sets.set(matching.join(), matching);
    }
    const copiesOf = (numbers: number[]): Element[] => numbers.flatMap((each) => copyOf(each) ?? []);
    look(element);
    for (const each of copiesOf(repeated)) repeat(each, () => look(element));
    for (const each of copiesOf(deepened)) deepen(each, () => look(element));
    for (const container of copiesOf(containers)) {
      const placed = container.appendChild(shallowCopy(element));
      look(placed);
      placed.remove();
    }
    return [...sets.values()];
  });
}
