import type { Discovery, PlannedPage } from '../contracts/request/discovery.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import { type UrlSettings, urlTokensOf } from '../secrets/find-secrets.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { type Admission, createAdmission, visitOf } from './admission.ts';
import { createCrawl } from './crawl.ts';
import { withRouteIdentity } from './hash-routes.ts';
import { type Folders, type LocalSites, serveLocalSites } from './local/sites.ts';
import { readNamedTargets } from './named-targets.ts';
import { openOtherSide, type OtherSide } from './other-side.ts';
import type { Placement, RecordingIndex } from '../contracts/results/run-recording.ts';
import { placeRecording, planRecording, type RecordedPlan } from './recorded-pages.ts';
import { type Pace, createPace } from './rate-limit.ts';
import { createRobotsReader } from './robots.ts';
import { type AccessOverrides, createSecretScope } from './secret-scope.ts';
import { createSiteFetch, type SiteFetchSettings } from './site-fetch.ts';
import { sitemapPages } from './sitemap.ts';
import { startPages } from './start-pages.ts';

const SPA_CURE = "If the folder's index.html answers every route, pass --spa.";

/** The pages of a run, found as it goes. */
export interface Plan {
  /** Each URL once, with indexes from 0. In a crawl it waits for results, since they bring more links. */
  pages: AsyncIterable<PlannedPage>;
  /** To be called once for each planned page, whatever its outcome. */
  follow(page: PlannedPage, result: PageResult): void;
  /** To be laid over the request's settings in this page's event: where secrets may go, and a URL's password. */
  accessFor(page: Pick<PlannedPage, 'url'>): AccessOverrides;
  /** In a comparison, to be laid over the request's settings too. */
  otherSide: OtherSide['settings'] | undefined;
  /** With a recording, to be sent to each page. */
  recording: Placement | undefined;
  /** Whether `follow` needs the page's links. */
  wantsLinks(page: PlannedPage): boolean;
  /** Adds what only the plan knows: the cause of a failure, or that a route is the same under another path. */
  complete(result: PageResult): PageResult;
  fileAt: LocalSites['fileAt'];
  folders: Folders;
  /** Whether a local folder now holds other pages, or the audited one other files than it has served. */
  isOutdated(): boolean;
  /** To be awaited before each try of a page. */
  pace: Pace;
  /** What cut the plan short. Final once `pages` has ended. */
  gaps(): Notice[];
  /** What the plan left out on purpose, or may surprise. Final once `pages` has ended. */
  warnings(): Notice[];
  /** For a caller that follows the links itself. */
  admission: Admission;
  /** Ends `pages`, and stops the servers of local files and folders. */
  close(): Promise<void>;
}

export type PlanSettings = Discovery & SiteFetchSettings & UrlSettings & Pick<CheckedRequest, 'requestsPerSecond'>;

export interface PlanOptions {
  recording?: RecordingIndex;
  /** `later` is for a caller that finds for itself what only results can tell: linked pages, and recorded ones. */
  results?: 'followed' | 'none' | 'later';
}

