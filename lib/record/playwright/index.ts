// The package's entry `check-css/playwright`. Its types name no other file of ours, so a copy of them serves CommonJS.
import type * as Playwright from '@playwright/test';
import { withRecording } from './fixture.ts';
import { loadPlaywrightTest } from './load-playwright.ts';
import { recordInto } from './record.ts';

export type * from '@playwright/test';

export interface RecordingOptions {
  /** The folder to record to, from that of the config file, or `false` for none. `CHECK_CSS_RECORDING` overrides it. */
  checkCssRecording: string | false;
}

export interface RecordOptions {
  /** The folder. What it holds already stays. */
  out: string;
  /** The name that reports give for the states, or a function that gives the current one. */
  test?: string | (() => string | undefined);
  /** The address of the site under test. By default it is that of the context's first page. */
  site?: string;
}

export interface Recorder {
  /** Writes all that the pages have shown so far. Closing the context or its browser does so too. */
  flush(): Promise<void>;
}

const playwright = loadPlaywrightTest();

/**
 * Playwright's `test`, which also records what its pages show.
 * @example
 * import { test, expect } from 'check-css/playwright';
 */
export const test: Playwright.TestType<
  Playwright.PlaywrightTestArgs & Playwright.PlaywrightTestOptions,
  Playwright.PlaywrightWorkerArgs & Playwright.PlaywrightWorkerOptions & RecordingOptions
> = playwright.isInstalled ? withRecording(playwright.exports.test) : (playwright.exports.test as never);
export default test;

/**
 * Records what the pages of a context show, also those that are open already.
 * @example
 * const context = await browser.newContext();
 * await record(context, { out: 'recording' });
 */
export const record: (context: Playwright.BrowserContext, options: RecordOptions) => Promise<Recorder> = recordInto;

export const expect: typeof Playwright.expect = playwright.exports.expect;
export const defineConfig: typeof Playwright.defineConfig = playwright.exports.defineConfig;
export const mergeTests: typeof Playwright.mergeTests = playwright.exports.mergeTests;
export const mergeExpects: typeof Playwright.mergeExpects = playwright.exports.mergeExpects;
export const chromium: typeof Playwright.chromium = playwright.exports.chromium;
export const firefox: typeof Playwright.firefox = playwright.exports.firefox;
export const webkit: typeof Playwright.webkit = playwright.exports.webkit;
export const devices: typeof Playwright.devices = playwright.exports.devices;
export const errors: typeof Playwright.errors = playwright.exports.errors;
export const request: typeof Playwright.request = playwright.exports.request;
export const selectors: typeof Playwright.selectors = playwright.exports.selectors;
export const _electron: typeof Playwright._electron = playwright.exports._electron;
export const _android: typeof Playwright._android = playwright.exports._android;
