// The timers and other deferred work that settling waits for: a timeout or interval of up to 1.1 s, animation frames,
// idle callbacks, fetches, a socket's or worker's first message, IndexedDB, and animations that a script awaits.
// Whatever keeps coming back is a loop, and is waited for only a while.
import { afterCall, apply, listen } from './built-ins.ts';

type PendingKind = 'timers' | 'loops' | 'scrollTimers';

const MAX_AWAITED_DELAY_MS = 1100;
/** After this many firings with one delay, a timer is a loop. */
const FIRINGS_OF_A_LOOP = 3;
const FIRST_MESSAGE_WAIT_MS = 1000;
/** A frame that is out of sight gets no animation frames. */
const FRAME_WAIT_MS = 200;

const { setTimeout: startTimer, clearTimeout: stopTimer, requestAnimationFrame: requestFrame } = window;
const requestIdle = Reflect.get(window, 'requestIdleCallback') as typeof requestIdleCallback | undefined;
const then = Reflect.get(Promise.prototype, 'then');

export const pending: Record<PendingKind, number> = { timers: 0, loops: 0, scrollTimers: 0 };
const firingsByDelay = Object.create(null) as Record<number, number | undefined>;
const endsByTimerId = Object.create(null) as Record<number, (() => void) | undefined>;

/** Counts one piece of work as pending, until the returned function is called. */
function begin(kind: PendingKind): () => void {
  let ended = false;
  pending[kind]++;
  return () => {
    if (!ended) pending[kind]--;
    ended = true;
  };
}

/** `id` is what the page can clear the timer by. */
function awaitTimer(delay: unknown, repeats: boolean, id = 0): void {
  const delayMs = typeof delay === 'number' || typeof delay === 'string' ? +delay | 0 : 0;
  if (delayMs > MAX_AWAITED_DELAY_MS) return;
  const loops = (firingsByDelay[delayMs] ?? 0) >= FIRINGS_OF_A_LOOP;
  const followsScroll = (Reflect.get(window, 'event') as Event | undefined)?.type === 'scroll';
  let end = begin(followsScroll ? 'scrollTimers' : loops ? 'loops' : 'timers');
  // A twin timer fires right after the page's own, which is left untouched.
  const twin = startTimer(() => {
    end();
    firingsByDelay[delayMs] = (firingsByDelay[delayMs] ?? 0) + 1;
    if (repeats) end = begin('loops');
    else delete endsByTimerId[id];
  }, delayMs);
  if (id === 0) return;
  endsByTimerId[id] = () => {
    end();
    stopTimer(twin);
    delete endsByTimerId[id];
  };
}

afterCall(window, 'setTimeout', (args, id) => awaitTimer(args[1], false, id as number));
afterCall(window, 'setInterval', (args, id) => awaitTimer(args[1], true, id as number));
for (const name of ['clearTimeout', 'clearInterval'])
  afterCall(window, name, (args) => endsByTimerId[args[0] as number]?.());
afterCall((Reflect.get(window, 'Scheduler') as { prototype: object } | undefined)?.prototype, 'postTask', (args) =>
  awaitTimer((args[1] as { delay?: unknown } | undefined)?.delay, false),
);

let [frameRequestCount, idleRequestCount, drawsOnCanvas] = [0, 0, false];
afterCall(HTMLCanvasElement.prototype, 'getContext', (_, __, canvas) => {
  drawsOnCanvas ||= (canvas as HTMLCanvasElement).isConnected;
});
afterCall(window, 'requestAnimationFrame', () => {
  const loops = frameRequestCount++ >= FIRINGS_OF_A_LOOP;
  // Such a loop is a chart or a game, which is costly to draw and adds no elements.
  if (loops && drawsOnCanvas) return;
  const end = begin(loops ? 'loops' : 'timers');
  requestFrame(end);
  startTimer(end, FRAME_WAIT_MS);
});
afterCall(window, 'requestIdleCallback', () => {
  const kind = idleRequestCount++ < FIRINGS_OF_A_LOOP ? 'timers' : 'loops';
  requestIdle?.(begin(kind), { timeout: MAX_AWAITED_DELAY_MS });
});

function awaitFirstOf(target: unknown, events: [string, string]): void {
  const end = begin('timers');
  startTimer(end, FIRST_MESSAGE_WAIT_MS);
  listen(target, events[0], end);
  listen(target, events[1], end);
}

for (const name of ['WebSocket', 'EventSource', 'Worker']) {
  afterCall(window, name, (_, source) => awaitFirstOf(source, ['message', 'error']));
}
// A message that the page sends often gets a reply. Only the first few count, since each leaves its listeners behind.
let sentMessageCount = 0;
function awaitReply(_: unknown, __: unknown, peer: unknown): void {
  if (sentMessageCount++ < FIRINGS_OF_A_LOOP) awaitFirstOf(peer, ['message', 'error']);
}
afterCall(Worker.prototype, 'postMessage', awaitReply);
afterCall(WebSocket.prototype, 'send', awaitReply);
afterCall(IDBFactory.prototype, 'open', (_, request) => awaitFirstOf(request, ['success', 'error']));
afterCall(IDBDatabase.prototype, 'transaction', (_, transaction) => awaitFirstOf(transaction, ['complete', 'abort']));

function awaitPromise(_: unknown, promise: unknown): void {
  const end = begin('timers');
  void apply(then, promise, [end, end]);
}
// Not every engine reports requests, and none reports when an uncached answer has been read.
afterCall(window, 'fetch', awaitPromise);
for (const name of ['json', 'text', 'blob', 'arrayBuffer']) afterCall(Response.prototype, name, awaitPromise);
afterCall(XMLHttpRequest.prototype, 'send', (_, __, request) => {
  if ((request as XMLHttpRequest).readyState === 1) listen(request, 'loadend', begin('timers'));
});
for (const name of ['compile', 'compileStreaming', 'instantiate', 'instantiateStreaming']) {
  afterCall(window.WebAssembly, name, awaitPromise);
}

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
