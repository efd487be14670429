import type { Invocation } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { BrowserName } from '../../contracts/request/page-settings.ts';
import type { PageClock } from '../../browser/deadline.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import type { Mask } from '../../secrets/mask.ts';

/** What gathering works with: a settled page, the request, and what our own fetches need. */
export interface GatherContext extends Pick<Invocation, 'guard' | 'signal' | 'store'> {
  tab: Tab;
  page: OpenPage;
  request: PageRequest;
  browser: BrowserName;
  /** Knows the secrets that the page could echo. */
  mask: Mask;
  /** Collects what a visitor gets and we could not read. */
  gaps: Notice[];
  clock?: PageClock;
  /** Set where what we fetch is a guess, or no code: our requests then carry no cookie, password or header of the run. */
  isAnonymous?: boolean;
}

/** Our own analysis takes none of the page's `--timeout`. It has limits of its own. */
export async function offTheClock<Value>({ clock }: GatherContext, work: () => Value | Promise<Value>): Promise<Value> {
  return clock ? clock.stoppedFor(work) : work();
}
