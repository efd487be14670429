// Decides which URLs become pages of a run. Given the same calls in the same order, it decides the same.
import { type Discovery, MAX_PAGES, type PlannedPage } from '../contracts/discovery.ts';
import { isLogoutAddress } from './logout.ts';
import type { Notice } from '../contracts/notice.ts';
import type { PageResult } from '../contracts/page-result.ts';
import { isWebUrl, pageUrl, percentDecoded } from '../urls/page-url.ts';
import type { LocalSites } from './local/sites.ts';
import { isWanted } from './patterns.ts';
import type { RobotsOf } from './robots.ts';
import { MAX_URL_LENGTH } from './target.ts';

type Reason = 'max-pages' | 'max-depth' | 'robots-unreadable' | 'robots-disallowed' | 'logout-link';

/** All that was decided so far, as plain data, so that another invocation can go on from it. */
export interface AdmissionState {
  pageCount: number;
  seen: string[];
  /** The origins that the crawl keeps to. */
  origins: string[];
  /** The pages that were given one by one. The crawl goes on wherever they redirect. */
  entrances: string[];
  leftOut: Partial<Record<Reason, { count: number; first: string }>>;
}

export type Visit = Pick<PageResult, 'status' | 'finalUrl' | 'links' | 'logoutLinks'>;

export interface Admission {
  /** A page from the request, a list, a folder or a sitemap. An entrance is one that was given on its own. */
  admitStart(url: string, options?: { isEntrance?: boolean }): PlannedPage | undefined;
  /** The new pages that a page links to. Call it after all starts, for one page at a time, in index order. */
  admitLinks(page: PlannedPage, visit: Visit): Promise<PlannedPage[]>;
  hasSeen(url: string): boolean;
  /** Whether a page was turned away for `maxPages`, so that looking further is useless. */
  isCutShort(): boolean;
  gaps(): Notice[];
  /** What was left out on purpose. */
  warnings(): Notice[];
  state(): AdmissionState;
}

export function createAdmission(
  discovery: Discovery,
  { robotsOf, local }: { robotsOf: RobotsOf; local?: Pick<LocalSites, 'serves' | 'pageAt'> },
  earlier?: AdmissionState,
): Admission {
  const { maxPages = MAX_PAGES, maxDepth } = discovery;
  const seen = new Set(earlier?.seen);
  const origins = new Set(earlier?.origins);
  const entrances = new Set(earlier?.entrances);
  const leftOut = structuredClone(earlier?.leftOut ?? {});
  let pageCount = earlier?.pageCount ?? 0;

  function leaveOut(reason: Reason, example: string): undefined {
    (leftOut[reason] ??= { count: 0, first: example }).count++;
  }

  function plan(page: Omit<PlannedPage, 'index'>): PlannedPage | undefined {
    return pageCount < maxPages ? { index: pageCount++, ...page } : leaveOut('max-pages', page.url);
  }

  /** The URL of the page behind a link, the first time that a link on the site leads there. */
  function newPageAt(link: string): URL | undefined {
    const target = link.length > MAX_URL_LENGTH || seen.has(link) ? undefined : URL.parse(link);
    if (!target || !isWebUrl(target) || !origins.has(target.origin)) return undefined;
    const url = local?.serves(target) ? local.pageAt(target) : pageUrl(target);
    if (url === undefined || seen.has(url)) return undefined;
    seen.add(url);
    return new URL(url);
  }

  async function admitLink(url: URL, parent: PlannedPage, saysLogout: boolean): Promise<PlannedPage | undefined> {
    if (!isWanted(url, discovery)) return undefined;
    // Files on the user's own disk have no session to end, and no server to spare.
    const isRemote = !local?.serves(url);
    const isLogout = saysLogout || isLogoutAddress(percentDecoded(url.pathname + url.search + url.hash));
    if (isRemote && isLogout && !discovery.followLogout) return leaveOut('logout-link', url.href);
    const robots = isRemote && !discovery.ignoreRobots ? await robotsOf(url.origin) : undefined;
    if (robots?.failure) return leaveOut('robots-unreadable', robots.failure);
    if (robots && !robots.allows(url.href)) return leaveOut('robots-disallowed', url.href);
    if (parent.depth >= maxDepth) return leaveOut('max-depth', url.href);
    return plan({ url: url.href, depth: parent.depth + 1, linkedFrom: parent.url });
  }

  function noteLanding(page: PlannedPage, { status, finalUrl }: Visit): void {
    const landing = URL.parse(finalUrl);
    if (status !== 'ok' || !landing || !isWebUrl(landing)) return;
    const siteOf = ({ hostname }: URL): string => hostname.replace(/^www\./, '');
    const isSameSite = page.depth === 0 && siteOf(landing) === siteOf(new URL(page.url));
    if (isSameSite || entrances.has(page.url)) origins.add(landing.origin);
    seen.add(pageUrl(landing));
  }

  const noticesFor = (reasons: Reason[]): Notice[] =>
    reasons.flatMap((code) => (leftOut[code] ? [{ code, message: describe(code, leftOut[code], discovery) }] : []));

  return {
    admitStart(url, { isEntrance = false } = {}) {
      const parsed = new URL(url);
      // A crawl must start somewhere, even if only pages further in are wanted.
      const isCrawlStart = isEntrance && discovery.crawl;
      if (seen.has(url) || !(isCrawlStart || isWanted(parsed, discovery))) return undefined;
      seen.add(url);
      if (discovery.crawl) origins.add(parsed.origin);
      if (isCrawlStart) entrances.add(url);
      return plan({ url, depth: 0 });
    },
    async admitLinks(page, visit) {
      noteLanding(page, visit);
      const pages: PlannedPage[] = [];
      const logoutLinks = new Set(visit.logoutLinks);
      for (const link of visit.links ?? []) {
        const url = leftOut['max-pages'] ? undefined : newPageAt(link);
        const admitted = url && (await admitLink(url, page, logoutLinks.has(link)));
        if (admitted) pages.push(admitted);
      }
      return pages;
    },
    hasSeen: (url) => seen.has(url),
    isCutShort: () => leftOut['max-pages'] !== undefined,
    gaps: () => noticesFor(['max-pages', 'max-depth', 'robots-unreadable']),
    warnings: () => noticesFor(['robots-disallowed', 'logout-link']),
    state: () => ({ pageCount, seen: [...seen], origins: [...origins], entrances: [...entrances], leftOut }),
  };
}

function describe(reason: Reason, { count, first }: { count: number; first: string }, discovery: Discovery): string {
  const { maxPages = MAX_PAGES, maxDepth } = discovery;
  const links = count === 1 ? `the link to ${first}` : `${count} links, such as ${first}`;
  return {
    'max-pages': `The run stopped at --max-pages ${maxPages}, before ${first}.`,
    'max-depth': `The crawl stopped at --max-depth ${maxDepth}, and did not follow ${links}.`,
    'robots-unreadable': `${first} Without it the crawl may not follow links there. Pass --ignore-robots to go on.`,
    'robots-disallowed': `robots.txt kept the crawl from ${links}. Pass --ignore-robots to audit such pages too.`,
    'logout-link': `To stay logged in, the crawl did not follow ${links}. Pass --follow-logout to audit such pages too.`,
  }[reason];
}
