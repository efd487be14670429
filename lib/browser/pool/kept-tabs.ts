import type { Notice } from '../../contracts/results/notice.ts';
import type { Tab } from '../engine.ts';
import type { TabLease, TabRequest } from './tabs.ts';

/** Keeps one page's tabs open from one audit to the next, as the shell and a watch do. */
export interface KeptTabs {
  lease(request: TabRequest): Promise<TabLease>;
  /** Awaited when the page is ready, and before anything has looked at it. */
  onReady?(page: { tab: Tab; isLoaded: boolean; warnings: Notice[] }): Promise<void>;
  /** A later audit may take pictures. */
  loadsLazyImages: boolean;
  /** Whether later audits can still read the stylesheets that this one stores, as those of a login's pages must be. */
  keepsStore: boolean;
}
