import { hash } from 'node:crypto';
import type { CDPSession, Protocol } from 'puppeteer-core';
import { requestFailure } from '../network-errors.ts';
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
