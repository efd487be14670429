import type { Invocation } from '../contracts/invocation.ts';
import type { Notice } from '../contracts/notice.ts';
import type { PageRequest } from '../contracts/page-request.ts';
import type { Matches, PageResult } from '../contracts/page-result.ts';
import { pageUrl } from '../urls/page-url.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { BrowserName } from '../contracts/page-settings.ts';
import { askedQueries, type Query } from '../css/query.ts';
import type { OpenPage, Tab } from '../browser/engine.ts';
import { judgeAsked } from './verdicts/judge-selectors.ts';
import type { Judging } from './gather/survey.ts';
import { gatherLinks } from './gather/links.ts';
import { takeClassMap } from './pictures/class-map.ts';
import { pictureName } from './pictures/file-names.ts';
import { withOutlines } from './pictures/outlines.ts';
import { picturesOfMatches } from './pictures/match-pictures.ts';
import { resourceNotices } from './gather/failed-resources.ts';

const MAX_PLACES = 20;

/** What one look at a settled page shows. A page gets one for each browser, viewport and step. */
export interface Observation extends Pick<
  PageResult,
  | 'finalUrl'
  | 'title'
  | 'identities'
  | 'findings'
  | 'judgement'
  | 'matches'
  | 'screenshots'
  | 'classMap'
  | 'links'
  | 'logoutLinks'
> {
  warnings: Notice[];
  gaps: Notice[];
}

export interface Observing extends Invocation {
  request: PageRequest;
  browser: BrowserName;
  tab: Tab;
  /** Sets this observation's screenshots apart from the page's others. */
  labels: string[];
  /** The page as loaded, in the first browser and viewport. Only this one gets a class map. */
  isFirst: boolean;
  /** A step has been done, and another follows. */
  isBetweenSteps: boolean;
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs: number;
}

async function judge(judging: Judging): Promise<Pick<Observation, 'findings' | 'judgement'>> {
  if (judging.request.selectors.length > 0) return { findings: await judgeAsked(judging) };
  const { judgeStylesheets } = await import('./verdicts/judge-stylesheets.ts');
  return { findings: [], judgement: await judgeStylesheets(judging) };
}

/** `queries` are what the browser is asked for `selectors`. */
export async function describeMatches(
  { frames }: OpenPage,
  selectors: string[],
  queries: Query[][],
): Promise<Matches[]> {
  const described = await Promise.all(frames.map((frame) => frame.call('describeMatches', queries, MAX_PLACES)));
  return selectors.map((selector, index) => {
    const parts = frames.map((frame, frameIndex) => ({ frame, found: described[frameIndex]?.[index] }));
    const places = parts.flatMap(({ frame, found }) =>
      (found?.places ?? []).map((place) => (frame.parent ? { ...place, frame: frame.url.slice(0, 300) } : place)),
    );
    const hiddenCount = parts.reduce((sum, { found }) => sum + (found?.hiddenCount ?? 0), 0);
    return { selector, hiddenCount, places: places.slice(0, MAX_PLACES) };
  });
}

async function storePictures(
  page: OpenPage,
  queries: Query[][],
  { request, tab, labels, store, isFirst, isBetweenSteps, deadlineMs }: Observing,
): Promise<Pick<Observation, 'screenshots' | 'classMap'>> {
  const keys: string[] = [];
  if (!store || !request.screenshots) return { screenshots: [] };
  if (request.selectors.length === 0) {
    if (!isFirst) return { screenshots: [] };
    const { png, ...map } = await takeClassMap(tab, page);
    const screenshot = runKeys.screenshot(pictureName(request.url, labels));
    await store.put(screenshot, png);
    return { screenshots: [screenshot], classMap: { screenshot, ...map } };
  }
  // Further pictures must not cost the page its counts.
  const untilMs = (performance.now() + deadlineMs) / 2;
  let storing = Promise.resolve();
  for await (const { png, outlines } of picturesOfMatches(tab, page, queries, {
    viewportOnly: isBetweenSteps,
    untilMs,
  })) {
    const key = runKeys.screenshot(
      pictureName(request.url, keys.length > 0 ? [...labels, `${keys.length + 1}`] : labels),
    );
    keys.push(key);
    // One picture is painted and stored while the browser draws the next.
    await storing;
    storing = withOutlines(png, outlines).then((outlined) => store.put(key, outlined));
    storing.catch(() => {});
  }
  await storing;
  return { screenshots: keys };
}

/**
 * A script can show any address, so the address shown names a page only together with its content. The address
 * that the document came from names it by itself, with the route that it was opened at.
 */
function identitiesOf(loadedUrl: string, shownUrl: string, askedUrl: string, fingerprint: number): string[] {
  const loaded = new URL(loadedUrl);
  loaded.hash ||= new URL(askedUrl).hash;
  // Many servers answer for `/a`, `/a/` and `/a/index.html` alike, without a redirect.
  const shown = new URL(shownUrl);
  shown.pathname = shown.pathname.replace(/\/(index\.(html?|php))?$/, '');
  return [pageUrl(loaded), `${shown.href} ${fingerprint}`];
}

export async function observe(page: OpenPage, observing: Observing): Promise<Observation> {
  const { selectors, url: askedUrl } = observing.request;
  const queries = selectors.map(askedQueries);
  const unread: Notice[] = [];
  const [{ url, title, fingerprint }, judged, matches] = await Promise.all([
    page.frames[0].call('identity'),
    judge({ ...observing, page, gaps: unread }),
    describeMatches(page, selectors, queries),
  ]);
  const finalUrl = pageUrl(url);
  const { warnings, gaps } = resourceNotices(page.resources, finalUrl, observing.guard);
  const linked = observing.request.links ? await gatherLinks(page) : { gaps: [] };
  return {
    finalUrl,
    title,
    identities: identitiesOf(observing.tab.traffic.document?.finalUrl ?? url, finalUrl, askedUrl, fingerprint),
    ...judged,
    matches,
    ...linked,
    warnings,
    gaps: [...gaps, ...unread, ...linked.gaps],
    // Last, since it scrolls the page and stops its animations.
    ...(await storePictures(page, queries, observing)),
  };
}
