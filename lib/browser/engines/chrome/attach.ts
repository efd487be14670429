import type { CDPSession, Connection } from 'puppeteer-core';

/** A new session with a tab. Each session intercepts requests apart from the others. */
export async function attachToTab(connection: Connection, targetId: string): Promise<CDPSession> {
  const { sessionId } = await connection.send('Target.attachToTarget', { targetId, flatten: true });
  const session = connection.session(sessionId);
  if (!session) throw new Error('Chrome closed the tab.');
  return session;
}
