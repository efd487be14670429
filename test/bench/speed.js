// Times each job beside its baseline, in turns, from the start of Node to its exit. Usage: speed.js [SITE [JOB]]
// With OTHER_BUILD set to the `bin.js` of another commit, that takes its turn too.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isLinux } from '../support/processes.ts';
import { processorSeconds } from './support/processor-time.js';
import { PYTHON_DOCS, serveSite, SITES } from './support/sites.js';
import { BIN, emptyCache, inTurns, median, ratioOf, timeNode, timesInTurns } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const BASELINE = path.join(import.meta.dirname, 'speed/baseline.js');
const { OTHER_BUILD } = process.env;
const [onlySite, onlyJob] = process.argv.slice(2);

const withoutFade = (html) => html.replace('class="scroll-to-top ', 'hidden class="');

const TIMED_SITES = {
  'sb-admin-2': { site: SITES['sb-admin-2'], selector: '.btn', everyNth: 1 },
  'python3.11-doc': { site: PYTHON_DOCS, selector: 'code', everyNth: 18 },
  // Only on request. It shows what waiting for the button that fades in after scrolling costs.
  'no-fade': { site: { ...SITES['sb-admin-2'], edit: withoutFade }, selector: '.btn', everyNth: 1, isOptional: true },
};

async function inScratchFolder(work) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** Runs a job once more to see where its time goes, since looking would slow a timed run. */
async function printProfile(name, job) {
  if (!isLinux) return;
  const seconds = await processorSeconds(job);
  const parts = Object.entries(seconds).map(([kind, figure]) => `${kind} ${figure.toFixed(1)}`);
  console.log(`    processor seconds, ${name}: ${parts.join(', ')}`);
}

async function timeSite(name, { site, selector, everyNth }) {
  if (site.folder && !existsSync(site.folder)) return console.log(`${name}: skipped, since it is not installed.\n`);
  const served = await serveSite(site);
  const urls = served.urls.filter((_, index) => index % everyNth === 0);
  const baseline = (job, options, pages = urls) =>
    inScratchFolder((folder) => timeNode([BASELINE, job, selector, folder, ...pages], options));
  const ours = (args, { bin = BIN, ...options } = {}, pages = urls) =>
    inScratchFolder((folder) => timeNode([bin, ...args(folder), ...pages], options));
  const totals = new Set();
  const counting = (read) => (timed) => (totals.add(read(timed.stdout)), timed);
  const ourTotal = counting((stdout) => JSON.parse(stdout).selectors[0].count);
  const ask = ['-s', selector, '-f', 'json'];
  const filledCache = emptyCache();
  const jobs = {
    'count with pictures': [
      (options) => ours((folder) => [...ask, '-p', folder], options).then(ourTotal),
      () => baseline('pictures').then(counting(Number)),
    ],
    'count alone': [(options) => ours(() => ask, options).then(ourTotal), (options) => baseline('floor', options)],
    'whole stylesheets, first run': [(options) => ours(() => [], options), () => baseline('coverage')],
    'whole stylesheets, second run': [
      (options) => ours(() => [], { ...options, env: filledCache }),
      () => baseline('coverage'),
    ],
  };

  // Each side unpacks its Chromium once, and ours fills the cache for the second run. Neither is timed.
  await Promise.all([ours(() => [], { env: filledCache }), baseline('floor', {}, urls.slice(0, 1))]);
  console.log(`${name}, ${urls.length} pages, in ms a page`);
  const perPage = (times) => (median(times) / urls.length).toFixed(0).padStart(5);
  for (const [job, pair] of Object.entries(jobs).filter(([each]) => each.includes(onlyJob ?? ''))) {
    const other = OTHER_BUILD ? [() => pair[0]({ bin: OTHER_BUILD })] : [];
    const [oursMs, baselineMs, otherMs] = await timesInTurns(ROUNDS, [...pair, ...other]);
    const ratio =
      job === 'count alone' ? `${ratioOf(oursMs, baselineMs)} its time` : `${ratioOf(baselineMs, oursMs)} faster`;
    console.log(`  ${job.padEnd(30)} ${perPage(oursMs)} against ${perPage(baselineMs)}: ${ratio}`);
    if (otherMs)
      console.log(`    the other build ${perPage(otherMs)}: ours takes ${ratioOf(oursMs, otherMs)} its time`);
    await printProfile('ours', pair[0]);
    if (OTHER_BUILD) await printProfile('the other build', (options) => pair[0]({ ...options, bin: OTHER_BUILD }));
    if (job === 'count alone') await printProfile('the floor', pair[1]);
  }
  served.close();
  assert.ok(totals.size <= 1, `The totals differ: ${[...totals].join(', ')}`);
}

for (const [name, timed] of Object.entries(TIMED_SITES))
  if (onlySite ? name.includes(onlySite) : !timed.isOptional) await timeSite(name, timed);

// Reading extra certificates would slow both sides alike, and flatter the ratio.
const bare = { env: { NODE_EXTRA_CA_CERTS: undefined } };
const [helpMs, bareMs] = await inTurns(21, [() => timeNode([BIN, '--help'], bare), () => timeNode(['-e', '0'], bare)]);
console.log(
  `--help: ${helpMs.toFixed(0)} ms against ${bareMs.toFixed(0)} for node -e 0: ${(helpMs / bareMs).toFixed(2)}x its time`,
);
