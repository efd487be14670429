// Runs among the page's own scripts, before them, to see the work that they put off. It adds no globals, and calls
// only built-ins that it took before the page could replace them.
import { keepMessage } from './messages.ts';
import { eventNameOf, type Question } from './questions.ts';

type Callable = (...args: never[]) => unknown;
type Waiting = 'timers' | 'loops' | 'scrollTimers';

const LONGEST_AWAITED_DELAY_MS = 1100;
/** After this many firings with one delay, a timer is a loop that may never end. */
const FIRINGS_OF_A_LOOP = 3;
const FIRST_MESSAGE_WAIT_MS = 1000;

const { apply, construct } = Reflect;
const { setTimeout: startTimer, clearTimeout: stopTimer, requestAnimationFrame: requestFrame } = window;
const EventStream = EventSource;
const listen = Reflect.get(EventTarget.prototype, 'addEventListener');
const then = Reflect.get(Promise.prototype, 'then');
const preventDefault = Reflect.get(Event.prototype, 'preventDefault');

const pending: Record<Waiting, number> = { timers: 0, loops: 0, scrollTimers: 0 };
const firingsByDelay = Object.create(null) as Record<number, number | undefined>;
const endsByTimerId = Object.create(null) as Record<number, (() => void) | undefined>;
let framesAwaited = 0;
let watchesScrolling = false;
let sharesWorkers = false;

/** Counts one piece of work as pending, until the returned function is called. */
function begin(kind: Waiting): () => void {
  let ended = false;
  pending[kind]++;
  return () => {
    if (!ended) pending[kind]--;
    ended = true;
  };
}

/** A proxy keeps the function's name, length and native look. */
function afterCall(
  owner: object | undefined,
  name: string,
  observe: (args: unknown[], result: unknown, self?: unknown) => void,
): void {
  const original = owner && (Reflect.get(owner, name) as Callable | undefined);
  if (!original) return;
  const proxy = new Proxy(original, {
    apply(target, self, args: unknown[]): unknown {
      const result: unknown = apply(target, self, args);
      observe(args, result, self);
      return result;
    },
    construct(target, args: unknown[], newTarget): object {
      const result = construct(target, args, newTarget) as object;
      observe(args, result);
      return result;
    },
  });
  Reflect.set(owner, name, proxy);
}

function awaitTimer(id: number, delay: unknown, repeats: boolean): void {
  const delayMs = typeof delay === 'number' || typeof delay === 'string' ? +delay | 0 : 0;
  if (delayMs > LONGEST_AWAITED_DELAY_MS) return;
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
  endsByTimerId[id] = () => {
    end();
    stopTimer(twin);
    delete endsByTimerId[id];
  };
}

function awaitFirstOf(target: unknown, events: [string, string]): void {
  const end = begin('timers');
  startTimer(end, FIRST_MESSAGE_WAIT_MS);
  apply(listen, target, [events[0], end]);
  apply(listen, target, [events[1], end]);
}

function answer(question: Question, isSo: () => boolean): void {
  performance.addEventListener(eventNameOf(question), (event) => isSo() && apply(preventDefault, event, []));
}

afterCall(window, 'setTimeout', (args, id) => awaitTimer(id as number, args[1], false));
afterCall(window, 'setInterval', (args, id) => awaitTimer(id as number, args[1], true));
for (const name of ['clearTimeout', 'clearInterval'])
  afterCall(window, name, (args) => endsByTimerId[args[0] as number]?.());

afterCall(window, 'requestAnimationFrame', () => {
  if (framesAwaited++ >= FIRINGS_OF_A_LOOP) return;
  const end = begin('timers');
  requestFrame(end);
  // A frame that is out of sight gets no animation frames.
  startTimer(end, 200);
});
const requestIdle = Reflect.get(window, 'requestIdleCallback') as typeof requestIdleCallback | undefined;
let idleCallbacksAwaited = 0;
afterCall(window, 'requestIdleCallback', () => {
  const kind = idleCallbacksAwaited++ < FIRINGS_OF_A_LOOP ? 'timers' : 'loops';
  requestIdle?.(begin(kind), { timeout: LONGEST_AWAITED_DELAY_MS });
});

for (const name of ['WebSocket', 'EventSource', 'Worker']) {
  afterCall(window, name, (_, source) => {
    awaitFirstOf(source, ['message', 'error']);
    apply(listen, source, ['message', keepMessage]);
  });
}
apply(listen, window, ['message', keepMessage]);
afterCall(IDBFactory.prototype, 'open', (_, request) => awaitFirstOf(request, ['success', 'error']));
afterCall(IDBDatabase.prototype, 'transaction', (_, transaction) => awaitFirstOf(transaction, ['complete', 'abort']));

// Not every engine reports requests, and none reports when an uncached answer has been read.
function awaitPromise(_: unknown, promise: unknown): void {
  const end = begin('timers');
  void apply(then, promise, [end, end]);
}
afterCall(window, 'fetch', awaitPromise);
for (const name of ['json', 'text']) afterCall(Response.prototype, name, awaitPromise);
afterCall(XMLHttpRequest.prototype, 'send', (_, __, request) => {
  if ((request as XMLHttpRequest).readyState === 1) apply(listen, request, ['loadend', begin('timers')]);
});

afterCall(IntersectionObserver.prototype, 'observe', () => (watchesScrolling = true));
afterCall(EventTarget.prototype, 'addEventListener', (args, _, target) => {
  // An event stream names its own kinds of message.
  if (target instanceof EventStream) apply(listen, target, [args[0], keepMessage]);
  if (args[0] === 'scroll' || args[0] === 'scrollend') watchesScrolling = true;
});

afterCall(window, 'SharedWorker', (_, worker) => {
  sharesWorkers = true;
  apply(listen, (worker as SharedWorker).port, ['message', keepMessage]);
});
// Insecure pages have no service workers.
afterCall(window.ServiceWorkerContainer?.prototype, 'register', () => (sharesWorkers = true));

// A Chrome that we did not start shrinks the window to one pixel while it pictures a whole page. A page that heard
// of it would fold its menus as on a phone, and move away from under the outlines.
function hideIfShrunk(event: Event): void {
  if (window.innerWidth <= 1) event.stopImmediatePropagation();
}
apply(listen, window, ['resize', hideIfShrunk, true]);
afterCall(window, 'matchMedia', (_, list) => apply(listen, list, ['change', hideIfShrunk]));

answer('shares-workers', () => sharesWorkers);
answer('runs-scripts', () => true);
answer('has-timers', () => pending.timers + pending.scrollTimers > 0);
answer('has-loops', () => pending.loops > 0);
answer('has-scroll-timers', () => pending.scrollTimers > 0);
answer(
  'watches-scrolling',
  () => watchesScrolling || pending.loops > 0 || window.onscroll !== null || document.onscroll !== null,
);
