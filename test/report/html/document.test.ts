import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import type { Browser, Page } from 'puppeteer-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { renderHtml } from '../../../lib/report/formats/html/document.ts';
import { HTML_LIMITS } from '../../../lib/report/formats/html/gather.ts';
import { openRunIn } from '../../../lib/store/stored-run.ts';
import { runCommand } from '../../support/command.ts';
import { launchPuppeteer } from '../../support/puppeteer.ts';
import { serve } from '../../support/site.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const NASTY = `</script><img/src=x/onerror=alert(1)>`;
const CSS = String.raw`body{margin:0;--ink:#00f;--fill:var(--ink)}.box{position:absolute;width:100px;height:50px;background:var(--fill)}.dead,.box:hover{top:0}@media print{.gone{top:0}}.open{top:1px}.md\:wide{top:auto}.a{color:#000}[title="${NASTY}"]{top:0}`;
const pageWith = (title: string, body: string) =>
  `<!doctype html><title>${title}</title><link rel=stylesheet href=/app.css>${body}`;
const SITE = {
  '/app.css': CSS,
  '/app.js': `\nonclick = () => document.body.classList.add('open');`,
  '/': pageWith(
    NASTY,
    `<div class=box style="left:10px;top:20px"></div><div class=box style="left:300px;top:1200px"></div>
     <div class=box hidden></div><p class="md:wide ${NASTY}">x</p><script src=/app.js></script>`,
  ),
  '/frame': pageWith('Framed', '<iframe src=/inner style="position:absolute;left:200px;top:100px;border:0"></iframe>'),
  '/inner': pageWith('Inner', '<div class=box style="left:5px;top:7px"></div>'),
  '/plain': pageWith('Plain', '<p class=a>text</p>'),
};

const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-test-'));
let browser: Browser;
let audits: Promise<unknown> | undefined;

beforeAll(async () => {
  browser = await launchPuppeteer();
});
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
});

async function auditBoth() {
  const { origin } = await serve(SITE);
  const urls = ['/', '/frame', '/plain'].map((page) => origin + page);
  const whole = await runCommand(['-p', 'whole', ...urls], { cwd: folder });
  const asked = await runCommand(['-p', 'asked', '-s', '.box', '-s', '.nowhere', ...urls, `${origin}/404`], {
    cwd: folder,
  });
  expect([whole.exit, asked.exit]).toEqual([0, 3]);
}

