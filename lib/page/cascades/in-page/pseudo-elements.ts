// The pseudo-elements whose styles can be read. Asked for any other, Chrome answers with the style of the element.
// Node reads this file too, so it imports nothing that needs a page.

/** These are read on every element. The empty name stands for the element itself. */
export const PSEUDO_ELEMENTS = ['', '::before', '::after'];

const matching =
  (selector: string) =>
  (element: Element): boolean =>
    Element.prototype.matches.call(element, selector);
const hasText = (element: Element): boolean => /\S/.test(Reflect.get(Node.prototype, 'textContent', element) ?? '');
const hasTextOrValue = (element: Element): boolean => hasText(element) || matching('input, textarea')(element);

/** These are read where a rule names them, on the elements that can have them. */
const CAN_HAVE = new Map<string, (element: Element) => boolean>([
  ['::marker', (element) => getComputedStyle(element).display.includes('list-item')],
  ['::placeholder', matching('input[placeholder], textarea[placeholder]')],
  ['::file-selector-button', matching('input[type=file i]')],
  ['::backdrop', matching('dialog, [popover]')],
  ['::details-content', matching('details')],
  ['::first-line', hasText],
  ['::first-letter', hasText],
  ['::selection', hasTextOrValue],
  ['::target-text', hasText],
]);

export const isCompared = (pseudoElement: string): boolean =>
  PSEUDO_ELEMENTS.includes(pseudoElement) || CAN_HAVE.has(pseudoElement);

export const canHave = (element: Element, pseudoElement: string): boolean =>
  CAN_HAVE.get(pseudoElement)?.(element) ?? true;

/** What to read of an element, given the pseudo-elements that rules name for it. */
export function pseudoElementsOf(element: Element, named: string[]): string[] {
  if (named.length === 0) return PSEUDO_ELEMENTS;
  const more = [...new Set(named)].filter((name) => CAN_HAVE.get(name)?.(element));
  return [...PSEUDO_ELEMENTS, ...more];
}
