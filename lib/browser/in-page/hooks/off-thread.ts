// What a page waits for while its own thread is idle: the network, workers, storage, and what the browser computes.
import { afterCall, apply, listen, onFirstRead, startTimer, stopTimer } from './built-ins.ts';
import { begin, FIRINGS_OF_A_LOOP, type PendingKind } from './pending.ts';

/**
 * A peer need not answer, so each wait for a message has a limit.
 * @limit pages Settling waits {SOCKET_ANSWER_MS} for a socket's reply, and {WORKER_ANSWER_MS} for a worker's.
 */
const SOCKET_ANSWER_MS = 1000;
const WORKER_ANSWER_MS = 3000;
/** A worker that has reported its progress has more to say. */
const WORKER_FOLLOW_UP_MS = 1000;

const BODY_READS = ['json', 'text', 'blob', 'arrayBuffer', 'bytes', 'formData'];
const CRYPTO_METHODS = [
  'digest',
  'encrypt',
  'decrypt',
  'sign',
  'verify',
  'generateKey',
  'importKey',
  'exportKey',
  'deriveKey',
  'deriveBits',
  'wrapKey',
  'unwrapKey',
];

const then = Reflect.get(Promise.prototype, 'then');

const prototypeOf = (name: string): object | undefined =>
  (Reflect.get(window, name) as { prototype: object } | undefined)?.prototype;

/** Only for promises that end by themselves, with no user to wait for. */
function awaitPromises(owner: object | undefined, methods: string[], kind: PendingKind = 'tasks'): void {
  for (let index = 0; index < methods.length; index++) {
    afterCall(owner, methods[index] as string, (_, promise) => {
      const end = begin(kind);
      void apply(then, promise, [end, end]);
    });
  }
}

function awaitEvent(target: unknown, ...types: string[]): void {
  const end = begin('tasks');
  for (let index = 0; index < types.length; index++) listen(target, types[index], end);
}

/** Not every engine reports requests, and none reports when an uncached answer has been read. */
function watchRequests(): void {
  awaitPromises(window, ['fetch']);
  awaitPromises(Response.prototype, BODY_READS);
  awaitPromises(Response.prototype, BODY_READS, 'reads');
  awaitPromises(ReadableStreamDefaultReader.prototype, ['read'], 'reads');
  awaitPromises(ReadableStream.prototype, ['pipeTo'], 'reads');
  afterCall(XMLHttpRequest.prototype, 'send', (_, __, request) => {
    if ((request as XMLHttpRequest).readyState === 1) awaitEvent(request, 'loadend');
  });
}

function watchComputing(): void {
  awaitPromises(window.WebAssembly, ['compile', 'compileStreaming', 'instantiate', 'instantiateStreaming']);
  awaitPromises(window, ['createImageBitmap']);
  awaitPromises(HTMLImageElement.prototype, ['decode']);
  onFirstRead('crypto', () => awaitPromises(prototypeOf('SubtleCrypto'), CRYPTO_METHODS));
}

function watchStorage(): void {
  awaitPromises(Blob.prototype, BODY_READS);
  for (const method of ['readAsText', 'readAsArrayBuffer', 'readAsDataURL']) {
    afterCall(FileReader.prototype, method, (_, __, reader) => awaitEvent(reader, 'load', 'error', 'abort'));
  }
  onFirstRead('indexedDB', () => {
    awaitPromises(prototypeOf('IDBFactory'), ['databases']);
    afterCall(prototypeOf('IDBFactory'), 'open', (_, request) => awaitEvent(request, 'success', 'error', 'blocked'));
    afterCall(prototypeOf('IDBDatabase'), 'transaction', (_, transaction) =>
      awaitEvent(transaction, 'complete', 'abort'),
    );
  });
  onFirstRead('caches', () => {
    awaitPromises(prototypeOf('CacheStorage'), ['open', 'match', 'has', 'keys']);
    awaitPromises(prototypeOf('Cache'), ['match', 'matchAll', 'keys', 'put', 'add', 'addAll']);
  });
  onFirstRead('cookieStore', () => awaitPromises(prototypeOf('CookieStore'), ['get', 'getAll']));
  onFirstRead('navigator', () => {
    awaitPromises(prototypeOf('StorageManager'), ['estimate', 'getDirectory']);
    awaitPromises(prototypeOf('FileSystemDirectoryHandle'), ['getFileHandle', 'getDirectoryHandle']);
    awaitPromises(prototypeOf('FileSystemFileHandle'), ['getFile']);
  });
}

const endsByPeer = new WeakMap<object, () => void>();

function stopAwaiting(peer: unknown): void {
  endsByPeer.get(peer as object)?.();
}

/** Waits for a socket's or worker's next message, in place of any earlier wait. */
function awaitMessage(peer: unknown, limitMs: number, kind: PendingKind = 'tasks'): void {
  stopAwaiting(peer);
  const end = begin(kind);
  const timer = startTimer(end, limitMs);
  endsByPeer.set(peer as object, () => {
    end();
    stopTimer(timer);
  });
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

export function watchOffThreadWork(): void {
  watchRequests();
  watchComputing();
  watchStorage();
  watchSockets();
  watchWorkers();
}
