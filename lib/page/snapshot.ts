import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { ReachedIn } from '../contracts/results/recorded.ts';
import { spellViewport } from '../text/viewport.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';

/** What a settled page shows at one moment. A page gets one for each browser, viewport, step and recorded state. */
export type Snapshot = Pick<PageResult, 'finalUrl' | 'title' | 'identities' | 'warnings' | 'gaps'> &
  Partial<Omit<PageResult, 'formatVersion' | 'url' | 'status' | 'error' | 'counts' | 'views' | 'recorded'>> & {
    /** Present for a recorded state. */
    reachedIn?: ReachedIn;
  };

/** What a job adds to a snapshot. Its notices come beside it. */
export type SnapshotPart = Partial<Omit<Snapshot, 'warnings' | 'gaps'>>;

/** A page as one browser showed it at one size: first as loaded, then after each step, then in each recorded state. */
export interface ViewSnapshots {
  view: View;
  snapshots: [Snapshot, ...Snapshot[]];
  warnings: Notice[];
}

/** What tells a view from the request's other views, such as `['firefox', '375x667']`. */
export function viewLabels(
  { browser, viewport }: View,
  { browsers, viewports }: Pick<PageSettings, 'browsers' | 'viewports'>,
): string[] {
  return [...(browsers.length > 1 ? [browser] : []), ...(viewports.length > 1 ? [spellViewport(viewport)] : [])];
}
