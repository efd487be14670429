// Whether two declarations can compete for one value. In doubt they can, which only makes us try more.
import { keyOfAtRules, type Subject } from './declarations.ts';
import type { Part, Selector } from '../selector.ts';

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

function specificityOfPart({ kind, name, selectors = [] }: Part): number {
  const inner = Math.max(0, ...selectors.map(specificityOf));
  if (kind === 'id') return 1e6;
  if (kind === 'tag' || kind === 'pseudo-element') return name === '*' ? 0 : 1 + inner;
  if (kind !== 'pseudo-class') return 1e3;
  return name === 'where' || name === 'scope' ? 0 : /^(is|not|has)$/.test(name) ? inner : 1e3 + inner;
}

function specificityOf(selector: Selector): number {
  return selector.flatMap(({ parts }) => parts).reduce((sum, part) => sum + specificityOfPart(part), 0);
}

/** Order decides only between rules of one rank: with the same specificity, in the same layer. */
export function rankOf({ resolved, atRules, selector }: Subject): string {
  const layers = keyOfAtRules(atRules.filter((text) => text.startsWith('@layer')));
  return `${layers} ${resolved ? specificityOf(resolved.selector) : selector}`;
}
