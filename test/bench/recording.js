// What recording costs a Playwright suite, what it stores, and how an audit of it grows. Usage: recording.js [suite|visits|states]
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { readRecording } from '../../dist/lib/record/read-recording.js';
import { chromium, record } from '../../dist/playwright/index.js';
import { launchOptions, PLAYWRIGHT_CLI, setUpPlaywright } from '../support/playwright-project.js';
import { BIN, median, ratioOf, timeNode, timesInTurns } from './support/timing.js';

const TEST_COUNT = 20;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** A name without digits, which the recorder might take for an id. */
const word = (number) =>
  Array.from(String(number), (digit) => 'ba be bi bo da de di do la le'.split(' ')[digit]).join('-');

const CSS = times(1000, (n) => `.panel-${word(n)} p { top: ${n}px }`).join('\n');
/** About 1,500 elements, and a time and a token that differ on each visit. */
const shop =
  () => `<!doctype html><link rel=stylesheet href=/site.css><meta name=csrf-token content=${crypto.randomUUID()}>
  <nav>${times(10, (n) => `<a class=link href=/${word(n)}>Aisle ${n}</a>`).join('')}</nav>
  <time datetime=${new Date().toISOString()}>${Date.now()}</time><label>Search <input></label><main></main><table></table>
  <script>
    const list = (text) => (document.querySelector('table').innerHTML = Array.from({ length: 200 }, (_, n) => 'Item ' + n)
      .filter((name) => name.includes(text))
      .map((name) => '<tr class=row><td class=name><b>' + name + '</b><td class=price><span>9.90</span><td><button class=btn>Buy</button>').join(''));
    const show = (name) => (document.querySelector('main').innerHTML = '<div class="panel panel-' + name + '"><p>Added</p></div>');
    document.querySelector('input').oninput = ({ target }) => list(target.value);
    document.querySelector('table').onclick = () => show(location.pathname.slice(1));
    list('');
    if (location.hash) show(location.hash.slice(1));
  </script>`;
const server = http.createServer(({ url }, response) => {
  const isCss = url === '/site.css';
  response.writeHead(200, { 'content-type': isCss ? 'text/css' : 'text/html' }).end(isCss ? CSS : shop());
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const origin = `http://127.0.0.1:${server.address().port}`;
const temp = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
process.on('exit', () => rmSync(temp, { recursive: true, force: true }));

const stateCountOf = async (folder) => [...(await readRecording([folder])).pages.values()].flat().length;

/** The server answers at once and no test waits, so nothing hides the recorder's work. */
const spec = (from) => `import { test, expect } from '${from}';
  for (const aisle of ${JSON.stringify(times(TEST_COUNT, word))})
    test('buys in ' + aisle, async ({ page }) => {
      await page.goto('/');
      await page.getByRole('link', { name: 'Aisle 3' }).click();
      await page.goto('/' + aisle);
      await page.getByLabel('Search').fill('Item 1');
      await expect(page.getByRole('row')).toHaveCount(111);
      await page.getByRole('button', { name: 'Buy' }).first().click();
      await expect(page.getByText('Added')).toBeVisible();
    });`;

async function suite() {
  const jobs = [];
  for (const [name, from] of Object.entries({ plain: '@playwright/test', recorded: 'check-css/playwright' })) {
    const folder = path.join(temp, name);
    mkdirSync(folder);
    writeFileSync(path.join(folder, 'shop.spec.ts'), spec(from));
    await setUpPlaywright(folder, { workers: 1, reporter: 'dot', use: { baseURL: origin } });
    jobs.push(() => timeNode([PLAYWRIGHT_CLI, 'test', '--config', folder]));
  }
  const [plain, recorded] = await timesInTurns(Number(process.argv[3] ?? 5), jobs);
  const stateCount = await stateCountOf(path.join(temp, 'recorded/check-css-recording'));
  assert.ok(stateCount >= TEST_COUNT);
  console.log(`A suite of ${TEST_COUNT} tests, which leaves ${stateCount} states (target: at most 1.15x)`);
  console.log(`  ${median(plain).toFixed(0)} to ${median(recorded).toFixed(0)} ms, ${ratioOf(recorded, plain)}`);
}

/** Records what `act` does with a page, and gives the folder. */
async function recorded(name, act) {
  const out = path.join(temp, name);
  const browser = await chromium.launch(await launchOptions());
  const page = await browser.newPage();
  await record(page.context(), { out });
  await act(page);
  await browser.close();
  return out;
}

async function visits() {
  const out = await recorded('visits', async (page) => {
    for (let visit = 0; visit < 1000; visit++) {
      // Five pages with two states each. Only a new path loads a page, so the path changes on every visit.
      await page.goto(`${origin}/${word(visit % 5)}#${word(visit % 2)}`);
    }
  });
  console.log(`1,000 visits to ten states store ${await stateCountOf(out)} (target: 10)`);
}

async function states() {
  async function auditOf(pageCount, statesPerPage) {
    const count = pageCount * statesPerPage;
    const out = await recorded(`states-${pageCount}-${statesPerPage}`, async (page) => {
      for (let n = 0; n < count; n++) {
        if (n % statesPerPage === 0) await page.goto(`${origin}/${word(n)}#${word(n)}`);
        else await page.evaluate(`show('${word(n)}')`);
      }
    });
    assert.equal(await stateCountOf(out), count);
    const { ms, stdout } = await timeNode([BIN, '--recording', out, '-f', 'json']);
    const selectors = JSON.parse(stdout).stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors));
    assert.equal(selectors.filter(({ status }) => status === 'used').length, count);
    return ms;
  }
  const base = await auditOf(4, 5);
  console.log('An audit of 20 states, and of 200 (target: at most 11x)');
  for (const [name, ms] of [
    ['ten times the pages', await auditOf(40, 5)],
    ['ten times the states on each', await auditOf(4, 50)],
  ])
    console.log(`  ${name}: ${base.toFixed(0)} to ${ms.toFixed(0)} ms, ${(ms / base).toFixed(2)}x`);
}

for (const part of [suite, visits, states]) if (part.name.includes(process.argv[2] ?? '')) await part();
server.close().closeAllConnections();
