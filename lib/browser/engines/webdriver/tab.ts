import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import probeSource from '#embedded/probe';
import { isLoopbackHost } from '../../../network/address-rules.ts';
import { maySendSecrets } from '../../../network/credentials.ts';
import { messageOf } from '../../../contracts/errors.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { Viewport } from '../../../contracts/request/page-settings.ts';
import { type Cookie, cookieSchema } from '../../../contracts/request/storage-state.ts';
import { keyActions, pointActions } from '../w3c-actions.ts';
import type { Tab, TabOptions } from '../../engine.ts';
import {
  cookieHeaderFor,
  cookiesOfHost,
  isSecure,
  refuseLostCookies,
  refuseLostStorage,
  startingCookies,
  storageSeedScript,
} from '../cookies-and-storage.ts';
import { probeCaller } from '../probe-call.ts';
import { requestFailure } from '../network-errors.ts';
import { nonHtmlKind } from '../../loading/not-a-page.ts';
import type { Send } from './client.ts';
import { type FrameDriver, frameDriver, webDriverFrames } from './frames.ts';
import { stitchedScreenshot } from './screenshot.ts';
import { LIST_CODE, MirroredTraffic } from './traffic.ts';

const RETRY_MS = 50;

const cookiesSchema = z.array(cookieSchema.extend({ expiry: z.number().optional() }));

export const limited = (message: string): Notice => ({ code: 'browser-limited', message });

async function resize(send: Send, driver: FrameDriver, { width, height }: Viewport): Promise<Notice[]> {
  let [outer, inner] = [{ width, height }, [0, 0]];
  // The window's own frame takes its share, and a window changes size a moment after it is told to.
  for (let tries = 0; tries < 4; tries++) {
    await send('/window/rect', outer);
    const script =
      'return new Promise(function (done) { setTimeout(function () { done([innerWidth, innerHeight]) }, 50) })';
    inner = (await driver.run([], script)) as number[];
    const [innerWidth = 0, innerHeight = 0] = inner;
    if (innerWidth === width && innerHeight === height) return [];
    const actual = z.object({ width: z.number(), height: z.number() }).parse(await send('/window/rect'));
    outer = { width: actual.width + width - innerWidth, height: actual.height + height - innerHeight };
  }
  return [limited(`The window could not be made ${width}x${height}, and is ${inner.join('x')}.`)];
}

async function cookiesOf(send: Send, driver: FrameDriver): Promise<Cookie[]> {
  const found = cookiesSchema.parse(await driver.inMainFrame(() => send('/cookie')));
  return found.map(({ expiry = -1, ...cookie }) => ({ ...cookie, expires: expiry }));
}

/** Cookies and storage can be set only from a document of their own origin. Says what that leaves out. */
async function seed(send: Send, driver: FrameDriver, url: URL, options: TabOptions): Promise<Notice[]> {
  const cookies = startingCookies(options);
  const own = await cookiesOfHost(cookies, url.hostname);
  const storage = options.state.origins.filter(({ origin }) => origin === url.origin);
  if (own.length > 0 || storage.length > 0) {
    await send('/url', { url: withBasicAuth(new URL('/robots.txt', url), options) });
    const failed: Cookie[] = [];
    for (const cookie of own) {
      const { name, value, domain, path, httpOnly, sameSite = 'Lax' } = cookie;
      // Unlike other browsers, WebKit keeps secure cookies from plain HTTP on this machine.
      const secure =
        cookie.secure && !(url.protocol === 'http:' && isLoopbackHost(url.hostname) && !name.startsWith('__'));
      const attributes = { path, secure, httpOnly, sameSite: sameSite === 'None' && !secure ? 'Lax' : sameSite };
      await send('/cookie', {
        cookie: { name, value, ...attributes, ...(domain.startsWith('.') && { domain }) },
      }).catch(() => failed.push(cookie));
    }
    // A driver lists only the cookies of the document that it shows.
    const listed = own.filter(({ path, secure }) => path === '/' && (!secure || isSecure(url)));
    refuseLostCookies([...failed, ...listed], await cookiesOf(send, driver));
    const seeding = `${probeSource}; ${storageSeedScript(storage)}`;
    const call = probeCaller(async (expression) => String(await driver.run([], `${seeding} return ${expression}`)));
    if (storage.length > 0) refuseLostStorage(await call('unrestoredStorage'));
  }
  const elsewhere = new Set([
    ...cookies.filter((cookie) => !own.includes(cookie)).map(({ domain }) => domain),
    ...options.state.origins.filter((saved) => !storage.includes(saved)).map(({ origin }) => origin),
  ]);
  if (elsewhere.size === 0) return [];
  return [limited(`Through WebDriver, the page gets no cookies or storage of ${[...elsewhere].join(', ')}.`)];
}

