import type { Network } from 'webdriver-bidi-protocol';
import hooksSource from '#embedded/hooks';
import probeSource from '#embedded/probe';
import { messageOf } from '../../../contracts/errors.ts';
import type { Cookie } from '../../../contracts/request/storage-state.ts';
import { keyActions, pointActions } from '../w3c-actions.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import { hasSecrets } from '../../../network/credentials.ts';
import type { Tab, TabOptions } from '../../engine.ts';
import { acceptsDialog } from '../dialogs.ts';
import { requestFailure } from '../network-errors.ts';
import { refuseLostCookies, startingCookies, storageSeedScript } from '../cookies-and-storage.ts';
import { type Bidi, forTab, type TabBidi } from './bidi.ts';
import { firefoxFrames, PROBE_SANDBOX } from './frames.ts';
import { sendSecrets, watchTraffic } from './network.ts';

const SAME_SITE = { Strict: 'strict', Lax: 'lax', None: 'none' } as const;

function toCookie({ value, expiry = -1, sameSite, ...cookie }: Network.Cookie): Cookie {
  const known = (['Strict', 'Lax', 'None'] as const).find((name) => SAME_SITE[name] === sameSite);
  return { ...cookie, value: value.value, expires: expiry, sameSite: known };
}

/** Firefox does not say which tab such a request is for, and secrets for one tab must not go to another's. */
const UNSEEN_WORKER_REQUESTS: Notice = {
  code: 'browser-limited',
  message:
    "In Firefox, the page's service worker or shared worker gets no --header or --basic-auth, and its --cookie goes to every port. If the page needs that worker to render, use Chrome.",
};

async function cookiesOf(bidi: TabBidi): Promise<Cookie[]> {
  const partition = { type: 'storageKey' as const, userContext: bidi.userContext };
  return (await bidi.send('storage.getCookies', { partition })).result.cookies.map(toCookie);
}

async function prepare(bidi: TabBidi, options: TabOptions): Promise<void> {
  const { context, userContext } = bidi;
  const { viewport, userAgent, state } = options;
  const onNewDocument = (source: string, sandbox?: string): Promise<unknown> =>
    bidi.send('script.addPreloadScript', { functionDeclaration: `() => { ${source} }`, sandbox, contexts: [context] });
  const setCookie = ({ name, value, domain, path, httpOnly, secure, expires, sameSite }: Cookie): Promise<unknown> =>
    bidi.send('storage.setCookie', {
      partition: { type: 'storageKey', userContext },
      cookie: {
        name,
        domain,
        path,
        httpOnly,
        secure,
        value: { type: 'string', value },
        expiry: expires > 0 ? Math.round(expires) : undefined,
        sameSite: sameSite && SAME_SITE[sameSite],
      },
    });
  const wanted = startingCookies(options);
  await Promise.all([
    onNewDocument(hooksSource),
    onNewDocument(`${probeSource}; ${state.origins.length > 0 ? storageSeedScript(state.origins) : ''}`, PROBE_SANDBOX),
    bidi.send('browsingContext.setViewport', { context, viewport, devicePixelRatio: 1 }),
    userAgent && bidi.send('emulation.setUserAgentOverride', { userAgent, contexts: [context] }),
    bidi.send('browser.setDownloadBehavior', { downloadBehavior: { type: 'denied' }, userContexts: [userContext] }),
    sendSecrets(bidi, options),
    Promise.allSettled(wanted.map(setCookie)),
  ]);
  if (wanted.length > 0) refuseLostCookies(wanted, await cookiesOf(bidi));
  // The first blank document came before the preload scripts.
  await bidi.send('script.evaluate', {
    expression: probeSource,
    target: { context, sandbox: PROBE_SANDBOX },
    awaitPromise: false,
  });
}

export async function openFirefoxTab(connection: Bidi, options: TabOptions): Promise<Tab> {
  const made = await connection.send('browser.createUserContext', { acceptInsecureCerts: options.insecure });
  const { userContext } = made.result;
  // A tab behind another gets no animation frames, so each has a window.
  const { context } = (await connection.send('browsingContext.create', { type: 'window', userContext })).result;
  const bidi = forTab(connection, context, userContext);
  async function close(): Promise<void> {
    bidi.stopListening();
    await bidi.send('browser.removeUserContext', { userContext });
  }
  const [traffic] = await Promise.all([watchTraffic(bidi), prepare(bidi, options)]).catch((thrown: unknown) => {
    close().catch(() => {});
    throw thrown;
  });
  bidi.on('browsingContext.userPromptOpened', ({ context: frame, type }) => {
    bidi.send('browsingContext.handleUserPrompt', { context: frame, accept: acceptsDialog(type) }).catch(() => {});
  });
  let isDownload = false;
  bidi.on('browsingContext.downloadWillBegin', () => (isDownload = true));

  return {
    traffic,
    crashed: new Promise((resolve) => {
      bidi.on('browsingContext.contextDestroyed', (destroyed) => destroyed.context === context && resolve());
    }),
    limitations: [],
    ...(hasSecrets(options) && { sharedWorkerLimitation: UNSEEN_WORKER_REQUESTS }),
    frames: () => firefoxFrames(bidi),
    async navigate(url) {
      const navigating = bidi.send('browsingContext.navigate', { context, url, wait: 'none' });
      const failure = (await navigating.then(() => undefined, messageOf))?.replace(/ \S+@(chrome|resource):[^]*/, '');
      // A navigation that the page interrupted has been overtaken by the page's own.
      return { failure: failure && !failure.includes('interrupted') ? requestFailure(failure) : undefined, isDownload };
    },
    async screenshot(clip) {
      const part = clip && {
        origin: 'document' as const,
        clip: { type: 'box' as const, x: clip[0], y: clip[1], width: clip[2], height: clip[3] },
      };
      return Buffer.from(
        (await bidi.send('browsingContext.captureScreenshot', { context, ...part })).result.data,
        'base64',
      );
    },
    async point(x, y, click) {
      await bidi.send('input.performActions', { context, actions: pointActions(x, y, click) });
    },
    async press(keys) {
      await bidi.send('input.performActions', { context, actions: keyActions(keys) });
    },
    cookies: () => cookiesOf(bidi),
    // Only a tab that has loaded nothing is sure to be clean.
    recycle: async () => traffic.navigation === undefined,
    close,
  };
}