/** Checks what can be checked before any page loads, and starts finding pages. */
export async function openPlan(
  settings: PlanSettings,
  invocation: Invocation,
  { recording, results = 'followed' }: PlanOptions = {},
): Promise<Plan> {
  const named = await readNamedTargets(settings, invocation);
  const targets = [...named.direct, ...named.listed];
  const local = await serveLocalSites(
    targets.filter((target) => target.kind !== 'url'),
    settings,
  );
  const { compare } = settings;
  const other =
    compare === undefined
      ? undefined
      : await openOtherSide({ ...settings, compare }, named, local, invocation).catch(async (thrown: unknown) => {
          await local.close();
          throw thrown;
        });
  const closing = new AbortController();
  const signal = invocation.signal ? AbortSignal.any([invocation.signal, closing.signal]) : closing.signal;

  const secrets = createSecretScope(settings);
  const namedUrls = [
    ...targets.map((target) => (target.kind === 'url' ? target.url : new URL(local.pagesOf(target)[0] ?? ''))),
    ...named.sitemaps.filter((source) => source instanceof URL),
  ];
  const namesPages = targets.length + named.sitemaps.length > 0;
  for (const url of namesPages ? namedUrls : (recording?.sites.map((site) => new URL(site)) ?? [])) secrets.name(url);
  if (other) secrets.notePassword(new URL(other.settings.compare));

  const pace = createPace(settings.requestsPerSecond, signal);
  const fetch = createSiteFetch(settings, { guard: invocation.guard, signal }, { secrets, pace });
  const robotsOf = createRobotsReader(fetch);
  const admission = createAdmission(settings, { robotsOf, local, urlTokens: urlTokensOf(settings) });
  for (const warning of [...local.warnings, ...(other?.local?.warnings ?? [])]) admission.warn(warning);
  const awaitsDepth = named.sitemaps.length > 0 || targets.some(({ kind }) => kind === 'url');
  const crawl = settings.crawl && results === 'followed' ? createCrawl(admission, signal, { awaitsDepth }) : undefined;
  const gaps: Notice[] = [];
  const reader = {
    fetch,
    robotsOf,
    onGap: (gap: Notice) => gaps.push(gap),
    onWarning: (warning: Notice) => admission.warn(warning),
    onNamed: (url: URL) => secrets.name(url),
  };

  async function* livePages(): AsyncGenerator<PlannedPage> {
    const sitemaps: AsyncIterable<string>[] = [];
    for (const source of named.sitemaps) sitemaps.push(await started(sitemapPages(source, reader)));
    const otherPages = other && ((ownUrl: string): AsyncIterable<string> => other.pages(ownUrl, reader));
    let startCount = 0;
    for await (const page of startPages(named, sitemaps, { local, admission, otherPages })) {
      startCount++;
      yield page;
      if (signal.aborted) return;
    }
    if (startCount === 0 && !recording) throw noPagesError(namesPages);
    if (crawl) yield* crawl.pagesAfter(startCount);
  }

  let placement: Placement | undefined;
  let recorded: RecordedPlan | undefined;
  let [awaitedCount, wake] = [0, (): void => {}];
  signal.addEventListener('abort', () => wake());

  /** What only the recording has comes last, since any page may turn out to redirect to one that was recorded. */
  async function* withRecordedPages(index: RecordingIndex): AsyncGenerator<PlannedPage> {
    function place(first?: PlannedPage): RecordedPlan {
      const origins = [...(first ? [new URL(first.url)] : []), ...namedUrls].map(({ origin }) => origin);
      const siteUrl = first?.unmasked ? undefined : first?.url;
      placement = { ...placeRecording(index, [...new Set(origins)]), siteUrl };
      return planRecording(index, placement, settings);
    }
    let pageCount = 0;
    for await (const page of livePages()) {
      recorded ??= place(page);
      if (results === 'followed') awaitedCount++;
      else recorded.note({ url: page.url, finalUrl: page.url, status: 'ok' });
      pageCount++;
      yield page;
    }
    while (awaitedCount > 0 && !signal.aborted) await new Promise<void>((resolve) => (wake = resolve));
    const rest = (recorded ??= place()).rest(pageCount);
    if (pageCount + rest.pages.length === 0) throw noPagesError(true, index);
    if (results === 'later' || signal.aborted) return;
    gaps.push(...rest.gaps);
    for (const warning of rest.warnings) admission.warn(warning);
    yield* rest.pages;
  }

  async function close(): Promise<void> {
    closing.abort();
    await Promise.all([local.close(), other?.local?.close()]);
  }

  try {
    return {
      pages: endingOnAbort(await started(recording ? withRecordedPages(recording) : livePages()), signal),
      recording: placement,
      follow: (page, result) => {
        if (page.isOnlyRecorded) return;
        recorded?.note(result);
        if (--awaitedCount === 0) wake();
        if (crawl) crawl.follow(page, visitOf(result));
        else if (local.isOnlyPage(page.url))
          for (const warning of routeWarnings(result, local)) admission.warn(warning);
      },
      wantsLinks: ({ url, isOnlyRecorded }) => !isOnlyRecorded && (settings.crawl || local.isOnlyPage(url)),
      accessFor: ({ url }) => secrets.accessFor(url),
      otherSide: other?.settings,
      complete: (result) =>
        result.error?.code === 'http-error' && local.mayBeRoute(new URL(result.url))
          ? { ...result, error: { ...result.error, message: `${result.error.message} ${SPA_CURE}` } }
          : withRouteIdentity(result, local.appRouteAt),
      fileAt: (url) => local.fileAt(url) ?? other?.local?.fileAt(url),
      folders: local,
      isOutdated: () => local.hasChangedFiles() || local.hasOtherPages() || other?.local?.hasOtherPages() === true,
      pace,
      gaps: () => [...local.gaps(), ...(other?.local?.gaps() ?? []), ...gaps, ...admission.gaps()],
      warnings: () => admission.warnings(),
      admission,
      close,
    };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}

/** For the only page of a folder, if it links to routes. */
function routeWarnings({ finalUrl, links = [] }: PageResult, local: LocalSites): Notice[] {
  const isRoute = (url: URL): boolean => local.serves(url) && (url.hash !== '' || local.mayBeRoute(url));
  const route = links.find((link) => link !== finalUrl && isRoute(new URL(link)));
  const message = `The folder has one HTML file, which links to routes such as ${route}. To audit those too, pass --spa --crawl.`;
  return route ? [{ code: 'routes-not-audited', message }] : [];
}

/** Runs a generator up to its first item, so that an early error is thrown here. */
async function started<Item>(items: AsyncGenerator<Item>): Promise<AsyncIterable<Item>> {
  const first = await items.next();
  return (async function* () {
    if (first.done) return;
    yield first.value;
    yield* items;
  })();
}

async function* endingOnAbort<Item>(items: AsyncIterable<Item>, signal: AbortSignal): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (thrown) {
    if (!signal.aborted) throw thrown;
  }
}

function noPagesError(wereAnyNamed: boolean, recording?: RecordingIndex): CheckCssError {
  const loss = recording?.states.length === 0 ? recording.gaps[0] : undefined;
  if (loss) return new CheckCssError('recording-unreadable', `The recording holds no usable state. ${loss.message}`);
  const message = wereAnyNamed
    ? 'No page is left after --include and --exclude. --list without them shows what there is.'
    : 'There are no pages to audit. Name URLs, HTML files or a folder, or pass --urls, --sitemap or --recording.';
  return new CheckCssError('no-pages', message);
}
