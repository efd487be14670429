// Records what sockets, event streams, workers and other windows send to a page, which may make classes of it.
// It runs with the hooks, since no engine reports all of these.
import { offerText } from '../hook-channel.ts';
import { afterCall, answer, listen } from './built-ins.ts';

/** @limit evidence Messages to a document: {MAX_MESSAGES_LENGTH} characters, then `messages-unread`. */
const MAX_MESSAGES_LENGTH = 4 * 2 ** 20;

const { stringify } = JSON;
const decoder = new TextDecoder();
let recorded = '';
let receivedLength = 0;

function record(text: string): void {
  recorded += `${text.slice(0, Math.max(0, MAX_MESSAGES_LENGTH - receivedLength))}\n`;
  receivedLength += Math.max(text.length, 1);
}

function writable(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value) || typeof value === 'bigint') return undefined;
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** A listener for `message` events and their like. */
function recordMessage({ data, target }: MessageEvent<unknown>): void {
  if (receivedLength > MAX_MESSAGES_LENGTH) return;
  try {
    if (typeof data === 'string') record(data);
    // A socket's bytes are often text. A worker's are pictures and numbers.
    else if (!(target instanceof WebSocket)) record(stringify(data, writable) ?? '');
    else if (data instanceof Blob) data.text().then(record, () => {});
    else record(decoder.decode(data as ArrayBuffer));
  } catch {
    // A message that holds itself cannot be written out.
  }
}

export function recordMessages(): void {
  const EventStream = EventSource;
  listen(window, 'message', recordMessage);
  for (const name of ['WebSocket', 'EventSource', 'Worker']) {
    afterCall(window, name, (_, source) => listen(source, 'message', recordMessage));
  }
  afterCall(window, 'SharedWorker', (_, worker) => listen((worker as SharedWorker).port, 'message', recordMessage));
  afterCall(EventTarget.prototype, 'addEventListener', (args, _, target) => {
    // An event stream names its own kinds of message.
    if (target instanceof EventStream) listen(target, args[0], recordMessage);
  });
  offerText('messages', () => recorded);
  answer('has-too-many-messages', () => receivedLength > MAX_MESSAGES_LENGTH);
}
