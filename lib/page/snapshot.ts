import type { Notice } from '../contracts/results/notice.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import { spellViewport } from '../text/viewport.ts';

/** What a settled page shows at one moment. A page gets one for each browser, viewport and step. */
export type Snapshot = Omit<PageResult, 'formatVersion' | 'url' | 'status' | 'error' | 'counts' | 'views'>;

/** A page as one browser showed it at one size: first as loaded, then after each step. */
export interface ViewSnapshots {
  view: View;
  snapshots: [Snapshot, ...Snapshot[]];
  warnings: Notice[];
}

/** What tells a view from the request's other views, such as `['firefox', '375x667']`. */
export function viewLabels({ browser, viewport }: View, { browsers, viewports }: PageRequest): string[] {
  return [...(browsers.length > 1 ? [browser] : []), ...(viewports.length > 1 ? [spellViewport(viewport)] : [])];
}
