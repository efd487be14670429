import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Guard } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { isWebUrl, pageUrl } from '../../urls/page-url.ts';
import type { Tab } from '../engine.ts';
import type { Resource } from '../traffic.ts';
import { cutOffRequests } from './awaited-requests.ts';
import { errorOf, wasWithdrawn } from './http-errors.ts';
import { nonHtmlKind, NotAPage, unlessNotAPage } from './not-a-page.ts';
import { scrollThrough } from './scroll.ts';
import { settle } from './settle.ts';

/**
 * @limit pages Settling: {SETTLE_LIMIT_MS} or {WAITING_SHARE} of the time left, then `never-settled`, and a gap if data
 * is pending.
 */
const SETTLE_LIMIT_MS = 10_000;
/** @limit pages Scrolling time: {SCROLL_LIMIT_MS}, then `endless-scroll`. */
const SCROLL_LIMIT_MS = 10_000;
/** Waiting may take this share of the time left, so that a page that never settles is still counted. */
const WAITING_SHARE = 0.5;
/** An endless feed always has a request open when scrolling ends. One as old as this is stuck. */
const STUCK_REQUEST_MS = 3000;
/** @limit pages Documents that a page passes through: {MAX_DOCUMENTS}, then `too-many-redirects`. */
export const MAX_DOCUMENTS = 20;
/**
 * A `refresh` with a longer delay ends a session or shows a kiosk's next slide, and is no redirect.
 * @limit pages Refresh that counts as a redirect: within {MAX_REFRESH_SECONDS}.
 */
const MAX_REFRESH_SECONDS = 10;
const POLL_MS = 5;

export interface LoadOptions {
  signal: AbortSignal;
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs: number;
  guard?: Guard;
  /** Whether lazy images are worth scrolling for. */
  loadsLazyImages: boolean;
  warn(notice: Notice): void;
}

export function tooManyDocuments(): CheckCssError {
  return new CheckCssError('too-many-redirects', `The page went on to another ${MAX_DOCUMENTS} times in a row.`);
}

/** Throws unless the request brought, or may yet bring, an HTML page. */
function checkDocument(document: Resource, guard: Guard | undefined): void {
  const { httpStatus = 0, finalUrl } = document;
  const instead = nonHtmlKind(document);
  if (instead) throw new NotAPage(instead);
  // A script that stops the loading aborts its document's request too.
  const error = wasWithdrawn(document) ? undefined : errorOf(document);
  if (error) throw (httpStatus === 0 && guard?.failureOf(finalUrl)) || error;
}

/** Where a `refresh` redirects to, if it does. */
export function refreshTarget(refresh: string | undefined, baseUrl: string, ownUrl: string): string | undefined {
  const [, seconds, written] = /^\s*([\d.]+)\s*[;,\s]\s*(?:url\s*=\s*)?["']?([^"']+)/i.exec(refresh ?? '') ?? [];
  const target = written === undefined ? null : URL.parse(written, baseUrl);
  if (!target || !isWebUrl(target) || Number(seconds) > MAX_REFRESH_SECONDS) return undefined;
  return pageUrl(target) === pageUrl(ownUrl) ? undefined : target.href;
}

/** Resolves once the tab shows the address's document. */
export async function navigate(tab: Tab, url: string, { signal, guard }: LoadOptions): Promise<void> {
  const { traffic } = tab;
  const { navigation: earlier, document: left } = traffic;
  const { failure, isDownload } = await tab.navigate(url);
  const isWithinDocument = left !== undefined && url.includes('#') && url.split('#')[0] === left.finalUrl.split('#')[0];
  for (; ; await sleep(POLL_MS, undefined, { signal })) {
    const request = traffic.navigation === earlier ? undefined : traffic.navigation;
    const stillShowsEarlier = traffic.document === left;
    // Once a document has come, a later request is the page's own doing, and is judged if it replaces the page.
    const judged = stillShowsEarlier ? request : traffic.document;
    if (judged) checkDocument(judged, guard);
    if (isDownload) throw new NotAPage('a download');
    if (!stillShowsEarlier || isWithinDocument) return;
    // The page's own redirect may have overtaken ours.
    if (failure && !(failure.isAborted && traffic.isNavigating)) throw guard?.failureOf(url) ?? failure.error;
  }
}

/** Waits for the page to settle, following its redirects, and scrolls through it unless it is `scrolledDocument`. */
export async function settleAndScroll(
  tab: Tab,
  loading: LoadOptions,
  { scrolledDocument }: { scrolledDocument?: Resource } = {},
): Promise<void> {
  const { signal, deadlineMs, guard, loadsLazyImages } = loading;
  const within = (limitMs: number): number =>
    performance.now() + Math.min(limitMs, (deadlineMs - performance.now()) * WAITING_SHARE);

  for (let documents = 0; documents < MAX_DOCUMENTS; documents++) {
    const { document } = tab.traffic;
    if (document) checkDocument(document, guard);
    const settled = await settle(tab, { signal, untilMs: within(SETTLE_LIMIT_MS), awaitsLoops: true });
    if (settled.outcome === 'replaced') continue;
    if (document) checkDocument(document, guard);

    const { refresh = document?.headers.refresh, baseUrl } = settled.main;
    const target = document && refreshTarget(refresh, baseUrl, document.finalUrl);
    if (target) {
      if (!tab.traffic.isNavigating) await navigate(tab, target, loading).catch(unlessNotAPage);
      if (tab.traffic.document !== document || tab.traffic.isNavigating) continue;
    }

    const isUnsettled = settled.outcome === 'unsettled';
    const untilMs = within(isUnsettled ? SCROLL_LIMIT_MS / 5 : SCROLL_LIMIT_MS);
    const scrolled =
      document === scrolledDocument
        ? undefined
        : await scrollThrough(tab, loadsLazyImages, { signal, untilMs, awaitsLoops: false });
    if (scrolled === 'replaced') continue;
    const isCutShort = scrolled === undefined ? isUnsettled : scrolled !== 'quiet';
    tab.traffic.cutOff(isCutShort ? await cutOffRequests(tab, isUnsettled ? 0 : STUCK_REQUEST_MS) : []);
    if (isUnsettled || scrolled === 'unsettled') {
      loading.warn({
        code: 'never-settled',
        message: 'The page kept loading or changing, and was counted as it stood.',
      });
    } else if (scrolled === 'endless') {
      loading.warn({
        code: 'endless-scroll',
        message: 'Scrolling did not reach the end, so what loads further down is not counted.',
      });
    }
    return;
  }
  throw tooManyDocuments();
}

/** Loads a page as far as a visitor would see it. Throws a coded error, or `NotAPage`. */
export async function load(tab: Tab, url: string, loading: LoadOptions): Promise<void> {
  await navigate(tab, url, loading);
  await settleAndScroll(tab, loading);
}
