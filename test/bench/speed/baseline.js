// Puppeteer scripts, tuned as someone would who cares for speed: three reused tabs that wait for `load`, with the flags
// that we found fastest. Each prints its answer as JSON. Usage: baseline.js JOB SELECTOR FOLDER URL...
import path from 'node:path';
import chromium from '@sparticuz/chromium';
import puppeteer from 'puppeteer-core';
import { chromeFlags } from '../../../dist/lib/browser/engines/chrome/flags.js';

const TAB_COUNT = 3;
const [job, selector, folder, ...urls] = process.argv.slice(2);

/** Gives what `visit` gives for each URL. */
async function inTabs(visit) {
  const browser = await puppeteer.launch({
    executablePath: await chromium.executablePath(),
    args: chromeFlags({ profileFolder: path.join(folder, 'profile'), sandbox: false, bindsCookies: false }),
    ignoreDefaultArgs: true,
    pipe: true,
    waitForInitialPage: false,
    defaultViewport: { width: 1280, height: 800 },
  });
  const [queue, answers] = [urls.entries(), []];
  async function work() {
    const page = await browser.newPage();
    for (const [index, url] of queue) answers[index] = await visit(page, url, index);
  }
  await Promise.all(Array.from({ length: Math.min(TAB_COUNT, urls.length) }, work));
  await browser.close();
  return answers;
}

const JOBS = {
  /** The least that any tool could do. */
  navigation: async () => (await inTabs((page, url) => page.goto(url))).length,

  /** The number of matches. */
  async pictures() {
    const counts = await inTabs(async (page, url, index) => {
      await page.goto(url);
      const count = await page.$$eval(
        selector,
        (found) => found.map(({ style }) => (style.outline = '3px solid red')).length,
      );
      await page.screenshot({ path: path.join(folder, `${index}.png`), fullPage: true, optimizeForSpeed: true });
      return count;
    });
    return counts.reduce((sum, count) => sum + count);
  },

  /** The used parts of each page's stylesheets. */
  async coverage() {
    const stylesheets = await inTabs(async (page, url) => {
      await page.coverage.startCSSCoverage();
      await page.goto(url);
      return page.coverage.stopCSSCoverage();
    });
    return stylesheets.flat().map(({ url, ranges }) => ({ url, ranges }));
  },
};

console.log(JSON.stringify(await JOBS[job]()));
