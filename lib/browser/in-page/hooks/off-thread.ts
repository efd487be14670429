// What a page waits for while its own thread is idle: the network, storage, and what the browser computes.
import { afterCall, listen, onFirstRead, prototypeOf, whenSettled } from './built-ins.ts';
import { begin, type PendingKind } from './pending.ts';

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

/** Only for promises that end by themselves, with no user to wait for. */
function awaitPromises(owner: object | undefined, methods: string[], kind: PendingKind = 'tasks'): void {
  for (let index = 0; index < methods.length; index++) {
    afterCall(owner, methods[index] as string, (_, promise) => whenSettled(promise, begin(kind)));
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
    awaitPromises(prototypeOf('StorageManager'), ['estimate', 'persisted', 'getDirectory']);
    awaitPromises(prototypeOf('FileSystemDirectoryHandle'), ['getFileHandle', 'getDirectoryHandle']);
    awaitPromises(prototypeOf('FileSystemFileHandle'), ['getFile']);
  });
}

/** What an app asks of the browser before it renders. None of these prompts the user. */
function watchQuestions(): void {
  onFirstRead('navigator', () => {
    awaitPromises(prototypeOf('Permissions'), ['query']);
    awaitPromises(prototypeOf('NavigatorUAData'), ['getHighEntropyValues']);
    awaitPromises(prototypeOf('MediaDevices'), ['enumerateDevices']);
    awaitPromises(prototypeOf('ServiceWorkerContainer'), ['getRegistration', 'getRegistrations']);
  });
}

export function watchOffThreadWork(): void {
  watchRequests();
  watchComputing();
  watchStorage();
  watchQuestions();
}
