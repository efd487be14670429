import { z } from 'zod';
import { parseJson } from '../../../codecs/index.ts';
import { CheckCssError, messageOf } from '../../../contracts/errors.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import { fetchBytes } from '../../../network/fetch.ts';
import type { Engine } from '../../engine.ts';
import { devToolsConnection, webSocketTransport } from '../puppeteer-internals.ts';
import { openChromeTab } from './tab.ts';

const HANDSHAKE_LIMIT_MS = 30_000;
const COOKIE_PORTS: Notice = {
  code: 'browser-limited',
  message: 'A running Chrome sends --cookie to every port of its host.',
};

async function socketAddressOf(address: string): Promise<string> {
  if (address.startsWith('ws')) return address;
  const { body } = await fetchBytes(new URL('/json/version', address).href);
  return z.object({ webSocketDebuggerUrl: z.string() }).parse(parseJson(body)).webSocketDebuggerUrl;
}

/** Uses a Chrome that is running already, in contexts of our own, and leaves it running. */
export async function connectToChrome(address: string): Promise<Engine> {
  const transport = await socketAddressOf(address)
    .then((socket) => webSocketTransport(socket, HANDSHAKE_LIMIT_MS))
    .catch((thrown: unknown) => {
      // The rest of the address may hold a token.
      const message = `No Chrome answers at ${new URL(address).host}. Start it with --remote-debugging-port, or correct --connect.`;
      throw new CheckCssError('browser-unusable', message, { cause: messageOf(thrown) });
    });
  const connection = devToolsConnection(transport);
  const gone = new Promise<void>((resolve) => {
    const { onclose } = transport;
    transport.onclose = () => resolve(onclose?.());
  });
  return {
    gone,
    async openTab(options) {
      const tab = await openChromeTab(connection, options, false);
      if (Object.keys(options.cookies).length > 0) tab.limitations.push(COOKIE_PORTS);
      return tab;
    },
    close: async () => transport.close(),
  };
}