/** Opens a report from disk. The test fails if it asks the network for anything, logs an error or opens a dialog. */
async function open(file: string, route = '') {
  await (audits ??= auditBoth());
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on('request', (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
  page.on('requestfailed', (request) => request.failure()?.errorText.includes('ABORTED') || faults.push(request.url()));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && void dialog.dismiss());
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(`${pathToFileURL(path.join(folder, file)).href}#/${route}`);
  await page.waitForSelector('h1');
  return page;
}

const texts = (page: Page, selector: string) =>
  expect.poll(() => page.$$eval(selector, (found) => found.map((each) => each.innerText.replace(/\s+/g, ' ').trim())), {
    timeout: 30_000,
  });
const outlines = (page: Page) =>
  expect.poll(
    () =>
      page.$$eval('.outlines', (groups) =>
        groups.map((group) =>
          [...group.children].map((box) => ['x', 'y', 'width', 'height'].map((key) => Number(box.getAttribute(key)))),
        ),
      ),
    { timeout: 30_000 },
  );

test('the first screen says how much is used, and what may be changed', async () => {
  const page = await open('whole/report.html');
  await texts(page, '.legend b').toEqual(['4 used rules', '2 possible rules', '2 unused rules']);
  await texts(page, 'main > p code').toEqual(['check-css prune DIR --patch dead.patch']);
  await texts(page, '.advice.change-freely li').toEqual([
    '.dead on no page',
    '.gone on no page',
    '.a on 1 of 3 pages',
    '.md:wide on 1 of 3 pages',
  ]);
  await texts(page, '.advice.do-not-touch li').toEqual([
    '.box on 2 of 3 pages',
    '.open a script names it at /app.js:2',
  ]);
  expect(await page.$eval('.pair', (cards) => cards.getBoundingClientRect().bottom)).toBeLessThan(800);
});

test('outlines a class on each of its pages, where the screenshot shows it', async () => {
  const page = await open('whole/report.html', 'class?name=box');
  const first = [
    [10, 20, 100, 50],
    [300, 1200, 100, 50],
  ];
  await outlines(page).toEqual([first, [[205, 107, 100, 50]]]);
  await texts(page, '.caption .count').toEqual(['3×', '1×']);
  const picture = await page.$eval('.picture image', (image) => image.getAttribute('href')!);
  const { data, width } = PNG.sync.read(readFileSync(path.join(folder, 'whole', picture)));
  const colorAt = (x, y) => [...data.subarray(4 * (y * width + x)).subarray(0, 3)];
  expect([colorAt(300, 1200), colorAt(399, 1249), colorAt(299, 1200)]).toEqual([
    [0, 0, 255],
    [0, 0, 255],
    [255, 255, 255],
  ]);
});

test('a click on a picture picks the class there', async () => {
  const page = await open('whole/report.html', 'page?id=1');
  const { x, y, width } = (await (await page.waitForSelector('.picture'))!.boundingBox())!;
  await page.mouse.click(x + (250 * width) / 1280, y + (130 * width) / 1280);
  await outlines(page).toEqual([[[205, 107, 100, 50]]]);
  expect(page.url()).toContain('#/page?id=1&class=box');
});

test('searches, filters and sorts by keyboard alone, and keeps it in the address', async () => {
  const page = await open('whole/report.html');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Tab', 'Tab', 'Enter');
  await texts(page, 'h1').toEqual(['Selectors']);
  await press('Tab');
  await page.keyboard.type('O');
  await press('Tab', 'ArrowDown', 'ArrowDown');
  await texts(page, 'td:first-child').toEqual(['.box:hover', '.open']);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await texts(page, '[aria-sort=ascending]').toEqual(['Selector']);
  await press('Enter');
  await page.reload();
  await texts(page, 'td:first-child').toEqual(['.open', '.box:hover']);
  await page.focus('td a');
  await press('Enter');
  await texts(page, '.evidence > *').toEqual(['Missing: .open. This spells the name in full:', 'open', '/app.js:2']);
});

test('each figure of rules opens a list of just so many', async () => {
  const page = await open('whole/report.html');
  const figures = await page.$$eval('.legend a, a[href*="evidence="]', (links) =>
    links.map((link) => [link.href, (link.querySelector('b') ?? link.closest('tr')!.cells[2]).textContent]),
  );
  expect(figures.map(([, figure]) => figure)).toEqual(['4 used rules', '2 possible rules', '2 unused rules', '1']);
  const counts = [
    '4 of 9 selectors, in 4 rules',
    '3 of 9 selectors, in 2 rules',
    '2 of 9 selectors, in 2 rules',
    '1 of 9 selectors, in 1 rule',
  ];
  for (const [index, [href]] of figures.entries()) {
    await page.goto(href);
    await texts(page, '.heading [role=status]').toEqual([counts[index]]);
  }
});

test('a selector leads to its pages, and a class to its selectors', async () => {
  const page = await open('whole/report.html', 'class?name=md:wide');
  await texts(page, 'td:first-child').toEqual([String.raw`.md\:wide`]);
  await page.click('td a');
  await texts(page, 'h2').toEqual(['Its rule', 'Where it matches']);
  await texts(page, '.caption').toEqual([`/ ${NASTY} 1×`]);
});

test('an unused selector shows the rule that another selector keeps', async () => {
  const page = await open('whole/report.html', 'selectors?q=.dead');
  await page.click('td a');
  await texts(page, '.rule .row').toEqual(['.dead,', '.box:hover {', 'top: 0', '}']);
  await texts(page, 'section > p').toEqual([expect.stringContaining('The whole rule is possible')]);
  await page.click('.rule a.possible');
  await texts(page, 'h1').toEqual(['.box:hover']);
});

test('a page that only one side of a comparison has is not said to have no changes', async () => {
  const [old, now] = await Promise.all([serve({ '/': pageWith('Gone', ''), '/app.css': CSS }), serve({})]);
  await runCommand(['-p', 'compared', `${old.origin}/`, '--compare', now.origin], { cwd: folder });
  await texts(await open('compared/report.html', 'pages'), 'td:is(:first-child, :last-child)').toEqual([
    '/ only on the old side Gone',
    '',
  ]);
});

test('a custom property is found by its name, and leads to what reads it', async () => {
  const page = await open('whole/report.html', 'properties?q=--ink');
  await texts(page, 'tbody tr').toEqual(['--ink used 1 1']);
  await page.click('td a');
  await texts(page, 'tbody tr').toEqual([
    '--ink:#00f body app.css:1 3 pages',
    '--fill:var(--ink) body app.css:1 3 pages',
    'background:var(--fill) .box, through --fill app.css:1 2 pages',
  ]);
  await texts(page, '.items li').toEqual(['/', '/frame']);
});

test('shows a minified stylesheet a rule at a time, with its verdicts', async () => {
  const page = await open('whole/report.html', 'stylesheet?id=0&only=possible');
  await texts(page, '.row').toEqual([
    'possible .dead,',
    '.box:hover {',
    'top: 0',
    '}',
    'possible .open {',
    'top: 1px',
    '}',
  ]);
  await texts(page, '.row a.unused').toEqual(['.dead']);
  await page.setViewport({ width: 375, height: 800 });
  expect(await page.$eval('.row code', (code) => code.offsetLeft - code.parentElement!.offsetLeft)).toBe(0);
});

test("a page's words stay text", async () => {
  const page = await open('whole/report.html', 'page?id=0');
  await texts(page, 'h1').toEqual([NASTY]);
  await texts(page, '.picker li .code').toEqual([`.${NASTY}`, '.box', '.md:wide']);
  await page.evaluate(() => (location.hash = '#/selectors?q=title'));
  await texts(page, 'td:first-child').toEqual([`[title="${NASTY}"]`]);
  expect(await page.$$('img')).toEqual([]);
});

test('a run with -s shows its counts, its failed pages and its pictures', async () => {
  const page = await open('asked/report.html');
  await texts(page, 'tbody tr').toEqual([
    '.box used 4 2 critical',
    '.nowhere probably unused (unaudited) 0 0 none',
    '/ 3 0',
    '/frame 1 0',
  ]);
  expect(await page.$eval('.banner', (banner) => banner.textContent)).toMatch(/incomplete.*\/404: .*404/);
  await (await page.waitForSelector('.page-card'))!.click();
  await texts(page, '.matches p').toEqual(['3 matches, 1 hidden', '0 matches']);
  await page.waitForFunction(() => document.querySelector<HTMLImageElement>('.shot img')?.naturalWidth === 1280);
});

test.each([
  ['light', 1280],
  ['dark', 375],
])('every view passes axe-core and fits the window, %s at %i pixels', async (scheme, width) => {
  const views = {
    whole: {
      '': '.picture',
      classes: 'td',
      'class?name=box': '.picture',
      selectors: 'td',
      'selector?id=5': 'dl',
      'property?name=--ink': 'td',
      stylesheets: 'td',
      'stylesheet?id=0&rule=2': '.row',
      pages: 'td',
      'page?id=0&class=box': '.picture',
    },
    asked: { '': '.thumbnail img', 'page?id=0': '.shot', 'page?id=3': '.banner' },
  };
  for (const [run, routes] of Object.entries(views)) {
    const page = await open(`${run}/report.html`);
    await page.setViewport({ width, height: 800 });
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
    await page.evaluate(AXE);
    for (const [route, ready] of Object.entries(routes)) {
      await page.evaluate(async (hash) => {
        location.hash = hash;
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }, `#/${route}`);
      await page.waitForSelector(ready);
      const found = await page.evaluate(async () => ({
        overflow: document.documentElement.scrollWidth - innerWidth,
        violations: (await (window as any).axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      }));
      expect({ route, ...found }).toEqual({ route, overflow: 0, violations: [] });
    }
  }
});

test('past its limits the report says what it leaves out, and keeps what is rare', async () => {
  await (audits ??= auditBoth());
  const run = await openRunIn(path.join(folder, 'whole'));
  const write = async (name, limits) =>
    writeFileSync(path.join(folder, 'whole', name), await renderHtml(run, { ...HTML_LIMITS, ...limits }));
  await write('few-boxes.html', { classBoxes: 6 });
  await write('few-bytes.html', { detailBytes: 0, overviewRows: 1 });
  await write('few-pages.html', { detailedPages: 2, sourceBytes: CSS.length - 1 });

  await texts(await open('whole/few-boxes.html', 'class?name=box'), '.note').toEqual([
    expect.stringContaining('lists 1 of the 2 pages'),
  ]);
  await texts(await open('whole/few-boxes.html', 'class?name=a'), '.caption').toEqual(['/plain Plain 1×']);
  await texts(await open('whole/few-bytes.html', 'class?name=a'), '.page-card').toEqual([
    'No screenshot /plain Plain 1×',
  ]);
  await texts(await open('whole/few-bytes.html'), '.listing > p').toContain(
    'To stay small, this report leaves out 1 row. See report.json.',
  );
  await texts(await open('whole/few-pages.html', 'page?id=2'), '.note').toEqual([
    expect.stringContaining('no details'),
  ]);
  await texts(await open('whole/few-pages.html', 'stylesheet?id=0'), '.note').toEqual([
    expect.stringContaining('leaves out'),
  ]);
});
