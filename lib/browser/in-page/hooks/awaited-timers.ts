// What a page has put off until later: a timeout or interval of up to 1.1 s, animation frames, idle callbacks, and
// animations that a script awaits. Whatever keeps coming back is a loop, and is waited for only a while, unless it works.
//
// The page's callback is left untouched. Two twins of ours are set for the same time, and so run on either side of it:
//
//     setTimeout(slice, 16)  ->  before | slice, and the promises that it resolves | after
import { afterCall, apply, aroundCall, nowMs, startTimer, stopTimer } from './built-ins.ts';
import { begin, FIRINGS_OF_A_LOOP } from './pending.ts';

const MAX_AWAITED_DELAY_MS = 1100;
/** A timer this short only lets others have a turn. */
const MAX_YIELD_DELAY_MS = 4;
const FRAME_MS = 16;
/** A frame that is out of sight gets no animation frames. */
const FRAME_WAIT_MS = 200;
/** A firing is a slice of work if it takes this long, and this share of its delay. A clock's tick takes far less. */
const MIN_SLICE = { ms: 2, share: 0.25 };
const MAX_SLICE_GAP_MS = 100;

const { setInterval: startInterval, requestAnimationFrame: requestFrame } = window;
const requestIdle = Reflect.get(window, 'requestIdleCallback') as typeof requestIdleCallback | undefined;

const firingsByDelay = Object.create(null) as Record<number, number | undefined>;
const endsByTimerId = Object.create(null) as Record<number, (() => void) | undefined>;
let [yieldCount, sliceCount, nextSliceDueAtMs] = [0, 0, 0];

/** Whether slices of work are following one another. One long firing proves nothing: the machine may have paused it. */
export const worksInSlices = (): boolean => sliceCount > FIRINGS_OF_A_LOOP && nowMs() < nextSliceDueAtMs;

/** The twins that time a callback. */
function stopwatch(delayMs: number): { before: () => void; after: () => void } {
  let [startedAtMs, yieldCountBefore] = [Infinity, Infinity];
  return {
    before: () => void ([startedAtMs, yieldCountBefore] = [nowMs(), yieldCount]),
    after() {
      const isLong = nowMs() - startedAtMs >= MIN_SLICE.ms && nowMs() - startedAtMs >= delayMs * MIN_SLICE.share;
      const yieldsAgain = delayMs <= MAX_YIELD_DELAY_MS && yieldCount > yieldCountBefore;
      if (isLong || yieldsAgain) {
        sliceCount = startedAtMs < nextSliceDueAtMs ? sliceCount + 1 : 1;
        nextSliceDueAtMs = nowMs() + delayMs + MAX_SLICE_GAP_MS;
      }
      startedAtMs = yieldCountBefore = Infinity;
    },
  };
}

/** Call it before the page's timer is set, and what it returns afterwards, with the id that the page got. */
function awaitTimer(delay: unknown, repeats: boolean): ((id: unknown) => void) | undefined {
  const delayMs = typeof delay === 'number' || typeof delay === 'string' ? +delay | 0 : 0;
  if (delayMs > MAX_AWAITED_DELAY_MS) return undefined;
  if (delayMs <= MAX_YIELD_DELAY_MS) yieldCount++;
  const start = repeats ? startInterval : startTimer;
  const { before, after } = stopwatch(delayMs);
  const firstTwin = start(before, delayMs);

  return (id) => {
    const loops = (firingsByDelay[delayMs] ?? 0) >= FIRINGS_OF_A_LOOP;
    const followsScroll = (Reflect.get(window, 'event') as Event | undefined)?.type === 'scroll';
    let end = begin(followsScroll ? 'scrollTimers' : loops ? 'loops' : 'tasks');
    const secondTwin = start(() => {
      after();
      end();
      firingsByDelay[delayMs] = (firingsByDelay[delayMs] ?? 0) + 1;
      if (repeats) end = begin('loops');
      else if (typeof id === 'number') delete endsByTimerId[id];
    }, delayMs);
    if (typeof id !== 'number') return;
    endsByTimerId[id] = () => {
      // A callback may clear its own timer.
      after();
      end();
      stopTimer(firstTwin);
      stopTimer(secondTwin);
      delete endsByTimerId[id];
    };
  };
}

aroundCall(window, 'setTimeout', (args) => awaitTimer(args[1], false));
aroundCall(window, 'setInterval', (args) => awaitTimer(args[1], true));
for (const name of ['clearTimeout', 'clearInterval'])
  afterCall(window, name, (args) => endsByTimerId[args[0] as number]?.());
aroundCall((Reflect.get(window, 'Scheduler') as { prototype: object } | undefined)?.prototype, 'postTask', (args) => {
  const delay = (args[1] as { delay?: unknown } | undefined)?.delay;
  return delay ? awaitTimer(delay, false) : undefined;
});

let [frameRequestCount, idleRequestCount, drawsOnCanvas] = [0, 0, false];
afterCall(HTMLCanvasElement.prototype, 'getContext', (_, __, canvas) => {
  drawsOnCanvas ||= (canvas as HTMLCanvasElement).isConnected;
});

function awaitCallback(request: (twin: () => void) => unknown, loops: boolean, limitMs: number): () => void {
  const { before, after } = stopwatch(FRAME_MS);
  request(before);
  return () => {
    const end = begin(loops ? 'loops' : 'tasks');
    request(() => {
      after();
      end();
    });
    startTimer(end, limitMs);
  };
}

aroundCall(window, 'requestAnimationFrame', () => {
  const loops = frameRequestCount++ >= FIRINGS_OF_A_LOOP;
  // Such a loop is a chart or a game, which is costly to draw and adds no elements.
  return loops && drawsOnCanvas ? undefined : awaitCallback(requestFrame, loops, FRAME_WAIT_MS);
});
aroundCall(
  window,
  'requestIdleCallback',
  () => requestIdle && awaitCallback(requestIdle, idleRequestCount++ >= FIRINGS_OF_A_LOOP, MAX_AWAITED_DELAY_MS),
);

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
