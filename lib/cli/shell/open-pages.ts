import { randomUUID } from 'node:crypto';
import { auditUrl } from '../../page/audit-url.ts';
import { preflight } from '../../jobs/preflight.ts';
import { ShellTabs } from '../../browser/pool/shell-tabs.ts';
import { endRun } from '../../page/end-run.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Invocation } from '../../contracts/invocation.ts';
import { type PageRequest, pageSettingsOf } from '../../contracts/request/page-request.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import type { BrowserName } from '../../contracts/request/page-settings.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import type { Store } from '../../contracts/store.ts';
import { orchestrate } from '../../run/orchestrate.ts';
import { RunCache } from '../../cache/run-cache.ts';
import { PageUrls } from './page-urls.ts';
import { jobOf } from '../../jobs/index.ts';

/**
 * Each open page keeps a renderer process alive.
 * @limit other Shell pages: {MAX_OPEN_PAGES} open at once.
 */
const MAX_OPEN_PAGES = 50;
/** Opening a page is an audit with the cheapest possible selector. */
const ANY_PAGE = ':root';

export interface OpenPage {
  url: string;
  /** What the report of its loading calls it, without a token. */
  reportedUrl?: string;
  title: string;
  tabs: ShellTabs;
  /** New each time that the page is opened, so that nothing cached hides a change to its files. */
  runId: string;
  /** Shared by the pages that were opened together, and let go with the last of them. */
  cache: RunCache;
}

/** The settings that one command lays over the shell's. */
type ShellQuestion = Pick<CheckedRequest, 'selectors'> & Partial<Pick<CheckedRequest, 'explain' | 'swaps'>>;

/** The shell's pages. Each command is an ordinary run, whose invocations find their page already loaded. */
export class OpenPages {
  #pages: OpenPage[] = [];
  #request: CheckedRequest;
  readonly #pageUrls: PageUrls;
  readonly #runId = randomUUID();

  constructor(request: CheckedRequest) {
    this.#request = request;
    this.#pageUrls = new PageUrls(request);
  }

  get list(): readonly OpenPage[] {
    return this.#pages;
  }

  get browsers(): BrowserName[] {
    return this.#request.browsers;
  }

  /** Opens pages, or loads them again if they are open. One that fails is left closed. */
  async open(names: string[], signal: AbortSignal): Promise<Report> {
    const { urls, moved } = await this.#pageUrls.resolve(names);
    // Local pages move when a new one widens the folder that is served.
    const moving = this.#pages.filter(({ url }) => moved.has(url));
    await this.close(moving);
    const opening = [...new Set([...moving.map(({ url }) => moved.get(url) ?? url), ...urls])];
    const count = new Set([...this.#pages.map(({ url }) => url), ...opening]).size;
    if (count > MAX_OPEN_PAGES) {
      const message = `That makes ${count} pages, and the shell holds ${MAX_OPEN_PAGES}. For more, use check-css -s SELECTOR.`;
      throw new CheckCssError('invalid-request', message);
    }
    return this.#load(opening, signal);
  }

  async close(pages = this.list): Promise<void> {
    this.#pages = this.#pages.filter((page) => !pages.includes(page));
    await Promise.all(pages.map(({ tabs }) => tabs.close()));
  }

  /** The report of loading the open pages in the new browser, if there are any. */
  async useBrowser(browser: BrowserName, signal: AbortSignal): Promise<Report | undefined> {
    const request = { ...this.#request, browsers: [browser] };
    await preflight(request, this.#runId, { signal });
    this.#request = request;
    const urls = this.#pages.map(({ url }) => url);
    return urls.length > 0 ? this.#load(urls, signal) : undefined;
  }

  /** Without selectors it judges the stylesheets. Pages with a match are pictured if there is a store for that. */
  async ask(question: ShellQuestion, signal: AbortSignal, pictures?: Store): Promise<Report> {
    if (this.#pages.length === 0) throw new CheckCssError('no-pages', 'No page is open. Start with: open URL');
    const urls = this.#pages.map(({ url }) => url);
    const report = await this.#run(urls, question, signal, async (event, invocation, { tabs, cache }) => {
      const result = await auditUrl(event, jobOf(event), { ...invocation, keptTabs: tabs, cache });
      if (!pictures || !result.findings.some(({ count }) => count > 0)) return result;
      return auditUrl({ ...event, screenshots: true }, jobOf(event), {
        ...invocation,
        keptTabs: tabs,
        cache,
        store: pictures,
      });
    });
    signal.throwIfAborted();
    const gaps = [...report.gaps, ...this.#pageUrls.gaps()];
    return { ...report, gaps, complete: gaps.length === 0 };
  }

  async end(): Promise<void> {
    await Promise.all([this.close(), this.#pageUrls.close()]);
    endRun(this.#runId);
  }

  async #load(urls: string[], signal: AbortSignal): Promise<Report> {
    const cache = new RunCache();
    for (const url of urls) {
      const index = this.#pages.findIndex((page) => page.url === url);
      await this.#pages[index]?.tabs.close();
      this.#pages[index < 0 ? this.#pages.length : index] = {
        url,
        title: '',
        tabs: new ShellTabs(),
        runId: randomUUID(),
        cache,
      };
    }
    const loaded = new Set<string>();
    try {
      return await this.#run(urls, { selectors: [ANY_PAGE] }, signal, async (event, invocation, page) => {
        const result = await auditUrl(event, jobOf(event), { ...invocation, keptTabs: page.tabs, cache: page.cache });
        if (result.status === 'ok') loaded.add(page.url);
        page.title = result.title;
        page.reportedUrl = result.url;
        return result;
      });
    } finally {
      await this.close(this.#pages.filter(({ url }) => urls.includes(url) && !loaded.has(url)));
    }
  }

  #run(
    urls: string[],
    question: ShellQuestion,
    signal: AbortSignal,
    audit: (event: PageRequest, invocation: Invocation, page: OpenPage) => Promise<PageResult>,
  ): Promise<Report> {
    const request = { ...this.#request, ...question, urls, recordings: [], packedRecording: undefined };
    return orchestrate(request, {
      signal,
      runId: this.#runId,
      folders: this.#pageUrls.folders,
      preflight: () => preflight(pageSettingsOf(request), this.#runId, { signal }),
      invoke: (event, invocation) => {
        const page = this.#pages.find(({ url }) => url === event.url) as OpenPage;
        return audit({ ...event, ...this.#pageUrls.accessFor(page.url), runId: page.runId }, invocation, page);
      },
    });
  }
}
