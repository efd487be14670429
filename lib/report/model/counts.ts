// Figures of the selectors of `-s`. The HTML report bundles it.
import type { Page } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { code, type Inline } from './inline.ts';

const MAX_SELECTOR_COLUMNS = 4;
const MAX_HEADING_WIDTH = 40;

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

export interface PageFigure {
  heading: Inline;
  on: (page: Pick<Page, 'counts'>) => number;
}

/** The columns of a table of pages. Never a sum of selectors, which would count an element twice if two match it. */
export function pageFigures({ selectors }: Pick<Report, 'selectors'>): PageFigure[] {
  if (selectors.length > MAX_SELECTOR_COLUMNS)
    return [{ heading: 'Selectors that match', on: ({ counts }) => Object.values(counts).filter(Boolean).length }];
  return selectors.map(({ selector }) => ({
    heading: selectors.length === 1 ? 'Matches' : code(selector, MAX_HEADING_WIDTH),
    on: (page) => countOn(page, selector),
  }));
}
