// A window of each browser, used as a reader uses it, over the drivers that audits use.
import { launch } from 'puppeteer-core';
import { onTestFinished } from 'vitest';
import { findInstalled } from '../../lib/browser/engines/installed-browsers.ts';
import { keyActions, pointActions } from '../../lib/browser/engines/w3c-actions.ts';
import { webDriverAt } from '../../lib/browser/engines/webdriver/client.ts';
import { startWebKitDriver } from '../../lib/browser/engines/webdriver/webkit.ts';
import { launchPuppeteer } from './puppeteer.ts';

const SIZE = { width: 1000, height: 700 };

export interface Window {
  visit(url: string): Promise<unknown>;
  run(inPage: (...args: any[]) => unknown, ...args: unknown[]): Promise<any>;
  click(x: number, y: number): Promise<unknown>;
  press(key: 'ArrowLeft' | 'ArrowRight'): Promise<unknown>;
}

async function puppeteerWindow(name: string): Promise<Window> {
  const executablePath = findInstalled({ commands: ['firefox', 'firefox-esr'] });
  const browser = await (name === 'chrome'
    ? launchPuppeteer()
    : launch({ browser: 'firefox', executablePath, timeout: 0, networkEnabled: false }));
  onTestFinished(() => browser.close());
  const [page] = await browser.pages();
  await page.setViewport(SIZE);
  return {
    visit: (url) => page.goto(url),
    run: (inPage, ...args) => page.evaluate(inPage, ...args),
    click: (x, y) => page.mouse.click(x, y),
    press: (key) => page.keyboard.press(key),
  };
}

async function webKitWindow(): Promise<Window> {
  const proxies = { direct: [] };
  const driver = await startWebKitDriver({ colorScheme: 'light', proxies });
  onTestFinished(() => driver.stop());
  const send = webDriverAt(driver.url, new AbortController().signal);
  const capabilities = { firstMatch: driver.candidates({ proxies } as any) };
  const { sessionId }: any = await send('/session', { capabilities });
  const command = (path: string, body: object) => send(`/session/${sessionId}/${path}`, body);
  await command('window/rect', SIZE);
  return {
    visit: (url) => command('url', { url }),
    run: (inPage, ...args) => command('execute/sync', { script: `return (${String(inPage)})(...arguments)`, args }),
    click: (x, y) => command('actions', { actions: pointActions(x, y, true) }),
    press: (key) => command('actions', { actions: keyActions([key]) }),
  };
}

/** It closes when the current test ends. */
export const openWindow = (name: string) => (name === 'webkit' ? webKitWindow() : puppeteerWindow(name));
