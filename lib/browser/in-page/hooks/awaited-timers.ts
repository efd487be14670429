// What a page has put off until later: a timeout or interval of up to 1.1 s, animation frames, idle callbacks, and
// animations that a script awaits. Whatever keeps coming back is a loop, and is waited for only a while, unless it works.
//
// A twin of ours is set for the same time as the page's callback, and so runs after it and the promises that it resolves:
//
//     setTimeout(resolve, 16)  ->  | resolve, and the work that awaited it | twin
//                                  '---------------- timed ----------------'
import { afterCall, apply, aroundCall, nowMs, prototypeOf, startTimer, stopTimer } from './built-ins.ts';
import { delayMsOf, keptCallback } from './missed-callbacks.ts';
import { begin, FIRINGS_OF_A_LOOP } from './pending.ts';

/** @limit pages Settling waits for timers of up to {MAX_AWAITED_DELAY_MS}. */
const MAX_AWAITED_DELAY_MS = 1100;
/** A timer this short only lets others have a turn. */
const MAX_YIELD_DELAY_MS = 4;
const FRAME_MS = 16;
/** A frame that is out of sight gets no animation frames. */
const FRAME_WAIT_MS = 200;
/** A firing is a slice of work if it takes this long, and this share of its delay. A clock's tick takes far less. */
const MIN_SLICE = { ms: 2, share: 0.25 };
const MAX_SLICE_GAP_MS = 100;

const { requestAnimationFrame: requestFrame } = window;
const requestIdle = Reflect.get(window, 'requestIdleCallback') as typeof requestIdleCallback | undefined;

const firingsByDelay = Object.create(null) as Record<number, number | undefined>;
const endsByTimerId = Object.create(null) as Record<number, (() => void) | undefined>;
let [yieldCount, sliceCount, nextSliceDueAtMs] = [0, 0, 0];

const startSoon = (callback: () => void): unknown => startTimer(callback);

/** A timer of ours that was dropped would leave its work pending for ever. */
function startKeptTimer(callback: () => void, delayMs: number): { stop(): void } {
  const { run, drop } = keptCallback(callback, delayMs, startSoon);
  const id = startTimer(run, delayMs);
  return {
    stop() {
      drop();
      stopTimer(id);
    },
  };
}

/** Whether slices of work are following one another. One long firing proves nothing: the machine may have paused it. */
export const worksInSlices = (): boolean => sliceCount > FIRINGS_OF_A_LOOP && nowMs() < nextSliceDueAtMs;

/**
 * Starts a stopwatch whenever the callback in `args` runs, and returns the function that stops it. Where no twin is
 * sure to follow the callback at once, `stopsOnReturn` does that.
 */
function timeCallback(args: unknown[], delayMs: number, stopsOnReturn: boolean): () => void {
  const callback = args[0];
  let [startedAtMs, yieldCountBefore] = [Infinity, Infinity];
  function stop(): void {
    const tookMs = nowMs() - startedAtMs;
    const yieldsAgain = delayMs <= MAX_YIELD_DELAY_MS && yieldCount > yieldCountBefore;
    if (yieldsAgain || (tookMs >= MIN_SLICE.ms && tookMs >= delayMs * MIN_SLICE.share)) {
      sliceCount = startedAtMs < nextSliceDueAtMs ? sliceCount + 1 : 1;
      nextSliceDueAtMs = nowMs() + delayMs + MAX_SLICE_GAP_MS;
    }
    startedAtMs = yieldCountBefore = Infinity;
  }
  if (typeof callback !== 'function') return stop;
  args[0] = function timed(this: unknown, ...given: unknown[]): unknown {
    startedAtMs = nowMs();
    yieldCountBefore = yieldCount;
    const result: unknown = apply(callback, this, given);
    if (stopsOnReturn) stop();
    return result;
  };
  return stop;
}

