// Times each job beside a tuned Puppeteer script, and shows what those scripts get wrong.
// Usage: [ROUNDS=N] [OTHER_BUILD=bin.js] npm run bench speed [SITE [JOB]]
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { bundleApp } from '../support/apps.ts';
import { rulesOf } from './support/peers.js';
import { race } from './support/race.js';
import { PYTHON_DOCS, serveSite, SITES } from './support/sites.js';
import { BIN, emptyCache, inTurns, timeNode } from './support/timing.js';

const BASELINE = path.join(import.meta.dirname, 'speed/baseline.js');
const LAZY_CARD_COUNT = 300;
const [onlySite, onlyJob = ''] = process.argv.slice(2);

const withoutFade = (html) => html.replace('class="scroll-to-top ', 'hidden class="');

async function inScratchFolder(work) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** Each job of ours and of the scripts, as a function that takes the options of `timeNode`. */
function jobsOn(urls, selector) {
  const script = (job) => (options) =>
    inScratchFolder((folder) => timeNode([BASELINE, job, selector, folder, ...urls], options));
  const ours =
    (argsFor) =>
    ({ bin = BIN, ...options } = {}) =>
      inScratchFolder((folder) => timeNode([bin, ...argsFor(folder), ...urls], options));
  return {
    count: ours(() => ['-s', selector, '-f', 'json']),
    countWithPictures: ours((folder) => ['-s', selector, '-f', 'json', '-p', folder]),
    judge: ours(() => []),
    judgeAsJson: ours(() => ['--whole-site', '-f', 'json']),
    navigation: script('navigation'),
    pictures: script('pictures'),
    coverage: script('coverage'),
  };
}

const answerOf = async (job, options) => JSON.parse((await job(options)).stdout);

/** Prints what each side answers, and gives the two counts. */
async function compareAnswers(jobs, selector, options) {
  const counts = { ours: (await answerOf(jobs.count)).selectors[0].count, script: await answerOf(jobs.pictures) };
  console.log(`  ${selector}: check-css counts ${counts.ours}, and the script ${counts.script}`);

  const [rules, coverage] = [rulesOf(await answerOf(jobs.judgeAsJson, options)), await answerOf(jobs.coverage)];
  const isCovered = (rule) =>
    coverage.some(
      ({ url, ranges }) =>
        url.replace(/\?.*/, '') === rule.url && ranges.some(({ start, end }) => start < rule.end && rule.start < end),
    );
  const uncovered = rules.filter((rule) => !isCovered(rule));
  console.log(`  Coverage calls ${uncovered.length} of ${rules.length} rules dead. Of those,`);
  const kinds = {
    'have a plain selector that matches an element': ({ status, selector: text }) =>
      status === 'used' && !text.includes(':'),
    'style a :hover or :focus that an element can have': ({ status, selector: text }) =>
      status === 'possible' && /:(hover|focus)/.test(text),
  };
  for (const [kind, isOfKind] of Object.entries(kinds)) {
    const live = uncovered.flatMap(({ selectors }) => selectors.find(isOfKind) ?? []);
    console.log(`    ${live.length} ${kind}${live[0] ? `, such as ${live[0].selector}` : ''}`);
  }
  return counts;
}

async function timeSite({ site, selector, everyNth = 1 }) {
  if (site.folder && !existsSync(site.folder)) return console.log('  Skipped, since it is not installed.');
  const served = await serveSite(site);
  const urls = served.urls.filter((_, index) => index % everyNth === 0);
  const jobs = jobsOn(urls, selector);
  const filledCache = { env: emptyCache() };
  const races = {
    'count with pictures': { ours: jobs.countWithPictures, script: jobs.pictures, maxRatio: 1 },
    'count alone': { ours: jobs.count, script: jobs.navigation, maxRatio: 2 },
    'whole stylesheets, first run': { ours: jobs.judge, script: jobs.coverage, maxRatio: 1.5 },
    'whole stylesheets, second run': {
      ours: (options) => jobs.judge({ ...options, ...filledCache }),
      script: jobs.coverage,
    },
  };

  // This also unpacks each side's Chromium, and fills the cache for the second run.
  console.log(`  ${urls.length} pages`);
  const counts = await compareAnswers(jobs, selector, filledCache);
  assert.equal(counts.ours, counts.script);
  for (const [name, sides] of Object.entries(races)) if (name.includes(onlyJob)) await race(name, sides);
  served.close();
}

/** React renders the route's cards after `load`. */
async function tryLazyRoute(folder) {
  const files = {
    ...(await bundleApp('react')),
    'app.css': '.card { color: teal }',
    'index.html': '<link rel=stylesheet href=app.css><div id=root></div><script type=module src=react.js></script>',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  const { urls, close } = await serveSite({ folder, pages: ['own/index.html'] });
  console.log(`  1 page with ${LAZY_CARD_COUNT} cards`);
  const counts = await compareAnswers(jobsOn(urls, '.card'), '.card').finally(close);
  assert.equal(counts.ours, LAZY_CARD_COUNT);
}

async function timeHelp() {
  // Reading extra certificates would slow both sides alike, and flatter the ratio.
  const bare = (...args) => timeNode(args, { env: { NODE_EXTRA_CA_CERTS: undefined } });
  const [helpMs, bareMs] = await inTurns(21, [() => bare(BIN, '--help'), () => bare('-e', '0')]);
  console.log(`  ${helpMs.toFixed(0)} ms, ${(helpMs / bareMs).toFixed(2)}x the time of node -e 0`);
}

const PARTS = {
  'sb-admin-2': () => timeSite({ site: SITES['sb-admin-2'], selector: '.btn' }),
  'python3.11-doc': () => timeSite({ site: PYTHON_DOCS, selector: 'code', everyNth: 18 }),
  'lazy-react-route': () => inScratchFolder(tryLazyRoute),
  help: timeHelp,
};
const ON_REQUEST = {
  // Shows what waiting for the button that fades in after scrolling costs.
  'no-fade': () => timeSite({ site: { ...SITES['sb-admin-2'], edit: withoutFade }, selector: '.btn' }),
};

for (const [name, part] of Object.entries(onlySite ? { ...PARTS, ...ON_REQUEST } : PARTS)) {
  if (!name.includes(onlySite ?? '')) continue;
  console.log(name);
  await part();
}
