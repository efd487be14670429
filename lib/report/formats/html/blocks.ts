// The data inside report.html. Each block is gzipped JSON that the viewer unpacks when it first needs it.
import type { StoredChange } from '../../../contracts/results/change.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { ClassMap, Page } from '../../../contracts/results/page-result.ts';
import type { Report } from '../../../contracts/results/report.ts';
import type { Section } from '../../model/section.ts';

export const PAGES_PER_BLOCK = 20;

export const blockIds = {
  summary: 'summary',
  pageCounts: 'pageCounts',
  customProperties: 'customProperties',
  saveSignal: 'save-signal',
  pictureLinks: 'pictureLinks',
  pages: (pageIndex: number): string => `pages-${Math.floor(pageIndex / PAGES_PER_BLOCK)}`,
  source: (stylesheetIndex: number): string => `source-${stylesheetIndex}`,
} as const;

/** Pictures' paths with their URLs, in a report that is served away from its pictures. */
export type PictureLinksBlock = [path: string, url: string][];

export interface PageRow extends Pick<Page, 'url' | 'title' | 'status'> {
  /** Why the page failed, was skipped or was not wholly seen. */
  problem?: Notice;
  warningCount: number;
  /** One for each of the report's `pageFigures`. */
  figures: number[];
  /** The elements that a swap changes. */
  changedCount?: number;
  onlyIn?: StoredChange['onlyIn'];
  isOnlyRecorded?: true;
}

export interface SummaryBlock extends Omit<Report, 'pages'> {
  startedAt: string;
  pages: PageRow[];
  overview: Section[];
  /** The names in the block of custom properties. */
  customPropertyCount: number;
  /** The indexes of the pages that a swap changes alike. */
  changeGroups: number[][];
}

/**
 * The counts of one class or selector, as a flat list of pairs: the distance from the previous page's index, then the
 * count. For example, 5 matches on page 2 and 1 on page 9 are `[2, 5, 7, 1]`.
 */
export type PackedPageCounts = number[];

export interface PageCountsBlock {
  /** In the order of the report's classes. */
  classes: PackedPageCounts[];
  /** The `-s` selectors, then those of each stylesheet, rule by rule. */
  selectors: PackedPageCounts[];
}

export interface PageDetail extends Page {
  classMap?: ClassMap;
  change?: StoredChange;
  /** The classes with their counts: those that list this page in their page counts. */
  classes: [string, number][];
  classesLeftOut: number;
}
