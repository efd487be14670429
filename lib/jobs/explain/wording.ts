// How a report spells a declaration and its place.
import type { PlacedDeclaration } from '../../contracts/results/explanation.ts';
import { STYLE_ATTRIBUTE } from '../../contracts/results/style-attribute.ts';
import { formatPlace, placeOf, stylesheetName } from '../../report/model/places.ts';

/** Further right than this, a line is minified, and does not say enough. */
const MAX_WRITTEN_COLUMN = 200;

export const writtenValue = ({ value, isImportant }: PlacedDeclaration): string =>
  isImportant ? `${value} !important` : value;

/** `scss/_buttons.scss:12` */
export function placeOfDeclaration(declaration: PlacedDeclaration): string {
  const { stylesheet, firstPage } = declaration;
  const sheet = { url: stylesheet === 'inline' || stylesheet === STYLE_ATTRIBUTE ? null : stylesheet, firstPage };
  if (stylesheet === STYLE_ATTRIBUTE) return stylesheetName(sheet);
  const { column = 1, ...place } = placeOf(declaration, sheet);
  return formatPlace(place) + (column > MAX_WRITTEN_COLUMN ? `:${column}` : '');
}
