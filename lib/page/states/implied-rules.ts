// What styles a page's elements as a rule does, and stands in none of its stylesheets.
import type { TabFrame } from '../../browser/engine.ts';
import { type Declaration, plainSubject } from '../../css/edits/declarations.ts';

const SIDES = ['top', 'right', 'bottom', 'left'];
const borders = (part: string): string[] => SIDES.map((side) => `border-${side}-${part}`);

/**
 * The states in which the browser's own stylesheet sets other values. Without its `outline: none`, a button looks the same
 * until it has the focus, and `margin-inline-start` is `margin-left` until a script sets `dir`.
 */
const BROWSER_STATES: Record<string, string[]> = {
  '[dir=ltr]': ['direction'],
  '[dir=rtl]': ['direction'],
  ':is(a[href],button,input,select,textarea,summary,[tabindex],[contenteditable]):focus-visible': [
    'style',
    'width',
    'color',
    'offset',
  ].map((part) => `outline-${part}`),
  'a[href]:active': ['color'],
  'button:active': borders('style'),
  ':is(button,input,select,textarea):disabled': ['color', 'background-color', 'cursor', 'opacity', ...borders('color')],
  'dialog:open': ['display'],
  'dialog:modal': ['position', 'top', 'bottom', 'max-width', 'max-height', 'overflow-x', 'overflow-y'],
  '[popover]:popover-open': ['display'],
  'details:open > summary': ['list-style-type'],
};

/** They only bring their states, so they have no values, and keys that no rule of the page has. */
const BROWSER_DECLARATIONS = Object.entries(BROWSER_STATES).flatMap(([selector, properties]) => {
  const subject = { ...plainSubject(selector), key: `browser ${selector}` };
  return properties.map((property): Declaration => ({ subject, property, value: '', text: '', isImportant: false }));
});

/** A `style` attribute that reads a custom property counts as a rule for the elements that have it. */
export async function impliedDeclarations(frame: TabFrame): Promise<Declaration[]> {
  const inline = (await frame.call('inlineReaders')).flatMap(([selector, declarations]) => {
    const subject = plainSubject(selector);
    return declarations.map(([property, text]) => ({ subject, property, value: text, text, isImportant: false }));
  });
  return [...BROWSER_DECLARATIONS, ...inline];
}
