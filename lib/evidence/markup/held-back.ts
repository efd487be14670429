// Tells the addresses in markup that a visitor gets without more ado from those behind a confirmation or another method.
import {
  attributeKey,
  type ReferenceWriter,
  SCRIPT_PATH,
  STYLESHEET_PATH,
  TEXT_PATH,
} from '../addresses/references.ts';

/** The attributes of Rails, Turbo, htmx, Unpoly, Livewire and their like. */
const CONFIRMATION = /confirm/;
const METHOD = /(^|-|^form)method$/;
const SENDING_ATTRIBUTE = /(^|-)(post|put|patch|delete|destroy)(-(url|href|path))?$/;
const LOADING_ATTRIBUTE = /^(src|href|(data-)?hx-get)$|include/;

/** htmx hands a confirmation down to the elements inside. */
export const confirmsWithin = (attributes: Record<string, string>): boolean =>
  (attributes['hx-confirm'] ?? attributes['data-hx-confirm'] ?? 'unset') !== 'unset';

function holdsBack([name, value]: [string, string]): boolean {
  if (METHOD.test(name)) return /^(post|put|patch|delete)$/i.test(value.trim());
  return CONFIRMATION.test(name) ? value !== 'unset' : /click|submit/.test(name) && /confirm\s*\(/.test(value);
}

export function noteHowAddressesAreUsed(
  references: ReferenceWriter,
  tag: string,
  attributes: Record<string, string>,
  isInConfirmation: boolean,
): void {
  const entries = Object.entries(attributes);
  for (const [name, value] of entries) {
    const path = value.replace(/#.*/s, '');
    const isFrame = name === 'src' && tag.includes('-');
    if (!isFrame && !TEXT_PATH.test(path) && !SCRIPT_PATH.test(path) && !STYLESHEET_PATH.test(path)) continue;
    const isHeld =
      SENDING_ATTRIBUTE.test(name) || (isInConfirmation && name.endsWith('hx-get')) || entries.some(holdsBack);
    if (isHeld) references.add('heldPaths', path);
    else if (!LOADING_ATTRIBUTE.test(name)) references.add('attributePaths', `${attributeKey(name)} ${path}`);
    else if (tag !== 'a') references.add('plainPaths', path);
  }
}
