// Keeps what sockets, event streams, workers and other windows send to a page, which may make classes of it.
// It runs with the hooks, since no engine reports all of these.
import { offerText } from '../hook-channel.ts';
import { afterCall, answer, listen } from './built-ins.ts';

const MAX_KEPT_LENGTH = 4 * 2 ** 20;

const { stringify } = JSON;
const decoder = new TextDecoder();
let kept = '';
let lengthSent = 0;

function keep(text: string): void {
  kept += `${text.slice(0, Math.max(0, MAX_KEPT_LENGTH - lengthSent))}\n`;
  lengthSent += Math.max(text.length, 1);
}

function writable(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value) || typeof value === 'bigint') return undefined;
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** A listener for `message` events and their like. */
function keepMessage({ data, target }: MessageEvent<unknown>): void {
  if (lengthSent > MAX_KEPT_LENGTH) return;
  try {
    if (typeof data === 'string') keep(data);
    // A socket's bytes are often text. A worker's are pictures and numbers.
    else if (!(target instanceof WebSocket)) keep(stringify(data, writable) ?? '');
    else if (data instanceof Blob) data.text().then(keep, () => {});
    else keep(decoder.decode(data as ArrayBuffer));
  } catch {
    // A message that holds itself cannot be written out.
  }
}

export function keepMessages(): void {
  const EventStream = EventSource;
  listen(window, 'message', keepMessage);
  for (const name of ['WebSocket', 'EventSource', 'Worker']) {
    afterCall(window, name, (_, source) => listen(source, 'message', keepMessage));
  }
  afterCall(window, 'SharedWorker', (_, worker) => listen((worker as SharedWorker).port, 'message', keepMessage));
  afterCall(EventTarget.prototype, 'addEventListener', (args, _, target) => {
    // An event stream names its own kinds of message.
    if (target instanceof EventStream) listen(target, args[0], keepMessage);
  });
  offerText('messages', () => kept);
  answer('forgot-messages', () => lengthSent > MAX_KEPT_LENGTH);
}
