import type { CDPSession } from 'puppeteer-core';
import { endsWithin } from '../../deadline.ts';
import type { TabOptions } from '../../engine.ts';
import { sendSecrets, sendsSecrets } from './secrets.ts';

const TURN_LIMIT_MS = 100;
const TAKE_TURN = { expression: 'new Promise((resolve) => setTimeout(resolve))', awaitPromise: true };

/**
 * Gives the page's service workers its secrets. Returns a way to ask whether one of its other workers is computing: it
 * then has no turn for a task of ours.
 */
export async function watchWorkers(session: CDPSession, options: TabOptions): Promise<() => Promise<boolean>> {
  const sessionIds = new Set<string>();
  session.on('Target.attachedToTarget', ({ sessionId, targetInfo: { type }, waitingForDebugger }) => {
    if (type === 'worker') sessionIds.add(sessionId);
    const worker = session.connection()?.session(sessionId);
    if (worker && type === 'service_worker') sendSecrets(worker, options).catch(() => {});
    // A session's commands run in order.
    if (waitingForDebugger) worker?.send('Runtime.runIfWaitingForDebugger').catch(() => {});
  });
  session.on('Target.detachedFromTarget', ({ sessionId }) => sessionIds.delete(sessionId));
  // A service worker is held back until even its script gets the secrets. Chrome then holds back worklets too.
  const holdsBack = sendsSecrets(options);
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: holdsBack,
    flatten: true,
    filter: (holdsBack ? ['worker', 'service_worker', 'worklet'] : ['worker']).map((type) => ({ type })),
  });

  async function takeTurn(sessionId: string): Promise<void> {
    const worker = session.connection()?.session(sessionId);
    // A worker may end at any time.
    await worker?.send('Runtime.evaluate', TAKE_TURN).catch(() => {});
  }
  return async () => !(await endsWithin(TURN_LIMIT_MS, [...sessionIds].map(takeTurn)));
}
