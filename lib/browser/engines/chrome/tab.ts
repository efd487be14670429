import type { CDPSession, Connection, Protocol } from 'puppeteer-core';
import hooksSource from '#embedded/hooks';
import probeSource from '#embedded/probe';
import type { Viewport } from '../../../contracts/request/page-settings.ts';
import type { Media } from '../../../css/states/media.ts';
import { destinationOf } from '../../../network/address-rules.ts';
import type { Tab, TabOptions } from '../../engine.ts';
import { acceptsDialog } from '../dialogs.ts';
import { requestFailure } from '../network-errors.ts';
import { chromeProxy, hasProxy } from '../proxy.ts';
import { refuseLostCookies, type StartingCookie, startingCookies, storageSeedScript } from '../cookies-and-storage.ts';
import { stateForcer } from './forced-states.ts';
import { PROBE_WORLD, watchFrames } from './frames.ts';
import { chromeInput } from './input.ts';
import { watchTraffic } from './network.ts';
import { chromeRebuilding } from './rebuilding.ts';
import { recycler } from './recycle.ts';
import { sendSecrets } from './secrets.ts';
import { swapStylesheets } from './swap-stylesheets.ts';
import { watchWorkers } from './workers.ts';
import { attachToTab } from './attach.ts';

const BODY_BUFFER = { maxResourceBufferSize: 32 * 2 ** 20, maxTotalBufferSize: 128 * 2 ** 20 };

const UNDRAWN_SURFACE = { width: 50, height: 50 };

/** A tab shows a blank page after each page, and starting our scripts there takes as long as on a real one. */
const IS_NOT_BETWEEN_PAGES = `window !== top || location.href !== 'about:blank'`;

function toCookieParam({ origin, domain, expires, ...cookie }: StartingCookie): Protocol.Network.CookieParam {
  if (!origin) return { ...cookie, domain, ...(expires > 0 && { expires }), sourcePort: -1 };
  return { ...cookie, url: origin.href, sourcePort: destinationOf(origin).port };
}

/** A page is laid out at its viewport from the start, but drawn at that size only once a picture or input needs it. */
function setViewport(
  session: CDPSession,
  viewport: Viewport,
  { isDrawn, resolution = 1 }: { isDrawn: boolean; resolution?: number },
): Promise<void> {
  const screen = { screenWidth: viewport.width, screenHeight: viewport.height };
  return session.send('Emulation.setDeviceMetricsOverride', {
    ...viewport,
    ...screen,
    deviceScaleFactor: resolution,
    mobile: false,
    dontSetVisibleSize: !isDrawn,
  });
}

function setMedia(session: CDPSession, { colorScheme }: TabOptions, { type, features }: Media = {}): Promise<void> {
  const values = Object.entries({ 'prefers-color-scheme': colorScheme, ...features });
  return session.send('Emulation.setEmulatedMedia', {
    media: type ?? '',
    features: values.map(([name, value]) => ({ name, value })),
  });
}

/**
 * When touch ends, Chrome goes back to the machine's own devices, and a server has no mouse. That outlasts navigation.
 * Only a picture beyond the viewport makes it read our flags again.
 */
async function setTouch(session: CDPSession, enabled: boolean): Promise<void> {
  await session.send('Emulation.setTouchEmulationEnabled', { enabled });
  const clip = { x: 0, y: 0, width: 1, height: 1, scale: 1 };
  if (!enabled) await session.send('Page.captureScreenshot', { captureBeyondViewport: true, clip });
}

async function shrinkSurface(session: CDPSession): Promise<void> {
  await session.send('Emulation.setVisibleSize', UNDRAWN_SURFACE).catch(() => {});
}

async function prepare(session: CDPSession, options: TabOptions): Promise<void> {
  const { viewport, userAgent, insecure, state } = options;
  // Without `runImmediately`, a page that has no scripts gets no script context, and the hooks never run in it.
  const onNewDocument = (script: string, worldName?: string): Promise<unknown> => {
    const source = `if (${IS_NOT_BETWEEN_PAGES}) (() => { ${script} })()`;
    return session.send('Page.addScriptToEvaluateOnNewDocument', { source, worldName, runImmediately: true });
  };
  session.on('Page.javascriptDialogOpening', ({ type }) => {
    session.send('Page.handleJavaScriptDialog', { accept: acceptsDialog(type) }).catch(() => {});
  });
  await Promise.all([
    session.send('Page.enable'),
    session.send('Network.enable', BODY_BUFFER),
    onNewDocument(hooksSource),
    onNewDocument(probeSource, PROBE_WORLD),
    state.origins.length > 0 && onNewDocument(storageSeedScript(state.origins), PROBE_WORLD),
    setViewport(session, viewport, { isDrawn: false }),
    shrinkSurface(session),
    session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
    setMedia(session, options),
    userAgent && session.send('Emulation.setUserAgentOverride', { userAgent }),
    insecure && session.send('Security.setIgnoreCertificateErrors', { ignore: true }),
    sendSecrets(session, options),
  ]);
}

