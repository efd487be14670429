import { buildSync } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';
import type { Browser, Page } from 'puppeteer-core';
import { flattenStylesheet } from '../../lib/css/edits/flatten.ts';
import { launchPuppeteer } from './puppeteer.ts';

/** Gives a function that flattens stylesheets, with one tab for the whole test file. */
export function flattener() {
  let browser: Browser;
  let tab: Page;
  beforeAll(async () => {
    browser = await launchPuppeteer();
    tab = await browser.newPage();
    await tab.setContent('<!doctype html>');
    const entryPoints = ['lib/page/cascades/in-page/parse-css.ts'];
    await tab.evaluate(
      buildSync({ entryPoints, bundle: true, globalName: 'parser', write: false }).outputFiles[0].text,
    );
  });
  afterAll(() => browser.close());
  const ask = (questions: unknown) => tab.evaluate((each) => (globalThis as any).parser.parseCss(each), questions);
  return (text: string, signal?: AbortSignal) =>
    flattenStylesheet(text, { stylesheet: 'a.css', textId: 'a' }, ask, signal);
}
