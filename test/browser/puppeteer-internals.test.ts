// If one of these fails after an upgrade of puppeteer-core, mend lib/browser/engines/puppeteer-internals.ts.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { devToolsConnection, webSocketTransport } from '../../lib/browser/engines/puppeteer-internals.ts';

test("Puppeteer's internal DevTools client still sends a command over our transport and returns its result", async () => {
  const sent: any[] = [];
  const transport: any = {
    close() {},
    send(text: string) {
      const { id, method } = JSON.parse(text);
      sent.push(method);
      setImmediate(() => transport.onmessage(JSON.stringify({ id, result: { product: 'Test/1' } })));
    },
  };
  expect(await devToolsConnection(transport).send('Browser.getVersion')).toEqual({ product: 'Test/1' });
  expect(sent).toEqual(['Browser.getVersion']);
});

test("Puppeteer's internal WebSocket transport still takes our handshake limit", async () => {
  const sockets: any[] = [];
  const server = createServer().on('upgrade', (_, socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const failure = await webSocketTransport(`ws://127.0.0.1:${(server.address() as any).port}`, 50).catch((e) => e);
  for (const socket of sockets) socket.destroy();
  server.close();
  expect(failure.message).toMatch(/handshake has timed out/);
});

test("Puppeteer's internal BiDi browser still hands out its connection", async () => {
  const { BidiBrowser, BidiConnection } = await import('puppeteer-core/internal/bidi/bidi.js');
  expect(Object.getOwnPropertyDescriptor(BidiBrowser.prototype, 'connection')?.get).toBeTypeOf('function');
  expect(['send', 'on', 'off'].filter((name) => !(name in BidiConnection.prototype))).toEqual([]);
});