async function attach(
  connection: Connection,
  browserContextId: string,
  options: TabOptions,
  hasOurFlags: boolean,
): Promise<Omit<Tab, 'close'>> {
  const [{ targetId }] = await Promise.all([
    connection.send('Target.createTarget', {
      url: 'about:blank',
      browserContextId,
      ...options.viewport,
      newWindow: true,
    }),
    connection.send('Browser.setDownloadBehavior', { behavior: 'deny', browserContextId }),
  ]);
  const session = await attachToTab(connection, targetId);

  const crashed = new Promise<void>((resolve) => session.once('Inspector.targetCrashed', () => resolve()));
  const [traffic, frames] = [watchTraffic(session, targetId), watchFrames(connection, session, browserContextId)];
  const clear = recycler(session, { frames, traffic });
  const cookies: Tab['cookies'] = async () =>
    (await connection.send('Storage.getCookies', { browserContextId })).cookies;
  const setCookies = async (): Promise<void> => {
    const wanted = startingCookies(options);
    if (wanted.length === 0) return;
    // One by one, since Chrome refuses a whole list for one fault, and does not say whose.
    await Promise.allSettled(wanted.map((cookie) => session.send('Network.setCookie', toCookieParam(cookie))));
    refuseLostCookies(wanted, await cookies());
  };
  const [hasBusyWorker] = await Promise.all([watchWorkers(session, options), prepare(session, options), setCookies()]);
  let drawing: Promise<void> | undefined;
  let { viewport } = options;
  let emulated: Media = {};
  const draw = (): Promise<void> =>
    (drawing ??= setViewport(session, viewport, { isDrawn: true, resolution: emulated.resolution }));
  const emulate = async (media: Media): Promise<void> => {
    viewport = { width: media.width ?? options.viewport.width, height: media.height ?? options.viewport.height };
    if (media.isTouch !== emulated.isTouch) await setTouch(session, media.isTouch === true);
    emulated = media;
    await Promise.all([
      setViewport(session, viewport, { isDrawn: drawing !== undefined, resolution: media.resolution }),
      setMedia(session, options, media),
    ]);
  };
  const { point, press } = chromeInput(session);
  const rebuilding = chromeRebuilding(connection, session, targetId);

  return {
    traffic,
    crashed,
    limitations: [],
    frames,
    hasBusyWorker,
    press,
    point: (...args) => draw().then(() => point(...args)),
    async navigate(url) {
      const { errorText, isDownload } = await session.send('Page.navigate', { url });
      return { failure: errorText ? requestFailure(errorText) : undefined, isDownload };
    },
    async screenshot(clip) {
      // For a clip, Chrome sizes the surface by itself.
      if (!clip || !hasOurFlags) await draw();
      const part = clip && {
        captureBeyondViewport: !hasOurFlags,
        clip: { x: clip[0], y: clip[1], width: clip[2], height: clip[3], scale: 1 / (emulated.resolution ?? 1) },
      };
      const { data } = await session.send('Page.captureScreenshot', { optimizeForSpeed: true, ...part });
      return Buffer.from(data, 'base64');
    },
    cookies,
    rebuilding,
    swapping: {
      interceptStylesheets: (swap) => swapStylesheets(connection, targetId, swap),
      ...stateForcer(session),
      emulate,
      disableScripts: (value) => session.send('Emulation.setScriptExecutionDisabled', { value }),
    },
    async recycle() {
      if (!(await clear())) return false;
      await Promise.all([setCookies(), rebuilding.stop(), drawing && shrinkSurface(session)]);
      drawing = undefined;
      return true;
    },
  };
}

/** `hasOurFlags` says that the browser was started with our flags. */
export async function openChromeTab(connection: Connection, options: TabOptions, hasOurFlags: boolean): Promise<Tab> {
  const { browserContextId } = await connection.send('Target.createBrowserContext', {
    disposeOnDetach: true,
    // Without a proxy of ours, a Chrome that someone else started keeps its own.
    ...((hasOurFlags || hasProxy(options.proxies)) && chromeProxy(options.proxies)),
  });
  const close = (): Promise<void> => connection.send('Target.disposeBrowserContext', { browserContextId });
  try {
    return { ...(await attach(connection, browserContextId, options, hasOurFlags)), close };
  } catch (thrown) {
    close().catch(() => {});
    throw thrown;
  }
}
