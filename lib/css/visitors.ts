// What a visitor or the browser changes without any script.
import type { Part } from './selector.ts';

const TEXT_FIELDS = 'input,textarea,bdi,[dir=auto],[dir=auto] *';
const PLAYERS = 'video,audio';

/**
 * For each attribute, the elements that a visitor can set it on. The context menu sets a text field's direction and a
 * player's controls.
 */
const ELEMENTS_BY_ATTRIBUTE = new Map([
  ['open', '*'],
  ['dir', TEXT_FIELDS],
  ['controls', PLAYERS],
  ['loop', PLAYERS],
]);
/** What dragging the corner of a `<textarea>`, or of anything with `resize`, writes into `style`. */
const RESIZED_STYLE = /^$|width|height|margin|px|^[\s\d:;]+$/i;

/** Chrome gives a class to the root of a page that it has translated. */
export function isAddedByBrowser(kind: string, name: string): boolean {
  return kind === 'class' && (name === 'translated-ltr' || name === 'translated-rtl');
}

/** A selector list for the other elements that could come to match an attribute selector or `:dir()`. */
export function alsoMatchedBy({ name, argument = '' }: Part): string | undefined {
  if (name === 'style') return RESIZED_STYLE.test(argument) ? '*' : undefined;
  return ELEMENTS_BY_ATTRIBUTE.get(name);
}

/** Whether an element that has the attribute could lose it. Finding text in the page takes off `hidden=until-found`. */
export function isToggledByVisitors(attribute: string): boolean {
  return attribute === 'open' || attribute === 'hidden' || attribute === 'controls' || attribute === 'loop';
}
