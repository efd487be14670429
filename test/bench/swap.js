// Times swaps and comparisons beside a count, in turns, from the start of Node to its exit.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { serveSite, SITES } from './support/sites.js';
import { BIN, median, ratioOf, timeNode, timesInTurns } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const LARGE_PAGE_ELEMENTS = 20_000;
const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));

function saved(name, text) {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

const run = (urls, ...args) => timeNode([BIN, ...args, '-f', 'json', '-p', path.join(folder, 'run'), ...urls]);

/** `check` gets the report's `change`, so that a fast wrong answer is no measurement. */
async function changeRun(urls, args, check) {
  const timed = await run(urls, ...args);
  check(JSON.parse(timed.stdout).change);
  return timed;
}

async function besideCount(name, { urls, selector, args, check, maxRatio = Infinity }) {
  const [changeMs, countMs] = await timesInTurns(ROUNDS, [
    () => changeRun(urls, args, check),
    () => run(urls, '-s', selector),
  ]);
  console.log(`${name}: ${median(changeMs).toFixed(0)} ms, ${ratioOf(changeMs, countMs)} the count's time`);
  if (median(changeMs) / median(countMs) > maxRatio) process.exitCode = 1;
}

/** A swap that reverses so many rules, of which 500 have an element. */
function reordering(ruleCount) {
  const rules = Array.from({ length: ruleCount }, (_, index) => `.r${index} { margin: ${index % 7}px }`);
  const elements = rules.slice(0, 500).map((_, index) => `<p class=r${index}>a</p>`);
  const page = saved(
    `${ruleCount}.html`,
    `<!doctype html><link rel=stylesheet href=${ruleCount}.css>${elements.join('')}`,
  );
  saved(`${ruleCount}.css`, rules.join('\n'));
  const swap = `${ruleCount}.css=${saved(`${ruleCount}-reversed.css`, rules.toReversed().join('\n'))}`;
  return () => changeRun([page], ['--swap', swap], ({ elementCount }) => assert.equal(elementCount, 0));
}

const admin = await serveSite(SITES['sb-admin-2']);
const sameAdmin = await serveSite(SITES['sb-admin-2']);
const editedAdmin = await serveSite({
  ...SITES['sb-admin-2'],
  edit: (page) => page.replace('</head>', '<style>.btn { word-spacing: 1px }</style></head>'),
});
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
  await besideCount('SB Admin 2, one rule edited', {
    urls: admin.urls,
    selector: '.btn',
    args: ['--swap', saved('sb-admin-2.css', css.replace(/(\.btn\{[^}]*padding:)\.375rem/, '$1.5rem'))],
    // The three login pages give their buttons a padding of their own.
    check: ({ pageCount }) => assert.equal(pageCount, admin.urls.length - 3),
    maxRatio: 2,
  });
  const tables = await cssAt('vendor/datatables/dataTables.bootstrap4.min.css');
  await besideCount('SB Admin 2, a file that one page loads', {
    urls: admin.urls,
    selector: '.btn',
    args: ['--swap', saved('dataTables.bootstrap4.css', `${tables} table.dataTable { color: red }`)],
    check: ({ pageCount }) => assert.equal(pageCount, 1),
  });
  await besideCount('20,000 elements, all changed by a variable', {
    urls: large.urls,
    selector: 'b',
    args: ['--swap', `large.css=${saved('next.css', ':root { --ink: blue } body { color: var(--ink) }')}`],
    check: ({ elementCount }) => assert.equal(elementCount, LARGE_PAGE_ELEMENTS + 1),
  });
  await besideCount('SB Admin 2, compared with an equal build', {
    urls: admin.urls,
    selector: '.btn',
    args: ['--compare', sameAdmin.origin],
    check: ({ pageCount, untested }) => assert.deepEqual([pageCount, untested], [0, []]),
    maxRatio: 3,
  });
  await besideCount('SB Admin 2, compared with a build that has one more rule', {
    urls: admin.urls,
    selector: '.btn',
    args: ['--compare', editedAdmin.origin],
    check: ({ pageCount }) => assert.equal(pageCount, admin.urls.length),
  });
  const [manyMs, fewMs] = await timesInTurns(ROUNDS, [reordering(20_000), reordering(2000)]);
  console.log(`20,000 reordered rules: ${median(manyMs).toFixed(0)} ms, ${ratioOf(manyMs, fewMs)} the time of 2,000`);
  if (median(manyMs) / median(fewMs) > 11) process.exitCode = 1;
} finally {
  for (const site of [admin, sameAdmin, editedAdmin, large]) site.close();
  rmSync(folder, { recursive: true, force: true });
}
