// What styles a page's elements as a rule does, and stands in none of its stylesheets.
import type { TabFrame } from '../../browser/engine.ts';
import { type Declaration, plainSubject } from '../../css/edits/declarations.ts';

type Rule = [selector: string, declarations: [property: string, value: string][]];

/** The browser's own, by which `margin-inline-start` is `margin-left` only until a script sets `dir`. */
const DIRECTIONS = ['ltr', 'rtl'].map((direction): Rule => [`[dir=${direction}]`, [['direction', direction]]]);

/** A `style` attribute that reads a custom property counts as a rule for the elements that have it. */
export async function impliedDeclarations(frame: TabFrame): Promise<Declaration[]> {
  return [...DIRECTIONS, ...(await frame.call('inlineReaders'))].flatMap(([selector, declarations]) => {
    const subject = plainSubject(selector);
    return declarations.map(([property, text]) => ({ subject, property, value: text, text, isImportant: false }));
  });
}
