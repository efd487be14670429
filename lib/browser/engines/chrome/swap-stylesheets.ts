import type { CDPSession, Connection, Protocol } from 'puppeteer-core';
import type { StylesheetSwap } from '../../engine.ts';
import { attachToTab } from './attach.ts';

/** Until the returned function is called, every stylesheet comes from the network and passes through `swap`. */
export async function swapStylesheets(
  connection: Connection,
  targetId: string,
  swap: StylesheetSwap,
): Promise<() => Promise<void>> {
  // The tab's own session may be intercepting already, to add the user's headers.
  const session = await attachToTab(connection, targetId);

  async function answer(by: CDPSession, paused: Protocol.Fetch.RequestPausedEvent): Promise<unknown> {
    const { requestId, request, responseStatusCode = 0, responseHeaders = [] } = paused;
    const isRedirect = responseStatusCode >= 300 && responseStatusCode < 400;
    const isServed = responseStatusCode >= 200 && responseStatusCode < 300;
    const contentType = responseHeaders.find(({ name }) => /^content-type$/i.test(name))?.value ?? '';
    let servedBytes: Buffer | undefined;
    async function readBytes(): Promise<Buffer | undefined> {
      if (!isServed || servedBytes) return servedBytes;
      const { body, base64Encoded } = await by.send('Fetch.getResponseBody', { requestId });
      return (servedBytes = Buffer.from(body, base64Encoded ? 'base64' : 'utf8'));
    }
    const bytes = isRedirect ? undefined : await swap({ url: request.url, readBytes, contentType });
    if (!bytes) return by.send('Fetch.continueRequest', { requestId });
    // A file that only the new build has is answered by the site with an error, or with its home page.
    const isNew = bytes !== servedBytes && (!isServed || contentType.includes('html'));
    const keptHeaders = responseHeaders.filter(({ name }) => !/^content-(length|encoding)$/i.test(name));
    return by.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: 200,
      responseHeaders: isNew ? [{ name: 'content-type', value: 'text/css' }] : keptHeaders,
      body: bytes.toString('base64'),
    });
  }

  session.on('Fetch.requestPaused', (paused) => {
    const fail = (): Promise<unknown> =>
      session.send('Fetch.failRequest', { requestId: paused.requestId, errorReason: 'Failed' });
    answer(session, paused)
      .catch(fail)
      .catch(() => {});
  });
  await Promise.all([
    session.send('Network.enable'),
    session.send('Network.setCacheDisabled', { cacheDisabled: true }),
    session.send('Network.setBypassServiceWorker', { bypass: true }),
    session.send('Fetch.enable', { patterns: [{ resourceType: 'Stylesheet', requestStage: 'Response' }] }),
  ]);
  return async () => {
    // This empties the memory cache, where the tab's next page would find what was swapped in.
    await session.send('Network.setCacheDisabled', { cacheDisabled: true });
    await connection.send('Target.detachFromTarget', { sessionId: session.id() });
  };
}
