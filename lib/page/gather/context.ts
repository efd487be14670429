import type { Invocation } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/notice.ts';
import type { PageRequest } from '../../contracts/page-request.ts';
import type { BrowserName } from '../../contracts/page-settings.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import type { Mask } from '../../secrets/mask.ts';

/** What gathering works with: a settled page, the request, and what our own fetches need. */
export interface GatherContext extends Pick<Invocation, 'guard' | 'signal' | 'store' | 'matchedElsewhere'> {
  tab: Tab;
  page: OpenPage;
  request: PageRequest;
  browser: BrowserName;
  /** Knows the secrets that the page could echo. */
  mask: Mask;
  /** Collects what a visitor gets and we could not read. */
  gaps: Notice[];
}
