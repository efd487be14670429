// Uses pages as a restless visitor would, and notes which rules Chromium applies.
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { chromeExecutables } from '../../../dist/lib/browser/engines/chrome/executables.js';

const MAX_FIELDS = 6;
const MAX_CLICKS = 150;
const MAX_VISIT_MS = 20_000;

/** Runs in the page. What a click brings up is tried first, before another click puts it away. */
async function clickThrough(mostClicks, longestMs) {
  const deadline = performance.now() + longestMs;
  const kindOf = (element) =>
    `${element.tagName} ${element.getAttribute('class')} ${element.getAttribute('href')?.match(/^#.*/)} ${Object.values(element.dataset ?? {}).join()} ${element.parentElement?.className} ${element.id}`;
  const tried = new Set();
  const seen = new WeakSet();
  let waiting = [];
  for (let clicks = 0; clicks < mostClicks && performance.now() < deadline;) {
    const controls = document.querySelectorAll(
      'a, button, input, label, select, summary, th, li, [role], [tabindex], [onclick], [data-toggle], [class*=select], [class*=picker]',
    );
    const fresh = [...controls].filter((element) => !seen.has(element) && element.checkVisibility());
    for (const element of fresh) seen.add(element);
    waiting = [...fresh, ...waiting];
    const next = waiting.findIndex((element) => element.isConnected && !tried.has(kindOf(element)));
    if (next < 0) break;
    const element = waiting[next];
    waiting = waiting.slice(next + 1);
    tried.add(kindOf(element));
    clicks++;
    element.focus?.();
    const types = [
      'mouseover',
      'mouseenter',
      'mousedown',
      'mouseup',
      'click',
      ...(element.matches('label') ? ['dblclick'] : []),
    ];
    for (const type of types) {
      element.dispatchEvent(new MouseEvent(type, { bubbles: type !== 'mouseenter', cancelable: true, view: window }));
      document.documentElement.getBoundingClientRect();
    }
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
}

/** Runs in the page. */
function stayOnPage() {
  navigation.addEventListener('navigate', (event) => event.destination.sameDocument || event.preventDefault());
  addEventListener('click', (event) => event.target.closest?.('[target], [type=file]') && event.preventDefault());
  Object.assign(window, { open: () => null, print() {}, alert() {}, confirm: () => true, prompt: () => 'x' });
}

async function typeEverywhere(page) {
  const fields = await page.$$('input:not([type]), input[type=text], input[type=search], textarea');
  for (const field of fields.slice(0, MAX_FIELDS)) await field.type('one\ntwo\n').catch(() => {});
}

async function visit(page, url, { atLoad, inUse }) {
  const session = await page.createCDPSession();
  const addresses = new Map();
  session.on('CSS.styleSheetAdded', ({ header }) =>
    addresses.set(header.styleSheetId, header.sourceURL.replace(/\?.*/, '')),
  );
  const note = async (...sets) => {
    const { coverage } = await session.send('CSS.takeCoverageDelta');
    for (const { styleSheetId, startOffset } of coverage.filter(({ used }) => used)) {
      for (const set of sets) set.add(`${addresses.get(styleSheetId)} ${startOffset}`);
    }
  };
  await page.evaluateOnNewDocument(stayOnPage);
  for (const method of ['DOM.enable', 'CSS.enable', 'CSS.startRuleUsageTracking']) await session.send(method);
  await page.goto(url, { waitUntil: 'networkidle0' });
  await note(atLoad, inUse);
  await typeEverywhere(page);
  await page.evaluate(clickThrough, MAX_CLICKS, MAX_VISIT_MS);
  await page.setViewport({ width: 400, height: 800 });
  await sleep(400);
  await note(inUse);
}

/** It can reach loopback alone. */
export async function launchChrome() {
  const { value: chrome } = await chromeExecutables(undefined).next();
  return puppeteer.launch({
    executablePath: chrome.path,
    env: { ...process.env, ...chrome.env },
    headless: 'shell',
    args: ['--no-sandbox', '--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    defaultViewport: { width: 1280, height: 800 },
  });
}

/** Each rule as its stylesheet's address and its offset there. */
export async function appliedRules(urls) {
  const browser = await launchChrome();
  const applied = { atLoad: new Set(), inUse: new Set() };
  const waiting = [...urls];
  async function work() {
    for (let url = waiting.shift(); url; url = waiting.shift()) {
      const context = await browser.createBrowserContext();
      await visit(await context.newPage(), url, applied).catch((error) => console.log(`${url}: ${error.message}`));
      await context.close();
    }
  }
  await Promise.all([work(), work(), work()]).finally(() => browser.close());
  return applied;
}
