// Times `--static` on all of the Python docs beside Cheerio, in turns, from the start of Node to its exit.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isLinux } from '../support/processes.ts';
import { processorSeconds } from './support/processor-time.js';
import { PYTHON_DOCS, serveSite } from './support/sites.js';
import { BIN, median, ratioOf, timeNode, timesInTurns } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const BASELINE = path.join(import.meta.dirname, 'static/baseline.js');
const SELECTOR = 'code';

async function timeSite() {
  const { urls, close } = await serveSite(PYTHON_DOCS);
  const totals = new Set();
  const counting = (read) => (timed) => (totals.add(read(timed.stdout)), timed);
  const jobs = {
    ours: (options) =>
      timeNode([BIN, '--static', '-s', SELECTOR, '-f', 'json', ...urls], options).then(
        counting((stdout) => JSON.parse(stdout).selectors[0].count),
      ),
    Cheerio: (options) => timeNode([BASELINE, SELECTOR, ...urls], options).then(counting(Number)),
  };

  // Chromium is unpacked once, which is not timed.
  await timeNode([BIN, '--static', '-s', SELECTOR, urls[0]]);
  const [oursMs, baselineMs] = await timesInTurns(ROUNDS, Object.values(jobs));
  const perPage = (times) => (median(times) / urls.length).toFixed(1);
  console.log(`python3.11-doc, ${urls.length} pages, ${[...totals].join(' or ')} matches, in ms a page`);
  console.log(`  --static ${perPage(oursMs)} against ${perPage(baselineMs)}: ${ratioOf(baselineMs, oursMs)} faster`);
  for (const [name, job] of isLinux ? Object.entries(jobs) : []) {
    const parts = Object.entries(await processorSeconds(job)).map(([kind, figure]) => `${kind} ${figure.toFixed(1)}`);
    console.log(`    processor seconds, ${name}: ${parts.join(', ')}`);
  }
  close();
  assert.equal(totals.size, 1, 'The totals differ.');
}

if (existsSync(PYTHON_DOCS.folder)) await timeSite();
else console.log('python3.11-doc: skipped, since it is not installed.');
