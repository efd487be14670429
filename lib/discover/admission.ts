// Decides which URLs become pages of a run. Given the same calls in the same order, it decides the same.
import { type Discovery, MAX_PAGES, type PlannedPage } from '../contracts/request/discovery.ts';
import { type Act, actOf } from '../urls/acting-url.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { LinkLists, PageResult } from '../contracts/results/page-result.ts';
import { isWebUrl, pageUrl } from '../urls/page-url.ts';
import { tokensIn } from '../urls/url-tokens.ts';
import { MAX_URL_TOKENS } from '../secrets/find-secrets.ts';
import type { LocalSites } from './local/sites.ts';
import { contentOf, createHashRoutes } from './hash-routes.ts';
import { addressOf, createPageNamer } from './masked-pages.ts';
import { isWanted } from './patterns.ts';
import type { RobotsOf } from './robots.ts';
import { type Link, type SamplingState, createSampling } from './sampling.ts';
import { MAX_URL_LENGTH } from './target.ts';

const MAX_START_WARNINGS = 20;

type Reason = 'max-pages' | 'max-depth' | 'robots-unreadable' | 'robots-disallowed' | 'logout-link' | 'acting-link';

/** All that was decided so far, as plain data, so that another invocation can go on from it. */
export interface AdmissionState {
  pageCount: number;
  seen: string[];
  /** The origins that the crawl keeps to. */
  origins: string[];
  /** The pages that were given one by one. The crawl goes on wherever they redirect. */
  entrances: string[];
  /** What finding the first pages warned of. */
  startWarnings?: Notice[];
  leftOut: Partial<Record<Reason, { count: number; first: string }>>;
  sampling?: SamplingState;
  /** The links whose markup says that they act, on whichever page. */
  acts?: [string, Act][];
  resourceLinks?: string[];
  maskedUrls?: [string, number][];
}

export type Visit = LinkLists &
  Pick<PageResult, 'status' | 'finalUrl' | 'fingerprint'> &
  Partial<Pick<PageResult, 'identities'>>;

/** What a crawl needs of a result, with the links as they must be loaded. */
export function visitOf(result: PageResult): Visit {
  const { status, finalUrl, fingerprint, identities } = result;
  const { links, logoutLinks, actingLinks, resourceLinks } = result.unmaskedLinks ?? result;
  return { status, finalUrl, fingerprint, identities, links, logoutLinks, actingLinks, resourceLinks };
}

export interface Admission {
  /** A page from the request, a list, a folder or a sitemap. An entrance is one that was given on its own. */
  admitStart(url: string, options?: { isEntrance?: boolean }): PlannedPage | undefined;
  /** Learns which links act. Call it for as many pages as are known, before `admitLinks`. */
  noteActs(visit: Visit): void;
  /**
   * The new pages that a page links to, and those that waited for it to bring something new. Call it after all starts,
   * for one page at a time, in index order.
   */
  admitLinks(page: PlannedPage, visit: Visit): Promise<PlannedPage[]>;
  /** Adds a warning about the first pages, unless it is there already. */
  warn(warning: Notice): void;
  hasSeen(url: string): boolean;
  /** Whether a page was turned away for `maxPages`, so that looking further is useless. */
  isCutShort(): boolean;
  gaps(): Notice[];
  /** What was left out on purpose, or may surprise. */
  warnings(): Notice[];
  state(): AdmissionState;
}

