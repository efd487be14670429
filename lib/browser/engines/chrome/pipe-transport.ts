import type { Readable, Writable } from 'node:stream';
import type { ConnectionTransport } from 'puppeteer-core';

/** The DevTools protocol over Chrome's pipes, where each message ends with a zero byte. No port is opened. */
export function pipeTransport(toBrowser: Writable, fromBrowser: Readable): ConnectionTransport {
  const transport: ConnectionTransport = {
    send: (message) => void toBrowser.write(`${message}\0`),
    close: () => void toBrowser.end(),
  };
  let unfinished: Buffer[] = [];
  fromBrowser.on('data', (chunk: Buffer) => {
    let start = 0;
    for (let end = chunk.indexOf(0); end !== -1; start = end + 1, end = chunk.indexOf(0, start)) {
      const message = Buffer.concat([...unfinished, chunk.subarray(start, end)]).toString();
      unfinished = [];
      // Whoever awaits one message gets to act on it before the next.
      setImmediate(() => transport.onmessage?.(message));
    }
    if (start < chunk.length) unfinished.push(chunk.subarray(start));
  });
  fromBrowser.on('close', () => setImmediate(() => transport.onclose?.()));
  for (const stream of [toBrowser, fromBrowser]) stream.on('error', () => {});
  return transport;
}
