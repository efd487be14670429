// Separators that are settings, as in `bem({ element: '__', modifier: '_' })`. The join may be in another script.
import type { FactWriter } from '../facts.ts';
import { noteJoinOfUnknowns } from '../text/note-text.ts';
import { type AnyNode, nameOf, parentOf, stringOf } from './syntax.ts';
import { To, type Value } from './value.ts';

const BEM_SETTING = /^(el(em(ent)?)?|mod(ifier)?(Value)?)_?(sep(arator)?|delim(iter)?|prefix)?$/i;

export const isSeparator = (text: string | undefined): text is string => /^[-_]{1,2}$/.test(text ?? '');

const isDouble = (text: string | undefined): boolean => isSeparator(text) && text.length === 2;

/** A lone `-` is most often that of a date or a range, so it needs a telling name or a `__` beside it. */
function isBemSetting(node: AnyNode | undefined): boolean {
  const property = parentOf(node);
  const settings = parentOf(property);
  if (property?.type !== 'Property' || settings?.type !== 'ObjectExpression') return false;
  return (
    BEM_SETTING.test(nameOf(property)) ||
    settings.properties.some((other) => other.type === 'Property' && stringOf(other.value) === '__')
  );
}

export function noteSeparator(writer: FactWriter, { text, node, direct }: Value): void {
  if (!isSeparator(text) || !(direct & (To.unknown | To.stored))) return;
  if (isDouble(text) || isBemSetting(node)) noteJoinOfUnknowns(writer, text, 0);
}
