import { hash } from 'node:crypto';
import type { CDPSession, Protocol } from 'puppeteer-core';
import { secretHeadersFor } from '../../../network/credentials.ts';
import type { TabOptions } from '../../engine.ts';
import { requestFailure } from '../network-errors.ts';
import { hasProxyPassword, proxyCredentialsFor } from '../proxy.ts';
import { type Resource, Traffic } from '../../traffic.ts';

/** Streams, beacons and the browser's own requests are left out: they say nothing of whether a page is ready. */
const TYPES: Partial<Record<Protocol.Network.ResourceType, Resource['type']>> = {
  Document: 'document',
  Stylesheet: 'stylesheet',
  Script: 'script',
  XHR: 'data',
  Fetch: 'data',
  Image: 'other',
  Font: 'other',
};

export function watchTraffic(session: CDPSession, mainFrameId: string): Traffic {
  const traffic = new Traffic();

  async function readBody(requestId: string): Promise<Uint8Array | string | undefined> {
    const read = await session.send('Network.getResponseBody', { requestId }).catch(() => undefined);
    return read?.base64Encoded ? Buffer.from(read.body, 'base64') : read?.body;
  }

  async function readUnfinished(requestId: string): Promise<Uint8Array | string | undefined> {
    const read = await session.send('Network.streamResourceContent', { requestId }).catch(() => undefined);
    return read ? Buffer.from(read.bufferedData, 'base64') : readBody(requestId);
  }

  session.on('Network.requestWillBeSent', ({ requestId, loaderId, frameId, request, type = 'Other' }) => {
    const { url, method, headers, postData } = request;
    // A worker's script has no loader, and its end is reported to the worker.
    if (!TYPES[type] || loaderId === '' || (TYPES[type] === 'other' && url.startsWith('data:'))) return;
    traffic.start(
      requestId,
      {
        url,
        frameId,
        method,
        accept: headers.Accept ?? headers.accept,
        sentBodyKey: postData && hash('sha1', postData),
        type: TYPES[type],
        readBody: () => readBody(requestId),
        readUnfinished: () => readUnfinished(requestId),
      },
      frameId === mainFrameId && type === 'Document',
    );
  });
  session.on('Network.responseReceived', ({ requestId, response }) => {
    traffic.answer(requestId, response.status, Object.entries(response.headers));
  });
  session.on('Network.dataReceived', ({ requestId, dataLength }) => traffic.receive(requestId, dataLength));
  session.on('Network.loadingFinished', ({ requestId }) => traffic.end(requestId));
  session.on('Network.loadingFailed', ({ requestId, errorText, blockedReason }) => {
    traffic.end(requestId, requestFailure(errorText || `blocked by ${blockedReason}`));
  });
  session.on('Page.frameNavigated', ({ frame }) => frame.id === mainFrameId && traffic.commit());
  // The frame is gone, or has moved to another site's process.
  session.on('Page.frameDetached', ({ frameId }) => traffic.dropFrame(frameId));
  return traffic;
}

/** Adds the user's headers request by request, since headers set for a whole tab leak to other origins. */
export async function sendSecrets(session: CDPSession, options: TabOptions): Promise<void> {
  const answersProxy = hasProxyPassword(options.proxies);
  const origins = (options.origins ?? []).filter((origin) => Object.keys(secretHeadersFor(options, origin)).length > 0);
  if (origins.length === 0 && !answersProxy) return;

  session.on('Fetch.requestPaused', ({ requestId, request }) => {
    const own = Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value] as const);
    const merged = { ...Object.fromEntries(own), ...secretHeadersFor(options, request.url) };
    const headers = Object.entries(merged).map(([name, value]) => ({ name, value }));
    session.send('Fetch.continueRequest', { requestId, headers }).catch(() => {});
  });
  const challenged = new Set<string>();
  session.on('Fetch.authRequired', ({ requestId, request, authChallenge }) => {
    const proxyCredentials = proxyCredentialsFor(options.proxies, request.url);
    const answers = authChallenge.source === 'Proxy' && proxyCredentials && !challenged.has(requestId);
    challenged.add(requestId);
    const authChallengeResponse = answers
      ? { response: 'ProvideCredentials' as const, ...proxyCredentials }
      : { response: 'CancelAuth' as const };
    session.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(() => {});
  });
  const patterns = (answersProxy ? ['*'] : origins.map((origin) => `${origin}/*`)).map((urlPattern) => ({
    urlPattern,
  }));
  await Promise.all([
    session.send('Fetch.enable', { patterns, handleAuthRequests: true }),
    // A service worker's own requests would go without the headers.
    session.send('Network.setBypassServiceWorker', { bypass: true }),
  ]);
}
