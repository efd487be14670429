// Leases tabs. Within one run a cleared tab is used again, for its process and its HTTP cache.
import { writeJson } from '../../codecs/index.ts';
import { hasSecrets } from '../../network/credentials.ts';
import { chooseProxies } from '../../network/proxies.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Guard } from '../../contracts/invocation.ts';
import type { View } from '../../contracts/results/page-result.ts';
import type { Access } from '../../contracts/request/access.ts';
import type { StorageState } from '../../contracts/request/storage-state.ts';
import { type BrowserLease, type BrowserSettings, leaseBrowser } from './browsers.ts';
import type { Engine, Tab, TabOptions } from '../engine.ts';
import { endsWithin, withDeadline } from '../deadline.ts';

const MAX_IDLE_TABS = 8;
/** A renderer grows with each page, so it is replaced now and then. */
const MAX_PAGES_PER_TAB = 50;
const MAX_PARSED_PAGES_PER_TAB = 2000;
const RECYCLE_LIMIT_MS = 3000;
const CLOSE_LIMIT_MS = 15_000;

export type TabSettings = BrowserSettings & Access;

export interface TabRequest {
  settings: TabSettings;
  view: View;
  /** Without it, the tab is new and is not used again. */
  runId?: string;
  guard?: Guard;
  state?: StorageState;
  /** The tab will load nothing. It is kept apart from those that have shown a page, and inherit its policies. */
  onlyParses?: boolean;
}

export interface TabLease {
  tab: Tab;
  /** Aborted, with a coded error, if the tab or its browser dies. */
  died: AbortSignal;
  /** True of a shell's tab that already shows its page. */
  isLoaded?: boolean;
  /** `reusable` says that the page's audit succeeded. */
  release(reusable: boolean): Promise<void>;
}

interface PooledTab {
  key: string;
  runId?: string;
  engine: Engine;
  tab: Tab;
  death: AbortController;
  pageCount: number;
}

let idle: PooledTab[] = [];
/** One listener for each browser, since one for each tab would pile up for as long as it lives. */
const deathsByEngine = new WeakMap<Engine, Set<AbortController>>();

const browserCrash = (cause?: unknown): CheckCssError =>
  new CheckCssError('browser-crashed', 'The browser crashed or was killed. If this repeats, lower --concurrency.', {
    cause,
  });

function deathsOf(engine: Engine): Set<AbortController> {
  const known = deathsByEngine.get(engine);
  if (known) return known;
  const deaths = new Set<AbortController>();
  deathsByEngine.set(engine, deaths);
  void engine.gone.then(() => deaths.forEach((death) => death.abort(browserCrash())));
  return deaths;
}

async function discard({ engine, tab, death }: PooledTab): Promise<void> {
  deathsOf(engine).delete(death);
  await tab.close().catch(() => {});
}

function tabOptionsOf({ settings, view, guard, state = { cookies: [], origins: [] } }: TabRequest): TabOptions {
  const { headers, cookies, basicAuth, userAgent, proxy, insecure, colorScheme } = settings;
  const access = {
    headers,
    cookies,
    basicAuth,
    userAgent,
    proxy,
    insecure,
    origins: hasSecrets(settings) ? settings.origins : [],
  };
  const proxies = chooseProxies({ guardUrl: guard?.proxyUrl, proxy });
  return { ...access, colorScheme, viewport: view.viewport, proxies, state };
}

async function open(browser: BrowserLease, options: TabOptions): Promise<Pick<PooledTab, 'engine' | 'tab' | 'death'>> {
  const { engine } = browser;
  const tab = await engine.openTab(options).catch(async (thrown: unknown) => {
    // A browser that is dying says so a moment after its connection has closed.
    const isGone = await endsWithin(1000, [engine.gone]);
    browser.release();
    throw isGone ? browserCrash(thrown) : thrown;
  });
  const death = new AbortController();
  deathsOf(engine).add(death);
  const crash = new CheckCssError('tab-crashed', 'The tab crashed, most likely because the page ran out of memory.');
  void tab.crashed.then(() => death.abort(crash));
  return { engine, tab, death };
}

export async function leaseTab(request: TabRequest): Promise<TabLease> {
  const { view, settings, runId, guard, onlyParses = false } = request;
  if (guard && (view.browser !== 'chrome' || settings.connect !== undefined || settings.webdriver !== undefined)) {
    throw new CheckCssError(
      'invalid-request',
      `This ${view.browser} cannot be held to the network guard. Use chrome, as started here.`,
    );
  }
  const options = tabOptionsOf(request);
  const browser = await leaseBrowser(view.browser, settings);
  const key = writeJson([runId, options, onlyParses]);
  const reused = idle.find(
    (pooled) => pooled.key === key && pooled.engine === browser.engine && !pooled.death.signal.aborted,
  );
  idle = idle.filter((pooled) => pooled !== reused);
  const pooled = reused ?? { key, runId, pageCount: 0, ...(await open(browser, options)) };

  async function release(reusable: boolean): Promise<void> {
    const maxPages = onlyParses ? MAX_PARSED_PAGES_PER_TAB : MAX_PAGES_PER_TAB;
    const mayReuse = reusable && runId !== undefined && ++pooled.pageCount < maxPages;
    const isRecycled = mayReuse && (await withDeadline(pooled.tab.recycle(), RECYCLE_LIMIT_MS).catch(() => false));
    if (isRecycled) idle.push(pooled);
    const closing = isRecycled ? idle.splice(0, idle.length - MAX_IDLE_TABS) : [pooled];
    await withDeadline(Promise.all(closing.map(discard)), CLOSE_LIMIT_MS).catch(() => browser.kill());
    browser.release();
  }
  return { tab: pooled.tab, died: pooled.death.signal, release };
}

/** Closes the tabs that a run has left for its next pages. */
export function closeTabsOf(runId: string): void {
  const closing = idle.filter((pooled) => pooled.runId === runId);
  idle = idle.filter((pooled) => pooled.runId !== runId);
  for (const pooled of closing) void discard(pooled);
}