export function createAdmission(
  discovery: Discovery,
  {
    robotsOf,
    local,
    urlTokens = [],
  }: { robotsOf: RobotsOf; local?: Pick<LocalSites, 'serves' | 'pageAt' | 'appRouteAt'>; urlTokens?: string[] },
  earlier?: AdmissionState,
): Admission {
  const { maxPages = MAX_PAGES, maxDepth } = discovery;
  const seen = new Set(earlier?.seen);
  const origins = new Set(earlier?.origins);
  const entrances = new Set(earlier?.entrances);
  const leftOut = structuredClone(earlier?.leftOut ?? {});
  const startWarnings = [...(earlier?.startWarnings ?? [])];
  const sampling = discovery.followVariants ? undefined : createSampling(earlier?.sampling);
  const acts = new Map(earlier?.acts);
  const resourceLinks = new Set(earlier?.resourceLinks);
  const hashRoutes = discovery.spa && local ? createHashRoutes(local.appRouteAt) : undefined;
  const namer = createPageNamer(urlTokens, earlier?.maskedUrls);
  let pageCount = earlier?.pageCount ?? 0;

  function leaveOut(reason: Reason, example: string): undefined {
    (leftOut[reason] ??= { count: 0, first: example }).count++;
  }

  function plan(page: Link, nearbyTokens?: string[]): PlannedPage | undefined {
    if (page.depth > maxDepth) return leaveOut('max-depth', page.url);
    return pageCount < maxPages
      ? { index: pageCount++, ...page, ...namer.name(page.url, nearbyTokens) }
      : leaveOut('max-pages', page.url);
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

  async function allowedLink(url: URL, parent: PlannedPage): Promise<Link | undefined> {
    if (!isWanted(url, discovery)) return undefined;
    // Files on the user's own disk have nothing to change, and no server to spare.
    const isRemote = !local?.serves(url);
    const said = isRemote ? [acts.get(url.href), actOf(url)] : [];
    if (said.includes('logout')) {
      if (!discovery.followLogout) return leaveOut('logout-link', url.href);
    } else if (said.includes('change') && !discovery.followActions) return leaveOut('acting-link', url.href);
    const robots = isRemote && !discovery.ignoreRobots ? await robotsOf(url.origin) : undefined;
    if (robots?.failure) return leaveOut('robots-unreadable', robots.failure);
    if (robots && !robots.allows(url.href)) return leaveOut('robots-disallowed', url.href);
    return { url: url.href, depth: parent.depth + 1, linkedFrom: parent.url };
  }

  /** The others are not marked as seen, since a plain link may yet lead to them. */
  function resourcesToFollow(visit: Visit): string[] {
    return (visit.resourceLinks ?? []).filter((link) => {
      const url = new URL(link);
      if (discovery.followActions || local?.serves(url) || acts.get(link) === 'logout') return true;
      if (origins.has(url.origin) && isWanted(url, discovery)) resourceLinks.add(link);
      return false;
    });
  }

  function allLeftOut(): AdmissionState['leftOut'] {
    const unlinked = [...resourceLinks].filter((link) => !seen.has(link));
    const { count = 0, first = unlinked[0] } = leftOut['acting-link'] ?? {};
    return first === undefined ? leftOut : { ...leftOut, 'acting-link': { count: count + unlinked.length, first } };
  }

  function noteLanding(page: PlannedPage, { status, finalUrl }: Visit): void {
    const landing = URL.parse(finalUrl);
    if (status !== 'ok' || !landing || !isWebUrl(landing)) return;
    const bareHostOf = ({ hostname }: URL): string => hostname.replace(/^www\./, '');
    const isSameSite = page.depth === 0 && bareHostOf(landing) === bareHostOf(new URL(page.url));
    if (isSameSite || entrances.has(addressOf(page))) origins.add(landing.origin);
    seen.add(pageUrl(landing));
  }

  function noticesFor(reasons: Reason[]): Notice[] {
    const all = allLeftOut();
    return reasons.flatMap((code) => (all[code] ? [{ code, message: describe(code, all[code], discovery) }] : []));
  }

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
    noteActs({ actingLinks = [], logoutLinks = [] }) {
      for (const link of actingLinks) if (!acts.has(link)) acts.set(link, 'change');
      for (const link of logoutLinks) acts.set(link, 'logout');
    },
    async admitLinks(page, visit) {
      noteLanding(page, visit);
      if (leftOut['max-pages']) return [];
      const links: Link[] = [];
      for (const link of [...(visit.links ?? []), ...resourcesToFollow(visit)]) {
        const url = newPageAt(link);
        const allowed = url && (await allowedLink(url, page));
        if (allowed) links.push(allowed);
      }
      const url = addressOf(page);
      const distinct = hashRoutes?.choose(url, contentOf(visit), links) ?? links;
      const chosen = sampling?.choose({ ...page, url }, visit, distinct) ?? distinct;
      const nearbyTokens = [url, ...(visit.links ?? [])].flatMap(tokensIn).slice(0, MAX_URL_TOKENS);
      return chosen.flatMap((link) => plan(link, [...(page.unmasked?.tokens ?? []), ...nearbyTokens]) ?? []);
    },
    warn(warning) {
      const isNew = !startWarnings.some(({ message }) => message === warning.message);
      if (isNew && startWarnings.length < MAX_START_WARNINGS) startWarnings.push(warning);
    },
    hasSeen: (url) => seen.has(url),
    isCutShort: () => leftOut['max-pages'] !== undefined,
    gaps: () => noticesFor(['max-pages', 'max-depth', 'robots-unreadable']),
    warnings: () => [
      ...startWarnings,
      ...noticesFor(['robots-disallowed', 'logout-link', 'acting-link']),
      // In a crawl that was cut short, links may only be waiting for their turn.
      ...(leftOut['max-pages'] ? [] : (sampling?.warnings() ?? [])),
    ],
    state: () => ({
      pageCount,
      seen: [...seen],
      origins: [...origins],
      entrances: [...entrances],
      startWarnings,
      leftOut,
      sampling: sampling?.state(),
      acts: [...acts],
      resourceLinks: [...resourceLinks],
      maskedUrls: namer.state(),
    }),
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
    'acting-link': `To change nothing on the site, the crawl did not follow ${links}. Pass --follow-actions to audit such pages too.`,
  }[reason];
}