/** Call it before the page's timer is set, and what it returns afterwards, with the id that the page got. */
function awaitTimer(args: unknown[], delay: unknown, repeats: boolean): ((id: unknown) => void) | undefined {
  const delayMs = delayMsOf(delay);
  if (delayMs > MAX_AWAITED_DELAY_MS) return undefined;
  if (delayMs <= MAX_YIELD_DELAY_MS) yieldCount++;
  const stopTiming = timeCallback(args, delayMs, repeats);

  return (id) => {
    const loops = (firingsByDelay[delayMs] ?? 0) >= FIRINGS_OF_A_LOOP;
    const followsScroll = (Reflect.get(window, 'event') as Event | undefined)?.type === 'scroll';
    let end = begin(followsScroll ? 'scrollTimers' : loops ? 'loops' : 'tasks');
    const twin = startKeptTimer(() => {
      stopTiming();
      end();
      firingsByDelay[delayMs] = (firingsByDelay[delayMs] ?? 0) + 1;
      if (repeats) end = begin('loops');
      else if (typeof id === 'number') delete endsByTimerId[id];
    }, delayMs);
    if (typeof id !== 'number') return;
    endsByTimerId[id] = () => {
      // A callback may clear its own timer.
      stopTiming();
      end();
      twin.stop();
      delete endsByTimerId[id];
    };
  };
}

aroundCall(window, 'setTimeout', (args) => awaitTimer(args, args[1], false));
aroundCall(window, 'setInterval', (args) => awaitTimer(args, args[1], true));
for (const name of ['clearTimeout', 'clearInterval'])
  afterCall(window, name, (args) => endsByTimerId[args[0] as number]?.());
aroundCall(prototypeOf('Scheduler'), 'postTask', (args) => {
  const delay = (args[1] as { delay?: unknown } | undefined)?.delay;
  return delay ? awaitTimer(args, delay, false) : undefined;
});

let [frameRequestCount, idleRequestCount, drawsOnCanvas] = [0, 0, false];
afterCall(HTMLCanvasElement.prototype, 'getContext', (_, __, canvas) => {
  drawsOnCanvas ||= (canvas as HTMLCanvasElement).isConnected;
});

aroundCall(window, 'requestAnimationFrame', (args) => {
  const loops = frameRequestCount++ >= FIRINGS_OF_A_LOOP;
  // Such a loop is a chart or a game, which is costly to draw and adds no elements.
  if (loops && drawsOnCanvas) return undefined;
  const stopTiming = timeCallback(args, FRAME_MS, false);
  return () => {
    const end = begin(loops ? 'loops' : 'tasks');
    requestFrame(() => {
      stopTiming();
      end();
    });
    startKeptTimer(end, FRAME_WAIT_MS);
  };
});
aroundCall(window, 'requestIdleCallback', (args) => {
  timeCallback(args, FRAME_MS, true);
  const kind = idleRequestCount++ < FIRINGS_OF_A_LOOP ? 'tasks' : 'loops';
  return () => requestIdle?.(keptCallback(begin(kind), 0, startSoon).run, { timeout: MAX_AWAITED_DELAY_MS });
});

let awaitsAnimations = false;
afterCall(Element.prototype, 'animate', () => (awaitsAnimations = true));
afterCall(EventTarget.prototype, 'addEventListener', (args) => {
  awaitsAnimations ||= args[0] === 'animationend' || args[0] === 'transitionend';
});
const getAnimations = Reflect.get(Document.prototype, 'getAnimations');

/** Whether an animation or transition ends soon, and a script may be waiting for that. */
export function hasAwaitedAnimation(): boolean {
  const animations: Animation[] = apply(getAnimations, document, []);
  for (let index = 0; index < animations.length; index++) {
    const { playState, currentTime, effect } = animations[index] as Animation;
    const target = (effect as KeyframeEffect | null)?.target as HTMLElement | null | undefined;
    const isAwaited = awaitsAnimations || target?.onanimationend || target?.ontransitionend;
    const leftMs = Number(effect?.getComputedTiming().endTime) - Number(currentTime);
    if (isAwaited && playState === 'running' && leftMs <= MAX_AWAITED_DELAY_MS) return true;
  }
  return false;
}
