// The data inside report.html. Each block is gzipped JSON that the viewer unpacks when it first needs it.
import type { Notice } from '../../contracts/notice.ts';
import type { ClassMap, Page } from '../../contracts/page-result.ts';
import type { Report } from '../../contracts/report.ts';

export const PAGES_PER_BLOCK = 20;

export const blockIds = {
  summary: 'summary',
  sightings: 'sightings',
  pages: (pageIndex: number): string => `pages-${Math.floor(pageIndex / PAGES_PER_BLOCK)}`,
  source: (stylesheetIndex: number): string => `source-${stylesheetIndex}`,
} as const;

export interface PageRow extends Pick<Page, 'url' | 'title' | 'status'> {
  /** Why the page failed, was skipped or was not wholly seen. */
  problem?: Notice;
  warningCount: number;
  /** Matches of all asked selectors together. */
  matchCount: number;
}

export interface SummaryBlock extends Omit<Report, 'pages'> {
  startedAt: string;
  pages: PageRow[];
}

/** Pairs in a flat list: the step from the previous page's index (the first from 0), then the count on that page. */
export type Sightings = number[];

export interface SightingsBlock {
  /** In the order of the report's classes. */
  classes: Sightings[];
  /** The asked selectors, then those of each stylesheet, rule by rule. */
  selectors: Sightings[];
}

export interface PageDetail extends Page {
  classMap?: ClassMap;
  /** The classes with their counts: those that list this page among their sightings. */
  classes: [string, number][];
  classesLeftOut: number;
}
