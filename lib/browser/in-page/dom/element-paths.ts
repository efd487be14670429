import { isA } from './node-types.ts';
import { isShadowRoot, read } from './trees.ts';

const PATH_STEPS = 4;

/** Looks no further than it must, since a list may have thousands of items and only the first matches get a path. */
function countAlikeBefore(element: Element): number {
  const name = read(Element, element, 'localName');
  let [count, sibling]: [number, Element | null] = [0, element];
  while ((sibling = read(Element, sibling, 'previousElementSibling'))) {
    if (read(Element, sibling, 'localName') === name) count++;
  }
  return count;
}

function pathStepOf(element: Element): string {
  const name = read(Element, element, 'localName');
  const id = read(Element, element, 'id');
  if (id) return `${CSS.escape(name)}#${CSS.escape(id)}`;
  const classes = [...read(Element, element, 'classList')].slice(0, 2).map((each) => `.${CSS.escape(each)}`);
  const hasAlike = read(Node, element, 'parentElement') && !Element.prototype.matches.call(element, ':only-of-type');
  return CSS.escape(name) + classes.join('') + (hasAlike ? `:nth-of-type(${countAlikeBefore(element) + 1})` : '');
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
