import { z } from 'zod';
import { CheckCssError, messageOf } from '../../../contracts/errors.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { BrowserName } from '../../../contracts/request/page-settings.ts';
import { isLoopbackHost } from '../../../network/address-rules.ts';
import type { Engine, Tab, TabOptions } from '../../engine.ts';
import { WEBDRIVER_PROMPT_BEHAVIOR } from '../dialogs.ts';
import { webDriverProxy } from '../proxy.ts';
import { withDeadline } from '../../deadline.ts';
import { webDriverAt } from './client.ts';
import { limited, webDriverTab } from './tab.ts';

/** @limit pages Starting a WebDriver session: {START_LIMIT_MS}. */
const START_LIMIT_MS = 300_000;
const END_LIMIT_MS = 5000;
const HOUR_MS = 3_600_000;

/** A driver, ours or another's. */
export interface Driver {
  url: string;
  browser: BrowserName;
  /** The capabilities of each browser that it may start, best first. */
  candidates(options: TabOptions): object[];
  /** The settings that it cannot pass on. */
  ignored(options: TabOptions): string[];
  gone: Promise<void>;
  stop(): Promise<void>;
}

export function ignoredByDefault({ userAgent, colorScheme }: TabOptions): string[] {
  return [...(userAgent ? ['--user-agent'] : []), ...(colorScheme === 'dark' ? ['--color-scheme'] : [])];
}

/** A Selenium Grid, or any driver that someone else runs. */
export function remoteDriver(url: string, browser: BrowserName): Driver {
  const isLoopback = isLoopbackHost(new URL(url).hostname);
  // A driver on this machine runs as we do, and Chrome has no sandbox for root.
  const chromeArgs = ['--headless', ...(isLoopback && process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const candidates = {
    chrome: [{ browserName: 'chrome', 'goog:chromeOptions': { args: chromeArgs } }],
    firefox: [{ browserName: 'firefox', 'moz:firefoxOptions': { args: ['-headless'] } }],
    webkit: [{ browserName: 'MiniBrowser' }, { browserName: 'safari' }],
  }[browser];
  let markGone = (): void => {};
  const gone = new Promise<void>((resolve) => (markGone = resolve));
  return {
    url,
    browser,
    candidates: ({ proxies }) => candidates.map((each) => ({ ...each, proxy: webDriverProxy(proxies) })),
    ignored: ignoredByDefault,
    gone,
    stop: async () => markGone(),
  };
}

async function openSession(driver: Driver, options: TabOptions): Promise<Tab> {
  const closing = new AbortController();
  const alwaysMatch = {
    // If eager, WebKit never answers a command that comes between DOMContentLoaded and load: it waits for the first again.
    pageLoadStrategy: driver.browser === 'webkit' ? 'normal' : 'eager',
    unhandledPromptBehavior: WEBDRIVER_PROMPT_BEHAVIOR,
    timeouts: { pageLoad: HOUR_MS, script: HOUR_MS },
    ...(options.insecure && { acceptInsecureCerts: true }),
  };
  const capabilities = { alwaysMatch, firstMatch: driver.candidates(options) };
  const started = await webDriverAt(driver.url, AbortSignal.timeout(START_LIMIT_MS))('/session', {
    capabilities,
  }).catch((thrown: unknown) => {
    const cure = process.platform === 'darwin' ? ' For Safari, run `safaridriver --enable` once.' : '';
    throw new CheckCssError(
      'browser-unusable',
      `The driver at ${new URL(driver.url).host} started no browser. ${messageOf(thrown)}${cure}`,
    );
  });
  const sessionUrl = `${driver.url.replace(/\/$/, '')}/session/${z.object({ sessionId: z.string() }).parse(started).sessionId}`;

  async function close(): Promise<void> {
    closing.abort();
    // A driver that waits for a stuck page takes no further command.
    await webDriverAt(sessionUrl, AbortSignal.timeout(END_LIMIT_MS))('', 'DELETE').catch(() => driver.stop());
  }
  try {
    const tab = await withDeadline(
      webDriverTab(webDriverAt(sessionUrl, closing.signal), options, closing.signal),
      START_LIMIT_MS,
    );
    const ignored = driver.ignored(options).map((setting): Notice => limited(`This driver cannot apply ${setting}.`));
    tab.limitations.push(...ignored);
    return { ...tab, close };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}

/** Each page gets a session of its own, one at a time, which is all that Safari's and WebKitGTK's drivers allow. */
export function webDriverEngine(driver: Driver): Engine {
  let lastTurn = Promise.resolve();
  let current: Tab | undefined;
  return {
    gone: driver.gone,
    async openTab(options) {
      const before = lastTurn;
      let endTurn = (): void => {};
      lastTurn = new Promise((resolve) => (endTurn = resolve));
      await before;
      try {
        const tab = await openSession(driver, options);
        current = tab;
        return { ...tab, close: () => ((current = undefined), tab.close().finally(endTurn)) };
      } catch (thrown) {
        endTurn();
        throw thrown;
      }
    },
    async close() {
      await current?.close();
      await driver.stop();
    },
  };
}
