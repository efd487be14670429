import type { Invocation } from '../../contracts/invocation.ts';
import type { Access } from '../../contracts/request/access.ts';
import type { BrowserName } from '../../contracts/request/page-settings.ts';
import type { PageClock } from '../../browser/deadline.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import type { Mask } from '../../secrets/mask.ts';
import type { FactSource } from '../../evidence/fact-index.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import type { RunCache } from '../../cache/run-cache.ts';

/** What gathering works with: a settled page, the run's cache, and what our own fetches need. */
export interface GatherContext extends Pick<Invocation, 'guard' | 'signal' | 'store'> {
  tab: Tab;
  page: OpenPage;
  access: Access;
  browser: BrowserName;
  /** Knows the secrets that the page could echo. */
  mask: Mask;
  cache: RunCache;
  usesDiskCache: boolean;
  clock?: PageClock;
  /** Set where what we fetch is a guess, or no code: our requests then carry no cookie, password or header of the run. */
  isAnonymous?: boolean;
  /** Present if the run has a recording. */
  recording?: RecordingContext;
}

export interface RecordingContext {
  /** Present if the tab shows a recorded state, and not the page itself. */
  state?: RecordedState;
  /** What the scripts of the page itself could do, once they are read. Its states have none, and take these. */
  live: { evidence?: FactSource[] };
}

/** Our own analysis takes none of the page's `--timeout`. It has limits of its own. */
export async function offTheClock<Value>({ clock }: GatherContext, work: () => Value | Promise<Value>): Promise<Value> {
  return clock ? clock.stoppedFor(work) : work();
}
