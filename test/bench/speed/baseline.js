// Plain Puppeteer scripts, as someone would write them without check-css. Usage: baseline.js JOB SELECTOR FOLDER URL...
import path from 'node:path';
import chromium from '@sparticuz/chromium';
import puppeteer from 'puppeteer-core';
import { chromeFlags } from '../../../dist/lib/browser/engines/chrome/flags.js';

const [job, selector, folder, ...urls] = process.argv.slice(2);
const executablePath = await chromium.executablePath();
const defaultViewport = { width: 1280, height: 800 };

/** One tab, the package's stock flags, and `networkidle0`. */
async function stock(visit) {
  const browser = await puppeteer.launch({ executablePath, args: chromium.args, headless: 'shell', defaultViewport });
  const page = await browser.newPage();
  let total = 0;
  for (const [index, url] of urls.entries())
    total += await visit(page, () => page.goto(url, { waitUntil: 'networkidle0' }), index);
  await browser.close();
  return total;
}

const JOBS = {
  pictures: () =>
    stock(async (page, load, index) => {
      await load();
      const count = await page.$$eval(
        selector,
        (found) => found.map(({ style }) => (style.outline = '3px solid red')).length,
      );
      await page.screenshot({ path: path.join(folder, `${index}.png`), fullPage: true });
      return count;
    }),

  coverage: () =>
    stock(async (page, load) => {
      await page.coverage.startCSSCoverage();
      await load();
      return (await page.coverage.stopCSSCoverage()).flatMap(({ ranges }) => ranges).length;
    }),

  /** The least that any tool could do: three reused tabs, with our own flags, that only navigate. */
  async floor() {
    const args = chromeFlags({ profileFolder: path.join(folder, 'profile'), sandbox: false, bindsCookies: false });
    const options = {
      executablePath,
      args,
      ignoreDefaultArgs: true,
      pipe: true,
      waitForInitialPage: false,
      defaultViewport,
    };
    const browser = await puppeteer.launch(options);
    const queue = urls.values();
    const work = async () => {
      const page = await browser.newPage();
      for (const url of queue) await page.goto(url);
    };
    await Promise.all([work(), work(), work()]);
    await browser.close();
    return urls.length;
  },
};

console.log(await JOBS[job]());