function withBasicAuth(url: URL, options: TabOptions): string {
  const { basicAuth } = options;
  if (!basicAuth || !maySendSecrets(options, url)) return url.href;
  const [username, password] = [basicAuth.username, basicAuth.password].map(encodeURIComponent);
  return Object.assign(new URL(url), { username, password }).href;
}

/** A tab that is one whole WebDriver session. */
export async function webDriverTab(send: Send, options: TabOptions, closed: AbortSignal): Promise<Omit<Tab, 'close'>> {
  const driver = frameDriver(send);
  const limitations = [
    limited(
      'Through WebDriver, closed shadow roots are out of reach, and requests made while the page is parsed are not waited for.',
    ),
    ...(Object.keys(options.headers).length > 0
      ? [limited('WebDriver cannot send --header, so the page was loaded without.')]
      : []),
    ...(Object.keys(options.cookies).length > 0
      ? [limited('Through WebDriver, --cookie goes to every port of its host.')]
      : []),
    ...(await resize(send, driver, options.viewport)),
  ];

  const cookies = (): Promise<Cookie[]> => cookiesOf(send, driver);
  const traffic: MirroredTraffic = new MirroredTraffic({
    access: { ...options, headers: {} },
    signal: closed,
    cookieHeader: async (url) => cookieHeaderFor(traffic.document ? await cookies() : startingCookies(options), url),
  });

  async function onNewDocument(url: string): Promise<void> {
    if (!/^https?:/.test(url)) return;
    // Unless the page went there by itself, we have asked for it already.
    const isMirrored =
      traffic.navigation !== traffic.document &&
      traffic.navigation?.finalUrl === url.replace(/#.*|(?<=\/\/)[^/]*@/g, '');
    if (!isMirrored) await traffic.mirror(url, 'document', true);
    traffic.commit();
  }

  async function frames(): ReturnType<Tab['frames']> {
    const found = await webDriverFrames(driver, onNewDocument);
    const [stylesheets, scripts] = (await driver.run([], LIST_CODE)) as [string[], string[]];
    for (const url of stylesheets) void traffic.mirror(url, 'stylesheet', false);
    for (const url of scripts) void traffic.mirror(url, 'script', false);
    return found;
  }

  const act = async (actions: object[]): Promise<void> => {
    await driver.inMainFrame(() => send('/actions', { actions }));
  };
  return {
    traffic,
    crashed: new Promise(() => {}),
    limitations,
    frames,
    async navigate(address) {
      const url = new URL(address);
      await traffic.mirror(address, 'document', true);
      const { navigation } = traffic;
      if (!navigation || (navigation.httpStatus ?? 400) >= 400 || nonHtmlKind(navigation))
        return { failure: navigation?.failure };
      if (!traffic.document) limitations.push(...(await seed(send, driver, url, options)));
      try {
        await driver.inMainFrame(() => send('/url', { url: withBasicAuth(url, options) }));
        // Reading the frames is what notices the new document. A page that is busy or leaving does not answer.
        while (!closed.aborted && !(await frames().catch(() => false))) await sleep(RETRY_MS);
        return {};
      } catch (thrown) {
        return { failure: requestFailure(messageOf(thrown)) };
      }
    },
    screenshot: (clip) => stitchedScreenshot(send, driver, clip),
    point: (x, y, click) => act(pointActions(x, y, click)),
    press: (keys) => act(keyActions(keys)),
    cookies,
    recycle: async () => false,
  };
}
