// All that we take from Puppeteer beyond its public API, and the reason why its version is pinned.
// `test/browser/puppeteer-internals.test.ts` fails if an upgrade moves any of it.
import type { Browser, Connection, ConnectionTransport } from 'puppeteer-core';
import type { BidiBrowser } from 'puppeteer-core/internal/bidi/Browser.js';
import { Connection as ProtocolClient } from 'puppeteer-core/internal/cdp/Connection.js';
import type { Bidi } from './firefox/bidi.ts';

const noLogging = (): undefined => undefined;

/**
 * Puppeteer's DevTools protocol client alone. The whole package takes a third of a second to load, and its pages
 * switch on protocol domains that slow every load. No command times out by itself: each page has one deadline.
 */
export function devToolsConnection(transport: ConnectionTransport): Connection {
  // The public type is declared in another file, so its private fields make it a different class to the compiler.
  return new ProtocolClient('', transport, 0, 0, false, undefined, noLogging) as unknown as Connection;
}

export async function webSocketTransport(url: string, handshakeLimitMs: number): Promise<ConnectionTransport> {
  const { NodeWebSocketTransport } = await import('puppeteer-core/internal/node/NodeWebSocketTransport.js');
  return NodeWebSocketTransport.create(url, undefined, noLogging, { handshakeTimeout: handshakeLimitMs });
}

/** Puppeteer's pages have no isolated world that starts with the document, so our tabs speak BiDi themselves. */
export function bidiConnection(browser: Browser): Bidi {
  const { connection } = browser as unknown as BidiBrowser;
  return connection satisfies Record<keyof Bidi, unknown> as Bidi;
}
