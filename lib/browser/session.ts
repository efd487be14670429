import { CheckCssError, messageOf } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import type { OpenPage, Tab } from './engine.ts';
import type { KeptTabs } from './pool/kept-tabs.ts';
import { settleAndScroll, type LoadOptions } from './loading/load.ts';
import { NotAPage } from './loading/not-a-page.ts';
import { ownFrames } from './loading/own-frames.ts';
import { cookieHeaderFor, expiryWarnings, refuseLostStorage } from './engines/cookies-and-storage.ts';
import { watchForHang, isUnresponsive } from './loading/unresponsive.ts';
import { leaseTab, type TabRequest, type TabSettings } from './pool/tabs.ts';
import { PageClock, untilAborted } from './deadline.ts';

const MAX_ATTEMPTS = 4;
const ANSWER_LIMIT_MS = 1000;

export type SessionSettings = TabSettings & Pick<PageSettings, 'timeoutSeconds'>;

/** A leased tab, with the deadline and the warnings of the page in it. */
export interface Session extends LoadOptions {
  tab: Tab;
  clock: PageClock;
  isLoaded: boolean;
  /** The page has settled, and our own work on it is under way. */
  isInspected?: boolean;
  warnings: Notice[];
}

async function timeoutError({ tab, isInspected }: Session, seconds: number): Promise<CheckCssError> {
  if (isInspected)
    return new CheckCssError(
      'timeout',
      `The page was ready, but its analysis did not end within ${seconds} s. --timeout allows longer.`,
    );
  const { pending } = tab.traffic;
  if (await isUnresponsive(tab, ANSWER_LIMIT_MS))
    return new CheckCssError('page-unresponsive', `A script kept the page busy for all of ${seconds} s.`);
  const awaited = pending[0] ? `, still waiting for ${pending[0].url}` : '';
  return new CheckCssError('timeout', `The page was not ready after ${seconds} s${awaited}. --timeout allows longer.`);
}

async function checkStorage(tab: Tab): Promise<void> {
  // A frame that is leaving does not answer.
  const frames = await ownFrames(tab).catch(() => []);
  const answers = await Promise.all(frames.map((frame) => frame.call('unrestoredStorage').catch(() => undefined)));
  refuseLostStorage(answers.find(Boolean));
}

/** Runs work in a tab of its own, within the page's time. Whatever stops it comes out as a coded error. */
export async function inSession<Value>(
  request: TabRequest & {
    settings: SessionSettings;
    signal?: AbortSignal;
    loadsLazyImages: boolean;
    keptTabs?: KeptTabs;
  },
  work: (session: Session) => Promise<Value>,
): Promise<Value> {
  const { settings, guard, loadsLazyImages, signal: cancelled = new AbortController().signal } = request;
  const leasing = request.keptTabs?.lease(request) ?? leaseTab(request);
  const {
    tab,
    died,
    release,
    isLoaded = false,
  } = await untilAborted(leasing, cancelled).catch((thrown: unknown) => {
    leasing.then((late) => late.release(false)).catch(() => {});
    throw thrown;
  });

  const stop = new AbortController();
  const clock = new PageClock(
    settings.timeoutSeconds * 1000,
    () => void timeoutError(session, settings.timeoutSeconds).then((error) => stop.abort(error)),
  );
  watchForHang(tab, request, stop.signal).then(
    (error) => error && stop.abort(error),
    () => {},
  );
  const causes = [died, cancelled];
  const passOn = (): void => stop.abort(causes.find(({ aborted }) => aborted)?.reason);
  for (const cause of causes) cause.addEventListener('abort', passOn);
  if (causes.some(({ aborted }) => aborted)) passOn();

  const warnings = expiryWarnings(request.state?.cookies);
  const { signal } = stop;
  const session: Session = {
    tab,
    clock,
    isLoaded,
    guard,
    loadsLazyImages,
    signal,
    warnings,
    warn: (notice) => void warnings.push(notice),
    get deadlineMs() {
      return clock.deadlineMs;
    },
  };
  let succeeded = false;
  try {
    const value = await untilAborted(work(session), signal);
    if (request.state?.origins.length) await untilAborted(checkStorage(tab), signal);
    succeeded = true;
    return value;
  } catch (thrown) {
    if (signal.aborted || thrown instanceof CheckCssError || thrown instanceof NotAPage) throw thrown;
    // A command to a dying browser fails a moment before we learn of the death.
    await untilAborted(new Promise((resolve) => setTimeout(resolve, ANSWER_LIMIT_MS)), signal);
    throw new CheckCssError('browser-failed', `The browser could not audit the page: ${messageOf(thrown)}`, {
      cause: thrown,
    });
  } finally {
    clock.end();
    for (const cause of causes) cause.removeEventListener('abort', passOn);
    stop.abort();
    await release(succeeded);
  }
}

/** The page as it stands, with its closed shadow roots in reach. */
export async function openPage({ tab }: Pick<Session, 'tab'>): Promise<OpenPage> {
  const frames = await ownFrames(tab);
  const html = await Promise.all(frames.map((frame) => frame.revealClosedRoots()));
  const renderedHtml = new Map(frames.map((frame, index) => [frame, html[index]]));
  const cookieHeader = async (url: string): Promise<string> => cookieHeaderFor(await tab.cookies(), url);
  return { frames, renderedHtml, resources: tab.traffic.resources, cookieHeader };
}

export function withOpenPage<Value>(session: Session, inspect: (page: OpenPage) => Promise<Value>): Promise<Value> {
  return retryIfReplaced(session, async () => {
    session.isInspected = true;
    try {
      return await inspect(await openPage(session));
    } finally {
      session.isInspected = false;
    }
  });
}

/** Runs `inspect`, and runs it again if the page or one of its frames was replaced meanwhile. */
export async function retryIfReplaced<Value>(session: Session, inspect: () => Promise<Value>): Promise<Value> {
  const { traffic } = session.tab;
  for (let attempt = 1; ; attempt++) {
    const { document } = traffic;
    const isLast = attempt === MAX_ATTEMPTS;
    try {
      const value = await inspect();
      if (traffic.document === document || isLast) return value;
    } catch (thrown) {
      if (thrown instanceof CheckCssError || session.signal.aborted || isLast) throw thrown;
    }
    if (traffic.document !== document || traffic.isNavigating) await settleAndScroll(session.tab, session);
  }
}
