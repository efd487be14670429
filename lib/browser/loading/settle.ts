// Settling is waiting until a page has stopped loading and changing. `in-page/main-thread.ts` sees the work that it
// is doing, and `in-page/hooks/` what it is waiting for.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Tab } from '../engine.ts';
import type { Activity } from '../in-page/loading/activity.ts';
import { isAwaited } from './awaited-requests.ts';
import { ownFrames } from './own-frames.ts';
import { withDeadline } from '../deadline.ts';

const POLL_MS = 10;
const BUSY_POLL_MS = 40;
/** How long after the last activity a repeating timer or a scripted animation is still waited for. */
const LOOP_GRACE_MS = 1100;
const FRAME_LIMIT_MS = 2000;

interface ActivitySample {
  main: Activity;
  isLoading: boolean;
  isAtRest: boolean;
  hasTasks: boolean;
  hasReads: boolean;
  hasLoops: boolean;
  hasScripts: boolean;
  /** Differs between two samples if elements changed or a request started or ended. */
  changes: string;
  styleChanges: number;
}

/** Work of a higher priority than ours can keep the probe from ever giving up. */
async function activityAtRest(frame: Frame): Promise<Activity> {
  return withDeadline(frame.call('activityAtRest'), FRAME_LIMIT_MS).catch(async () => ({
    ...(await frame.call('activity')),
    isAtRest: false,
  }));
}

/** Undefined while the main document is being replaced. */
async function sampleActivity(tab: Tab, looksForRest: boolean): Promise<ActivitySample | undefined> {
  // Workers come first, so that what one sent as it finished is in the main thread's queue.
  const hasBusyWorker = looksForRest && (await tab.hasBusyWorker?.());
  const frames = await ownFrames(tab).catch(() => []);
  // Frames of one origin share a thread, so the first speaks for all.
  const origins = frames.map(({ url }) => URL.parse(url)?.origin);
  const asking = frames.map((frame, index) =>
    looksForRest && origins.indexOf(origins[index]) === index ? activityAtRest(frame) : frame.call('activity'),
  );
  const [main, ...inner] = await Promise.all(asking.map((answer) => answer.catch(() => undefined)));
  if (!main) return undefined;
  const all = [main, ...inner.filter((activity) => activity !== undefined)];
  return {
    main,
    isLoading: all.some(({ readyState }) => readyState !== 'complete'),
    isAtRest: looksForRest && !hasBusyWorker && all.every(({ isAtRest }) => isAtRest !== false),
    hasTasks: all.some(({ hasTasks }) => hasTasks),
    hasReads: all.some(({ hasReads }) => hasReads),
    hasLoops: all.some(({ hasLoops }) => hasLoops),
    hasScripts: all.some(({ hasScripts }) => hasScripts),
    changes: [tab.traffic.changes, ...all.map(({ changes }) => changes)].join(),
    styleChanges: all.reduce((sum, { styleChanges }) => sum + styleChanges, 0),
  };
}

/** Waits until the browser has drawn once more. */
export async function nextFrame(frame: Frame): Promise<void> {
  await withDeadline(frame.call('nextFrame'), FRAME_LIMIT_MS).catch(() => {});
}

/** The same for a tab whose document may be being replaced. */
export async function nextFrameOfTab(tab: Tab): Promise<void> {
  const frames = await tab.frames().catch(() => undefined);
  if (frames) await nextFrame(frames[0]);
}

export interface SettleOptions {
  /** When to stop waiting, by `performance.now()`. A document that is still being parsed is waited for regardless. */
  untilMs: number;
  signal: AbortSignal;
  /** Whether repeating timers are waited for a while. That is done once for each document, and after each step. */
  awaitsLoops: boolean;
}

export type Settled = { outcome: 'quiet' | 'unsettled'; main: Activity } | { outcome: 'replaced' };

/** Waits until a frame passes with no request, change or task and the thread is at rest, or another document has come. */
export async function settle(tab: Tab, { untilMs, signal, awaitsLoops }: SettleOptions): Promise<Settled> {
  const { traffic } = tab;
  const { document } = traffic;
  let activeAtMs = awaitsLoops ? performance.now() : -Infinity;
  let last: ActivitySample | undefined;
  let [wasIdle, wasParsedLate] = [false, false];

  const awaitsRequest = (sample: ActivitySample | undefined): boolean =>
    traffic.pending.some((request) => isAwaited(request, sample?.hasReads ?? false));

  for (;;) {
    signal.throwIfAborted();
    // Asking the page costs it time, and while a request is open the answer is known.
    const isFetching = awaitsRequest(last) && performance.now() <= untilMs;
    const now = traffic.isNavigating || isFetching ? undefined : await sampleActivity(tab, wasIdle);
    if (traffic.document !== document) return { outcome: 'replaced' };
    // The parser waits for ever for the rest of a document whose connection broke.
    if (document?.failure && !document.failure.isAborted) throw document.failure.error;
    const changed = now?.changes !== last?.changes;
    if (now?.hasTasks || isFetching || (last && changed)) activeAtMs = performance.now();
    const animates = now !== undefined && last !== undefined && now.styleChanges !== last.styleChanges;
    const loops = (now?.hasLoops || animates) && performance.now() - activeAtMs < LOOP_GRACE_MS;
    const isIdle = now !== undefined && !now.isLoading && !now.hasTasks && !loops && !awaitsRequest(now);

    if (isIdle && (!now.hasScripts || (now.isAtRest && !changed))) return { outcome: 'quiet', main: now.main };
    const isOverdue = performance.now() > untilMs && !traffic.isNavigating && !(isIdle && !wasIdle);
    if (now?.main.readyState === 'loading') wasParsedLate ||= isOverdue;
    // What its scripts then ask for has had no time yet, so it is as good as a new document.
    else if (now && wasParsedLate) return { outcome: 'replaced' };
    else if (now && isOverdue) return { outcome: 'unsettled', main: now.main };

    [last, wasIdle] = [now, isIdle];
    await (isIdle ? nextFrameOfTab(tab) : sleep(now?.isLoading === false ? BUSY_POLL_MS : POLL_MS));
  }
}
