// What a page waits for from code that is not its own thread's: sockets, workers, and the holder of a lock.
import {
  afterCall,
  apply,
  aroundCall,
  listen,
  onFirstRead,
  prototypeOf,
  startTimer,
  stopTimer,
  whenSettled,
} from './built-ins.ts';
import { begin, FIRINGS_OF_A_LOOP, type PendingKind } from './pending.ts';

/**
 * A peer need not answer, so each wait has a limit.
 * @limit pages Settling waits {SOCKET_ANSWER_MS} for a socket's reply, {LOCK_GRANT_MS} for a lock, and
 * {WORKER_ANSWER_MS} for a worker's reply or a service worker's start.
 */
const SOCKET_ANSWER_MS = 1000;
const LOCK_GRANT_MS = 1000;
const WORKER_ANSWER_MS = 3000;
/** A worker that has reported its progress has more to say. */
const WORKER_FOLLOW_UP_MS = 1000;

/** As `begin`, but the work also ends at the limit. */
function beginWithin(limitMs: number, kind: PendingKind = 'tasks'): () => void {
  const end = begin(kind);
  const timer = startTimer(end, limitMs);
  return () => {
    end();
    stopTimer(timer);
  };
}

const endsByPeer = new WeakMap<object, () => void>();

function stopAwaiting(peer: unknown): void {
  endsByPeer.get(peer as object)?.();
}

/** Waits for a socket's or worker's next message, in place of any earlier wait. */
function awaitMessage(peer: unknown, limitMs: number, kind: PendingKind = 'tasks'): void {
  stopAwaiting(peer);
  endsByPeer.set(peer as object, beginWithin(limitMs, kind));
}

function watchSockets(): void {
  for (const name of ['WebSocket', 'EventSource']) {
    afterCall(window, name, (_, socket) => {
      awaitMessage(socket, SOCKET_ANSWER_MS);
      listen(socket, 'message', () => stopAwaiting(socket));
      listen(socket, 'error', () => stopAwaiting(socket));
    });
  }
  let sentCount = 0;
  afterCall(WebSocket.prototype, 'send', (_, __, socket) => {
    awaitMessage(socket, SOCKET_ANSWER_MS, sentCount++ < FIRINGS_OF_A_LOOP ? 'tasks' : 'loops');
  });
}

const unansweredCounts = new WeakMap<object, number>();

/** Adds to the messages that a worker has yet to answer, and waits for its next. */
function awaitWorker(port: unknown, addedCount: number): void {
  const count = (unansweredCounts.get(port as object) ?? 0) + addedCount;
  unansweredCounts.set(port as object, count > 0 ? count : 0);
  awaitMessage(port, count > 0 ? WORKER_ANSWER_MS : WORKER_FOLLOW_UP_MS);
}

/** `port` is where the worker's messages come. */
function watchWorker(worker: unknown, port: unknown): void {
  awaitMessage(port, WORKER_ANSWER_MS);
  listen(port, 'message', () => awaitWorker(port, -1));
  listen(worker, 'error', () => stopAwaiting(port));
}

function watchWorkers(): void {
  afterCall(window, 'Worker', (_, worker) => watchWorker(worker, worker));
  afterCall(window, 'SharedWorker', (_, worker) => watchWorker(worker, (worker as SharedWorker).port));
  afterCall(Worker.prototype, 'postMessage', (_, __, worker) => awaitWorker(worker, 1));
  afterCall(Worker.prototype, 'terminate', (_, __, worker) => stopAwaiting(worker));
}

/** An app whose service worker answers its requests renders only once that is active. */
function awaitActivation(registering: unknown): void {
  const end = beginWithin(WORKER_ANSWER_MS);
  whenSettled(registering, (outcome) => {
    const { installing, waiting, active } = (outcome ?? {}) as Partial<ServiceWorkerRegistration>;
    const worker = installing ?? waiting ?? active;
    if (!worker) return end();
    const endIfDone = (): unknown => (worker.state === 'activated' || worker.state === 'redundant') && end();
    listen(worker, 'statechange', endIfDone);
    endIfDone();
  });
}

function watchServiceWorkers(): void {
  const noteAnswer = ({ currentTarget }: Event): void => awaitWorker(currentTarget, -1);
  afterCall(prototypeOf('ServiceWorkerContainer'), 'register', (_, registering) => awaitActivation(registering));
  afterCall(prototypeOf('ServiceWorker'), 'postMessage', () => {
    listen(navigator.serviceWorker, 'message', noteAnswer);
    awaitWorker(navigator.serviceWorker, 1);
  });
}

/** The wait ends when the lock is granted. The request's promise lasts while it is held, which may be for ever. */
function watchLocks(): void {
  aroundCall(prototypeOf('LockManager'), 'request', (args) => {
    const callback = args[args.length - 1];
    if (typeof callback !== 'function') return undefined;
    const end = beginWithin(LOCK_GRANT_MS);
    args[args.length - 1] = (...given: unknown[]): unknown => {
      end();
      return apply(callback, undefined, given) as unknown;
    };
    return undefined;
  });
}

export function watchPeers(): void {
  watchSockets();
  watchWorkers();
  watchServiceWorkers();
  onFirstRead('navigator', watchLocks);
}
