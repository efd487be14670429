import type { CDPSession, Connection, Protocol } from 'puppeteer-core';
import { writeJson } from '../../../codecs/index.ts';
import type { Rebuilding, StandIn } from '../../engine.ts';
import { attachToTab } from './attach.ts';

const PASSIVE_TYPES: Protocol.Network.ResourceType[] = ['Stylesheet', 'Image', 'Font'];

function answer(
  session: CDPSession,
  paused: Protocol.Fetch.RequestPausedEvent,
  standIn: StandIn,
  mainFrameId: string,
): Promise<unknown> {
  const { requestId, request, resourceType, frameId } = paused;
  if (resourceType === 'Document' && frameId === mainFrameId) {
    return session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: 200,
      responseHeaders: Object.entries(standIn.headers).map(([name, value]) => ({ name, value })),
      body: Buffer.from(standIn.html).toString('base64'),
    });
  }
  // What `<use>` takes from another file has no type of its own.
  const isPassive =
    PASSIVE_TYPES.includes(resourceType) || (resourceType === 'Other' && /\.svg(\?|$)/.test(request.url));
  // Each hop of a redirect comes here too.
  return isPassive && request.method === 'GET' && standIn.mayRequest(request.url)
    ? session.send('Fetch.continueRequest', { requestId })
    : session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
}

/** `stop` lets the tab's requests go to the network again. */
export function chromeRebuilding(
  connection: Connection,
  own: CDPSession,
  targetId: string,
): Rebuilding & { stop(): Promise<void> } {
  let intercepting: { session: CDPSession; standIn: StandIn } | undefined;
  return {
    async answerWith(standIn) {
      if (intercepting) return void (intercepting.standIn = standIn);
      // The tab's own session may be intercepting already, to add the user's headers.
      const session = await attachToTab(connection, targetId);
      const current = (intercepting = { session, standIn });
      session.on(
        'Fetch.requestPaused',
        (paused) => void answer(session, paused, current.standIn, targetId).catch(() => {}),
      );
      await session.send('Fetch.enable', { patterns: [{ urlPattern: '*' }] });
    },
    async defineElements(names) {
      // Our script world has no registry. A name that is no custom element's is refused.
      const define = 'try { customElements.define(name, class extends HTMLElement {}) } catch {}';
      await own.send('Runtime.evaluate', { expression: `for (const name of ${writeJson(names)}) ${define}` });
    },
    async stop() {
      const sessionId = intercepting?.session.id();
      intercepting = undefined;
      if (sessionId !== undefined) await connection.send('Target.detachFromTarget', { sessionId });
    },
  };
}
