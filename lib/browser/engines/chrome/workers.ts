import type { CDPSession } from 'puppeteer-core';
import { endsWithin } from '../../deadline.ts';

const TURN_LIMIT_MS = 100;
const TAKE_TURN = { expression: 'new Promise((resolve) => setTimeout(resolve))', awaitPromise: true };

/** Returns a way to ask whether one of the page's workers is computing: it then has no turn for a task of ours. */
export async function watchWorkers(session: CDPSession): Promise<() => Promise<boolean>> {
  const sessionIds = new Set<string>();
  session.on('Target.attachedToTarget', ({ sessionId }) => sessionIds.add(sessionId));
  session.on('Target.detachedFromTarget', ({ sessionId }) => sessionIds.delete(sessionId));
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: true,
    filter: [{ type: 'worker' }],
  });

  async function takeTurn(sessionId: string): Promise<void> {
    const worker = session.connection()?.session(sessionId);
    // A worker may end at any time.
    await worker?.send('Runtime.evaluate', TAKE_TURN).catch(() => {});
  }
  return async () => !(await endsWithin(TURN_LIMIT_MS, [...sessionIds].map(takeTurn)));
}
