// Sums over the selectors of `-s`. Imports types only, so the HTML report bundles it.
import type { Page } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';

/** Not `counts[selector]`, which for the type selector `constructor` finds a function. */
export function countOn({ counts }: Pick<Page, 'counts'>, selector: string): number {
  return (Object.hasOwn(counts, selector) && counts[selector]) || 0;
}

export function matchCountOn({ counts }: Pick<Page, 'counts'>): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

export function matchCountIn({ selectors }: Pick<Report, 'selectors'>): number {
  return selectors.reduce((sum, { count }) => sum + count, 0);
}
