// Whether two declarations can compete for one value. In doubt they can, which only makes us try more.

/** Properties that a shorthand or a logical property of another name also sets. */
const FAMILIES: [RegExp, string][] = [
  [/^(top|right|bottom|left)$/, 'inset'],
  [/^line-height$/, 'font'],
  [/^((min|max)-)?(width|height|(inline|block)-size)$/, 'size'],
  [/^(align|justify)-/, 'place'],
  [/^(row|column)-gap$/, 'gap'],
  [/^columns$/, 'column'],
  [/^(white-space|text-wrap)/, 'white'],
];
/** Their names do not tell which longhands they set. */
const OBSCURE_NAME =
  /inline|block|(margin|padding|border)-(start|end|before|after)|^(all|font|inset|place-.*|flex-flow|grid-area|columns|white-space|border-(color|style|width))$/;

/** Without a vendor's prefix, and by today's name: `grid-row-gap` is `row-gap`, and `page-break-after` is `break-after`. */
function standardName(property: string): string {
  const name = property.replace(/^-[a-z]+-/, '').replace(/^(grid-(?=.*gap$)|(page|column)-(?=break-))/, '');
  return name === 'word-wrap' ? 'overflow-wrap' : name;
}

/** Only properties of one family can overlap, apart from `all`. */
export function familyOf(property: string): string {
  if (property.startsWith('--')) return property;
  const name = standardName(property);
  return FAMILIES.find(([pattern]) => pattern.test(name))?.[1] ?? name.replace(/-.*/, '');
}

export const isResetByAll = (property: string): boolean => !property.startsWith('--');

/** For two properties of one family: `margin` overlaps `margin-top`, which does not overlap `margin-left`. */
export function overlap(first: string, second: string): boolean {
  if (first === second || OBSCURE_NAME.test(first) || OBSCURE_NAME.test(second)) return true;
  const [fewer = [], more = []] = [first, second]
    .map((name) => standardName(name).split('-'))
    .sort((a, b) => a.length - b.length);
  return fewer.every((word) => more.includes(word));
}

const SIDES = ['top', 'right', 'bottom', 'left'];
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
/** Which of these a logical property sets depends on the writing mode. */
const PHYSICAL_WORDS: [logical: RegExp, physical: string[]][] = [
  [/(^inset-)?(inline|block)-(start|end)/, SIDES],
  [/(start|end)-(start|end)/, CORNERS],
  [/(inline|block)-size$/, ['width', 'height']],
  [/(?<=^(overflow|overscroll-behavior)-)(inline|block)$/, ['x', 'y']],
];

/** The computed values that a longhand may set: `inline-size` gives `width` and `height`. */
export function slotsOf(longhand: string): string[] {
  if (longhand.startsWith('--')) return [longhand];
  if (longhand === '-webkit-border-image')
    return ['source', 'slice', 'width', 'outset', 'repeat'].map((part) => `border-image-${part}`);
  const name = longhand.replace(/^-webkit-/, '').replace(/(?<=origin)-[xyz]$/, '');
  const [logical, physical] = PHYSICAL_WORDS.find(([pattern]) => pattern.test(name)) ?? [];
  return logical && physical ? physical.map((word) => name.replace(logical, word)) : [name];
}
