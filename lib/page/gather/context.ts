import type { Invocation } from '../../contracts/invocation.ts';
import type { Access } from '../../contracts/request/access.ts';
import type { BrowserName } from '../../contracts/request/page-settings.ts';
import type { PageClock } from '../../browser/deadline.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import type { Mask } from '../../secrets/mask.ts';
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
}

/** Our own analysis takes none of the page's `--timeout`. It has limits of its own. */
export async function offTheClock<Value>({ clock }: GatherContext, work: () => Value | Promise<Value>): Promise<Value> {
  return clock ? clock.stoppedFor(work) : work();
}
