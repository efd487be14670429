// The browsers of this process. Each starts on first use and stays warm; one that has died is replaced.
import { writeJson } from '../../codecs/index.ts';
import type { BrowserName, PageSettings } from '../../contracts/request/page-settings.ts';
import { chooseProxies } from '../../network/proxies.ts';
import type { Engine } from '../engine.ts';

/** How long a browser that would keep this process alive may idle. */
const IDLE_MS = 3000;

export type BrowserSettings = Pick<
  PageSettings,
  'chromePath' | 'firefoxPath' | 'webdriver' | 'connect' | 'sandbox' | 'colorScheme' | 'cookies' | 'proxy'
>;

interface RunningBrowser {
  engine: Promise<Engine>;
  leaseCount: number;
  idleTimer?: NodeJS.Timeout;
}

const running = new Map<string, RunningBrowser>();

/** How to start a browser, and the settings that it cannot change once started. */
function launcherOf(
  browser: BrowserName,
  settings: BrowserSettings,
): { launchSettings: object; launch: () => Promise<Engine> } {
  const { chromePath, firefoxPath, sandbox, colorScheme, cookies, webdriver, connect } = settings;
  if (connect !== undefined && browser === 'chrome') {
    return {
      launchSettings: { connect },
      launch: async () => (await import('../engines/chrome/connect.ts')).connectToChrome(connect),
    };
  }
  if (webdriver !== undefined) {
    const launch = async (): Promise<Engine> => {
      const { remoteDriver, webDriverEngine } = await import('../engines/webdriver/engine.ts');
      return webDriverEngine(remoteDriver(webdriver, browser));
    };
    return { launchSettings: { webdriver }, launch };
  }
  switch (browser) {
    case 'chrome': {
      const launchSettings = { chromePath, sandbox, bindsCookies: Object.keys(cookies).length > 0 };
      return {
        launchSettings,
        launch: async () => (await import('../engines/chrome/launch.ts')).launchChrome(launchSettings),
      };
    }
    case 'firefox': {
      const launchSettings = { firefoxPath, colorScheme, proxies: chooseProxies({ proxy: settings.proxy }) };
      return {
        launchSettings,
        launch: async () => (await import('../engines/firefox/launch.ts')).launchFirefox(launchSettings),
      };
    }
    case 'webkit': {
      const launchSettings = { colorScheme, proxies: chooseProxies({ proxy: settings.proxy }) };
      const launch = async (): Promise<Engine> => {
        const [{ webDriverEngine }, { startWebKitDriver }] = await Promise.all([
          import('../engines/webdriver/engine.ts'),
          import('../engines/webdriver/webkit.ts'),
        ]);
        return webDriverEngine(await startWebKitDriver(launchSettings));
      };
      return { launchSettings, launch };
    }
  }
}

async function retire(key: string, entry: RunningBrowser): Promise<void> {
  clearTimeout(entry.idleTimer);
  if (running.get(key) === entry) running.delete(key);
  await entry.engine.then((engine) => engine.close()).catch(() => {});
}

export interface BrowserLease {
  engine: Engine;
  release(): void;
  /** For a browser that no longer answers. */
  kill(): Promise<void>;
}

export async function leaseBrowser(browser: BrowserName, settings: BrowserSettings): Promise<BrowserLease> {
  const { launchSettings, launch } = launcherOf(browser, settings);
  const key = writeJson([browser, launchSettings]);
  const known = running.get(key);
  const entry = known ?? { engine: launch(), leaseCount: 0 };
  const kill = (): Promise<void> => retire(key, entry);
  if (!known) {
    running.set(key, entry);
    void entry.engine.then(({ gone }) => gone).then(kill, kill);
  }
  entry.leaseCount++;
  clearTimeout(entry.idleTimer);
  const engine = await entry.engine;
  engine.keepProcessAlive?.(true);

  function release(): void {
    if (--entry.leaseCount > 0 || running.get(key) !== entry) return;
    if (engine.keepProcessAlive) engine.keepProcessAlive(false);
    else entry.idleTimer = setTimeout(() => void kill(), IDLE_MS);
  }
  return { engine, release, kill };
}

/** Closes every browser that no page is using. */
export async function closeIdleBrowsers(): Promise<void> {
  await Promise.all(
    [...running].filter(([, { leaseCount }]) => leaseCount === 0).map(([key, entry]) => retire(key, entry)),
  );
}
