import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Guard } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/notice.ts';
import { isWebUrl, pageUrl } from '../../urls/page-url.ts';
import type { Tab } from '../engine.ts';
import type { Resource } from '../traffic.ts';
import { errorOf, failureError, isAborted } from './load-errors.ts';
import { insteadOfPage, NotAPage } from './not-a-page.ts';
import { scrollThrough } from './scroll.ts';
import { settle } from './settle.ts';

const SETTLE_LIMIT_MS = 10_000;
const SCROLL_LIMIT_MS = 10_000;
/** Waiting may take this share of the time left, so that a restless page is still counted. */
const WAITING_SHARE = 0.5;
const MAX_DOCUMENTS = 20;
/** A later refresh is a session's end or a kiosk's next slide, not a redirect. */
const MAX_REFRESH_SECONDS = 10;
const POLL_MS = 5;

export interface Loading {
  signal: AbortSignal;
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs: number;
  guard?: Guard;
  /** Whether lazy images are worth scrolling for. */
  forImages: boolean;
  warn(notice: Notice): void;
}

/** Throws unless the request brought, or may yet bring, an HTML page. */
function checkDocument(document: Resource, guard: Guard | undefined): void {
  const { httpStatus = 0, failure, finalUrl } = document;
  const instead = insteadOfPage(document);
  if (instead) throw new NotAPage(instead);
  // A script that stops the loading aborts its document's request too.
  const error = isAborted(failure) && httpStatus < 400 ? undefined : errorOf(document);
  if (error) throw (httpStatus === 0 && guard?.failureOf(finalUrl)) || error;
}

function refreshTarget(refresh: string | undefined, baseUrl: string, ownUrl: string): string | undefined {
  const [, seconds, written] = /^\s*([\d.]+)\s*[;,\s]\s*(?:url\s*=\s*)?["']?([^"']+)/i.exec(refresh ?? '') ?? [];
  const target = written === undefined ? null : URL.parse(written, baseUrl);
  if (!target || !isWebUrl(target) || Number(seconds) > MAX_REFRESH_SECONDS) return undefined;
  return pageUrl(target) === pageUrl(ownUrl) ? undefined : target.href;
}

/** Resolves once the tab shows the address's document. */
async function navigate(tab: Tab, url: string, { signal, guard }: Loading): Promise<void> {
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
    if (failure && !(isAborted(failure) && traffic.isNavigating)) throw guard?.failureOf(url) ?? failureError(failure);
  }
}

/** Waits for the tab to come to rest, following its redirects, and scrolls through it unless that has been done. */
export async function comeToRest(
  tab: Tab,
  loading: Loading,
  { scrolledDocument }: { scrolledDocument?: Resource } = {},
): Promise<void> {
  const { signal, deadlineMs, guard, forImages } = loading;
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

    const isRestless = settled.outcome === 'restless';
    const untilMs = within(isRestless ? SCROLL_LIMIT_MS / 5 : SCROLL_LIMIT_MS);
    const scrolled =
      document === scrolledDocument
        ? undefined
        : await scrollThrough(tab, forImages, { signal, untilMs, awaitsLoops: false });
    if (scrolled === 'replaced') continue;
    if (isRestless || scrolled === 'restless') {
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
  throw new CheckCssError('too-many-redirects', `The page went on to another ${MAX_DOCUMENTS} times in a row.`);
}

/** A page that starts a download by a refresh is still a page. */
function unlessNotAPage(thrown: unknown): void {
  if (!(thrown instanceof NotAPage)) throw thrown;
}

/** Loads a page as far as a visitor would see it. Throws a coded error, or `NotAPage`. */
export async function load(tab: Tab, url: string, loading: Loading): Promise<void> {
  await navigate(tab, url, loading);
  await comeToRest(tab, loading);
}
