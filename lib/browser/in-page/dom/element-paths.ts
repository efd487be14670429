import { isA } from './node-types.ts';
import { isShadowRoot, read } from './trees.ts';

const PATH_STEPS = 4;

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
