// A desktop's Chrome gives another site's frame a process of its own, which the tab's session does not reach. It does the
// same to a frame of the page's site inside such a frame and, unless we started it, to one with `sandbox`.
import type { CDPSession, Connection } from 'puppeteer-core';
import type { TabFrame, UnreadFrame } from '../../engine.ts';

/** Returns a way to list such frames, given those in reach by their ids. Each tab has a browser context of its own. */
export function watchIsolatedFrames(
  connection: Connection,
  session: CDPSession,
  browserContextId: string,
): (inReach: Map<string | undefined, TabFrame>) => Promise<UnreadFrame[]> {
  let hasAny = false;
  session.on('Page.frameDetached', ({ reason }) => (hasAny ||= reason === 'swap'));
  return async (inReach) => {
    if (!hasAny) return [];
    const { targetInfos } = await connection.send('Target.getTargets', { filter: [{ type: 'iframe' }] });
    // A frame without an address is still on its way, and one in an extension is the PDF viewer's.
    const extensionIds = targetInfos.flatMap(({ url, targetId }) =>
      url.startsWith('chrome-extension:') ? targetId : [],
    );
    return targetInfos
      .filter((target) => target.browserContextId === browserContextId)
      .filter(({ url, parentFrameId = '' }) => url !== '' && !extensionIds.includes(parentFrameId))
      .map(({ url, parentFrameId }) => ({ url, parent: inReach.get(parentFrameId), why: 'isolated' }));
  };
}
