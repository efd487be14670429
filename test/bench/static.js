// Times `--static` on the Python docs beside a tuned Cheerio script, and shows what that script gets wrong.
// Usage: [ROUNDS=N] [OTHER_BUILD=bin.js] npm run bench static
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { race } from './support/race.js';
import { PYTHON_DOCS, serveSite } from './support/sites.js';
import { BIN, timeNode } from './support/timing.js';

const BASELINE = path.join(import.meta.dirname, 'static/baseline.js');
const PAGE_COUNT = 300;
/** What a browser finds in `support/pages/parsing.html`. */
const PARSING_COUNTS = { 'tbody > tr': 1, '.in-template': 0, '.in-noscript': 0, 'input:disabled': 1 };

function jobsOn(urls, selector) {
  const cheerio = (parser) => (options) => timeNode([BASELINE, parser, selector, ...urls], options);
  return {
    ours: ({ bin = BIN, ...options } = {}) =>
      timeNode([bin, '--static', '-s', selector, '-f', 'json', ...urls], options),
    parse5: cheerio('parse5'),
    htmlparser2: cheerio('htmlparser2'),
  };
}

async function countsOf({ ours, parse5, htmlparser2 }) {
  return {
    'check-css': JSON.parse((await ours()).stdout).selectors[0].count,
    parse5: Number((await parse5()).stdout),
    htmlparser2: Number((await htmlparser2()).stdout),
  };
}

async function timePythonDocs() {
  const served = await serveSite(PYTHON_DOCS);
  // Spread over the whole site, whose pages differ much in size.
  const urls = Array.from(
    { length: PAGE_COUNT },
    (_, n) => served.urls[Math.floor((n * served.urls.length) / PAGE_COUNT)],
  );
  const jobs = jobsOn(urls, 'code');
  // This also unpacks Chromium.
  const counts = await countsOf(jobs);
  assert.equal(new Set(Object.values(counts)).size, 1, `The totals differ: ${JSON.stringify(counts)}`);
  console.log(`python3.11-doc, ${urls.length} pages, ${counts.parse5} matches`);
  await race('beside Cheerio', { ours: jobs.ours, script: jobs.parse5, maxRatio: 1 / 1.5 });
  await race('beside Cheerio with htmlparser2', { ours: jobs.ours, script: jobs.htmlparser2 });
  served.close();
}

async function compareParsing() {
  const { urls, close } = await serveSite({ pages: ['own/parsing.html'] });
  const rows = {};
  for (const [selector, count] of Object.entries(PARSING_COUNTS)) {
    rows[selector] = { 'a browser': count, ...(await countsOf(jobsOn(urls, selector))) };
    assert.equal(rows[selector]['check-css'], count);
  }
  close();
  console.table(rows);
}

if (existsSync(PYTHON_DOCS.folder)) await timePythonDocs();
else console.log('python3.11-doc: skipped, since it is not installed.');
await compareParsing();
