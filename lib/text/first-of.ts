import { formatCount } from './figures.ts';

/** What stands for the items that a list leaves out: `and 1,200 more`. */
export const andMore = (count: number): string => `and ${formatCount(count)} more`;

/** `a, b and 3 more` */
export function firstOf(texts: readonly string[], shownCount: number): string {
  const rest = texts.length > shownCount ? ` ${andMore(texts.length - shownCount)}` : '';
  return texts.slice(0, shownCount).join(', ') + rest;
}
