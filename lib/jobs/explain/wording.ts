// How a report spells a declaration and its place.
import type { PlacedDeclaration } from '../../contracts/results/explanation.ts';
import { STYLE_ATTRIBUTE } from '../../contracts/results/style-attribute.ts';
import { formatPlaceWithColumn, placeOf, stylesheetName } from '../../report/model/places.ts';

export const writtenValue = ({ value, isImportant }: PlacedDeclaration): string =>
  isImportant ? `${value} !important` : value;

/** `scss/_buttons.scss:12` */
export function placeOfDeclaration(declaration: PlacedDeclaration): string {
  const { stylesheet, firstPage } = declaration;
  const sheet = { url: stylesheet === 'inline' || stylesheet === STYLE_ATTRIBUTE ? null : stylesheet, firstPage };
  if (stylesheet === STYLE_ATTRIBUTE) return stylesheetName(sheet);
  return formatPlaceWithColumn(placeOf(declaration, sheet));
}
