// Times explaining a selector beside counting it, in turns, from the start of Node to its exit.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { serveSite, SITES } from './support/sites.js';
import { BIN, median, ratioOf, timeNode, timesInTurns } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const LARGE_PAGE_MATCHES = 5000;
const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));

const run = (urls, ...args) => timeNode([BIN, ...args, '-f', 'json', '-p', path.join(folder, 'run'), ...urls]);

/** `check` gets the selector's verdict, so that a fast wrong answer is no measurement. */
async function besideCount(name, { urls, selector, check, maxRatio = Infinity }) {
  async function explain() {
    const timed = await run(urls, '-s', selector, '--explain');
    const { selectors, gaps } = JSON.parse(timed.stdout);
    assert.deepEqual(gaps, []);
    check(selectors[0]);
    return timed;
  }
  const [explainMs, countMs] = await timesInTurns(ROUNDS, [explain, () => run(urls, '-s', selector)]);
  console.log(`${name}: ${median(explainMs).toFixed(0)} ms, ${ratioOf(explainMs, countMs)} the count's time`);
  if (median(explainMs) / median(countMs) > maxRatio) process.exitCode = 1;
}

const find = ({ declarations }, wanted) =>
  declarations.find(({ selector, property }) => `${selector} ${property}` === wanted);

writeFileSync(
  path.join(folder, 'large.html'),
  `<!doctype html><style>b { color: red; width: 1px } p:hover b { top: 0 } @media screen { p b { color: blue } }</style>
   ${'<p>a <b>b</b></p>'.repeat(LARGE_PAGE_MATCHES)}`,
);
const admin = await serveSite(SITES['sb-admin-2']);
const large = await serveSite({ folder, packages: [], pages: ['own/large.html'] });
try {
  // The first run unpacks Chromium, which is not timed.
  await timeNode([BIN, '-s', 'p', admin.urls[0]]);
  await besideCount('SB Admin 2, .btn', {
    urls: admin.urls,
    selector: '.btn',
    check: (verdict) => assert.equal(find(verdict, '.btn user-select').winCount, verdict.count),
    maxRatio: 3,
  });
  await besideCount('5,000 matches on one page', {
    urls: large.urls,
    selector: 'b',
    check: (verdict) => assert.equal(find(verdict, 'b color').winCount, LARGE_PAGE_MATCHES),
  });
} finally {
  for (const site of [admin, large]) site.close();
  rmSync(folder, { recursive: true, force: true });
}
