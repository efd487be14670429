// Times a swap beside a count, in turns, from the start of Node to its exit.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { serveSite, SITES } from './support/sites.js';
import { BIN, inTurns, timeNode } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const LARGE_PAGE_ELEMENTS = 20_000;
const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));

function saved(name, text) {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

/** `check` gets the swap's `change`, so that a fast wrong answer is no measurement. */
async function compare(name, { urls, selector, swap, check, maxRatio = Infinity }) {
  const run = (...args) => timeNode([BIN, ...args, '-f', 'json', '-p', path.join(folder, 'run'), ...urls]);
  const checked = (timed) => (check(JSON.parse(timed.stdout).change), timed);
  const [swapMs, countMs] = await inTurns(ROUNDS, [() => run('--swap', swap).then(checked), () => run('-s', selector)]);
  const ratio = swapMs / countMs;
  console.log(`${name}: ${swapMs.toFixed(0)} ms against ${countMs.toFixed(0)}, ${ratio.toFixed(2)}x the count's time`);
  if (ratio > maxRatio) process.exitCode = 1;
}

const admin = await serveSite(SITES['sb-admin-2']);
const cssAt = async (file) => (await fetch(`${admin.origin}/startbootstrap-sb-admin-2/${file}`)).text();
saved(
  'large.html',
  `<!doctype html><link rel=stylesheet href=large.css>${'<p>a <b>b</b></p>'.repeat(LARGE_PAGE_ELEMENTS / 2)}`,
);
saved('large.css', ':root { --ink: red } body { color: var(--ink) }');
const large = await serveSite({ folder, packages: [], pages: ['own/large.html'] });
try {
  // The first run unpacks Chromium, which is not timed.
  await timeNode([BIN, '-s', 'p', admin.urls[0]]);
  const css = await cssAt('css/sb-admin-2.min.css');
  await compare('SB Admin 2, one rule edited', {
    urls: admin.urls,
    selector: '.btn',
    swap: saved('sb-admin-2.css', css.replace(/(\.btn\{[^}]*padding:)\.375rem/, '$1.5rem')),
    // The three login pages give their buttons a padding of their own.
    check: ({ pageCount }) => assert.equal(pageCount, admin.urls.length - 3),
    maxRatio: 3,
  });
  const tables = await cssAt('vendor/datatables/dataTables.bootstrap4.min.css');
  await compare('SB Admin 2, a file that one page loads', {
    urls: admin.urls,
    selector: '.btn',
    swap: saved('dataTables.bootstrap4.css', `${tables} table.dataTable { color: red }`),
    check: ({ pageCount }) => assert.equal(pageCount, 1),
  });
  await compare('20,000 elements, all changed by a variable', {
    urls: large.urls,
    selector: 'b',
    swap: `large.css=${saved('next.css', ':root { --ink: blue } body { color: var(--ink) }')}`,
    check: ({ elementCount }) => assert.equal(elementCount, LARGE_PAGE_ELEMENTS + 1),
  });
} finally {
  admin.close();
  large.close();
  rmSync(folder, { recursive: true, force: true });
}
