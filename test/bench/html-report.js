// Writes and uses the HTML report of a large made-up run, beside that of a small one.
// Usage: npm run bench html-report, or node test/bench/html-report.js [PAGES]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { emptyResult, pageSchema } from '../../dist/lib/contracts/results/page-result.js';
import { runKeys } from '../../dist/lib/contracts/results/run-keys.js';
import { scanStylesheet } from '../../dist/lib/css/scan.js';
import { renderHtml } from '../../dist/lib/report/formats/html/document.js';
import { HTML_LIMITS } from '../../dist/lib/report/formats/html/gather.js';
import { storedRunOf } from '../../dist/lib/store/stored-run.js';
import { launchPuppeteer } from '../support/puppeteer.ts';

const COMMON_CLASSES = 200;
const BOXES_A_CLASS = 5;
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Every page has the common classes, and one that few other pages have. Page results are made as they are read. */
function madeUpRun(ruleCount, pageCount) {
  const text = range(ruleCount, (index) => `.c${index}{margin:${index}px;color:#123456}`).join('');
  const { rules } = scanStylesheet(text);
  const classesOn = (page) => [...range(COMMON_CLASSES, Number), COMMON_CLASSES + (page % (ruleCount / 2))];
  const pageCounts = range(ruleCount, () => 0);
  for (let page = 0; page < pageCount; page++) for (const index of classesOn(page)) pageCounts[index]++;
  const verdicts = pageCounts.map((pages) => ({
    status: pages > 0 ? 'used' : 'unused',
    count: pages * BOXES_A_CLASS,
    pageCount: pages,
  }));
  const resultOf = (page) => emptyResult(`https://site.test/page/${page}`, { status: 'ok', title: `Page ${page}` });
  const pages = range(pageCount, (page) => pageSchema.parse(resultOf(page)));
  const pagesByKey = new Map(pages.map(({ url }, page) => [runKeys.page(url), page]));

  function storedPage(page) {
    const present = classesOn(page);
    const scatter = (seed) => (Math.imul(seed + page * 7919, 2654435761) >>> 8) % 1200;
    const boxesOf = (index) =>
      range(BOXES_A_CLASS, (box) => [index, scatter(index * 9 + box), 200, scatter(index) % 90]);
    const judgement = {
      stylesheets: [{ id: 'sheet', used: present.map((index) => [index, BOXES_A_CLASS]), unmatched: [] }],
      classes: present.map((index) => [`c${index}`, BOXES_A_CLASS]),
      scriptedClasses: [],
      possibleClasses: [],
    };
    const boxes = present.map((index) => [`c${index}`, boxesOf(index)]);
    const elements = boxes.flatMap(([name, own]) => own.map((box) => ({ tag: 'div', classes: [name], box })));
    const classMap = { screenshot: 'blank.png', width: 1280, height: 1300, boxes, elements };
    return { ...resultOf(page), judgement, classMap };
  }

  const url = 'https://site.test/app.css';
  const stored = rules.map(({ container: _container, blockStart: _blockStart, ...rule }) => rule);
  const judged = stored.map((rule, index) => ({
    ...rule,
    selectors: [{ ...rule.selectors[0], reason: null, ...verdicts[index] }],
  }));
  const report = {
    complete: true,
    gaps: [],
    warnings: [],
    auditedPageCount: pageCount,
    views: [],
    selectors: [],
    stylesheets: [{ id: 'sheet', url, pageCount, firstPage: pages[0].url, bytes: text.length, rules: judged }],
    classes: verdicts.map((verdict, index) => ({ name: `c${index}`, ...verdict, impact: 'shared', styled: true })),
    pages,
  };
  const fileOf = (key) =>
    pagesByKey.has(key) ? storedPage(pagesByKey.get(key)) : { id: 'sheet', url, text, rules: stored };
  const store = { get: async (key) => Buffer.from(JSON.stringify(fileOf(key))) };
  return storedRunOf(store, { startedAt: new Date().toISOString(), request: {}, secrets: [] }, report);
}

async function timed(work) {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start);
}

async function measure(browser, file, ruleCount, pageCount) {
  const run = madeUpRun(ruleCount, pageCount);
  const readMs = await timed(async () => {
    for (const { url } of run.report.pages.slice(0, HTML_LIMITS.detailedPages)) await run.pageResult(url);
  });
  let html;
  const writeMs = await timed(async () => (html = await renderHtml(run)));
  writeFileSync(file, html);

  const page = await browser.newPage();
  const show = (route, ready) =>
    timed(async () => {
      await page.evaluate((hash) => (location.hash = hash), `#/${route}`);
      await page.waitForSelector(ready);
    });
  const figures = {
    'file, kB': Math.round(html.length / 1000),
    'read the page results, ms': readMs,
    'read them and write the report, ms': writeMs,
    'first screen, ms': await timed(async () => {
      await page.goto(pathToFileURL(file).href, { waitUntil: [] });
      await page.waitForSelector('.legend');
    }),
    'then its outlines, ms': await timed(() => page.waitForSelector('.outlines rect')),
    'list the selectors, ms': await show('selectors', '[aria-label=Reason]'),
    'sort them, ms': await show('selectors?sort=-selector', '[aria-sort=descending]'),
    'search them, ms': await show('selectors?sort=-selector&q=c999x', 'p.note'),
    'a class on every page, ms': await show('class?name=c7', '.outlines rect'),
    'list the pages, ms': await show('pages', '[aria-label="Search pages"]'),
    'open the source, ms': await show(`stylesheet?id=0&rule=${ruleCount - 1}`, '.row.target'),
  };
  await page.close();
  return figures;
}

const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
writeFileSync(path.join(folder, 'blank.png'), PNG.sync.write(new PNG({ width: 1, height: 1 })));
const browser = await launchPuppeteer();
try {
  const pageCount = Number(process.argv[2]) || 10_000;
  const small = await measure(browser, path.join(folder, 'small.html'), 5000, 100);
  const large = await measure(browser, path.join(folder, 'large.html'), 50_000, pageCount);
  console.log(`small: 5,000 rules on 100 pages. large: 50,000 rules on ${pageCount} pages.`);
  const row = (name) => ({ small: small[name], large: large[name], ratio: +(large[name] / small[name]).toFixed(1) });
  console.table(Object.fromEntries(Object.keys(small).map((name) => [name, row(name)])));
  console.log(`Peak memory of this process: ${Math.round(process.resourceUsage().maxRSS / 1000)} MB`);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
