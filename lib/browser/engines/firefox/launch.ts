import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import puppeteer from 'puppeteer-core';
import { CheckCssError } from '../../../contracts/errors.ts';
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { Engine, TabOptions } from '../../engine.ts';
import { chosenExecutable, findInstalled } from '../installed-browsers.ts';
import { explainLaunchFailure } from '../launch-errors.ts';
import { openedOrKilled } from '../../deadline.ts';
import { openTempFolder } from '../temp-folder.ts';
import { bidiConnection } from '../puppeteer-internals.ts';
import { firefoxProxyPreferences } from '../proxy.ts';
import { openFirefoxTab } from './tab.ts';

/** @limit pages Starting Firefox: {START_LIMIT_MS}. */
const START_LIMIT_MS = 90_000;
const PLACES = {
  commands: ['firefox', 'firefox-esr'],
  macOs: ['Firefox.app/Contents/MacOS/firefox'],
  windows: ['Mozilla Firefox/firefox.exe'],
};

function findFirefox(firefoxPath: string | undefined): string {
  const chosen = firefoxPath ?? process.env.CHECK_CSS_FIREFOX;
  if (chosen) return chosenExecutable(chosen, firefoxPath ? '--firefox-path' : 'CHECK_CSS_FIREFOX');
  const installed = findInstalled(PLACES);
  if (installed) return installed;
  const cure = 'Install it (`apt-get install firefox-esr` on Debian), or name its executable with --firefox-path.';
  throw new CheckCssError('browser-missing', `No Firefox was found. ${cure}`);
}

export async function launchFirefox({
  firefoxPath,
  colorScheme,
  proxies,
}: Pick<PageSettings, 'firefoxPath' | 'colorScheme'> & Pick<TabOptions, 'proxies'>): Promise<Engine> {
  const executablePath = findFirefox(firefoxPath);
  const temp = openTempFolder();
  try {
    const userDataDir = path.join(temp.folder, 'profile');
    await mkdir(userDataDir);
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath,
      userDataDir,
      env: temp.env,
      timeout: START_LIMIT_MS,
      protocolTimeout: 0,
      networkEnabled: false,
      defaultViewport: null,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      extraPrefsFirefox: {
        'layout.css.prefers-color-scheme.content-override': colorScheme === 'dark' ? 0 : 1,
        'dom.disable_open_during_load': true,
        'dom.navigation.navigationRateLimit.count': 0,
        ...firefoxProxyPreferences(proxies),
        'media.peerconnection.ice.proxy_only': true,
        'widget.gtk.overlay-scrollbars.enabled': true,
      },
    });
    const child = browser.process();
    if (child) temp.adopt(child);
    const gone = new Promise<void>((resolve) => child?.once('exit', () => resolve())).then(() => temp.clean());
    const bidi = bidiConnection(browser);
    const close = async (): Promise<void> => {
      temp.clean();
      await gone;
    };
    return { gone, openTab: (options) => openedOrKilled(openFirefoxTab(bidi, options), close), close };
  } catch (thrown) {
    temp.clean();
    throw explainLaunchFailure('Firefox', thrown);
  }
}
