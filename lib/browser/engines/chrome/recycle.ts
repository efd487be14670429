import type { CDPSession, Protocol } from 'puppeteer-core';
import type { Tab } from '../../engine.ts';

/**
 * Clearing a tab is several times faster than opening a new one, and keeps the run's HTTP cache. It is done only
 * where it is sure to leave nothing: after a single document that started no lasting worker and awaits no answer.
 */
export function recycler(session: CDPSession, tab: Pick<Tab, 'frames' | 'traffic'>): () => Promise<boolean> {
  let origins: string[] = [];
  session.on('Page.frameNavigated', ({ frame }) => {
    if (!frame.url.startsWith('about:')) origins.push(frame.securityOrigin);
  });
  session.on('Page.windowOpen', () => origins.push('a popup'));

  return async () => {
    const [origin] = origins;
    if (origin === undefined) return tab.traffic.navigation === undefined;
    if (origins.length > 1 || tab.traffic.pending.length > 0) return false;
    const frames = await tab.frames();
    const workers = await Promise.all(frames.map((frame) => frame.call('ask', 'shares-workers')));
    if (workers.includes(true)) return false;

    // A blank page that the page itself opens has its origin, and comes after its last handlers have run.
    const left = new Promise<Protocol.Page.FrameNavigatedEvent>((resolve) =>
      session.once('Page.frameNavigated', resolve),
    );
    const [{ frame }] = await Promise.all([left, frames[0].call('leave')]);
    if (frame.url !== 'about:blank') return false;
    // None of these needs a script context, which would take longer to make than all of them together.
    await Promise.all([
      session.send('DOMStorage.clear', { storageId: { storageKey: `${origin}/`, isLocalStorage: false } }),
      session.send('DOMStorage.clear', { storageId: { storageKey: `${origin}/`, isLocalStorage: true } }),
      session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' }),
      session.send('Network.clearBrowserCookies'),
      session.send('Page.resetNavigationHistory'),
    ]);
    origins = [];
    tab.traffic.clear();
    return true;
  };
}
