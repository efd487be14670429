// uncss, PurgeCSS and Chromium's coverage beside check-css: time, dead rules found, and how many of those a click uses.
// Usage: [ROUNDS=N] npm run bench peers [SITE...]
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BIN, inTurns, timeNode } from './support/timing.js';
import { appliedRules } from './support/applied-rules.js';
import { contentOf, peersFor, rulesOf } from './support/peers.js';
import { PYTHON_DOCS, serveSite, SITES } from './support/sites.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const ALL_SITES = { ...SITES, 'python3.11-doc': { ...PYTHON_DOCS, everyNth: 18 } };
const names = process.argv.length > 2 ? process.argv.slice(2) : ['sb-admin-2', 'python3.11-doc', 'antd'];

async function compareOn(name, site, scratch) {
  if (site.folder && !existsSync(site.folder)) return console.log(`${name}: skipped, since it is not installed.\n`);
  const served = await serveSite(site);
  const urls = served.urls.filter((_, index) => index % (site.everyNth ?? 1) === 0);
  const { atLoad, inUse } = await appliedRules(urls);
  const content = await contentOf(served.sent);

  const ours = () => timeNode([BIN, '--whole-site', '-f', 'json', ...urls]);
  const rules = rulesOf(JSON.parse((await ours()).stdout));
  const runPeer = await peersFor({ urls, content, rules }, scratch);

  const dead = {
    'check-css': rules.filter(({ selectors }) => selectors.every(({ status }) => status === 'unused')),
    'coverage at load': rules.filter(({ key }) => !atLoad.has(key)),
  };
  const peer = (tool) => async () => {
    const result = await runPeer(tool);
    dead[tool] = result.dead;
    return result.timed;
  };
  const [oursMs, purgeMs, uncssMs] = await inTurns(ROUNDS, [ours, peer('PurgeCSS'), peer('uncss')]);
  served.close();

  const times = { 'check-css': oursMs, PurgeCSS: purgeMs, uncss: uncssMs };
  const rows = Object.entries(dead).map(([tool, called]) => {
    const wrong = called.filter(({ key }) => inUse.has(key));
    const time = tool in times && { ms: Math.round(times[tool]), 'of our time': +(times[tool] / oursMs).toFixed(2) };
    const example = wrong[0]?.selectors[0].selector.slice(0, 40) ?? '';
    return [tool, { 'called dead': called.length, wrongly: wrong.length, 'such as': example, ...time }];
  });
  console.log(`${name}: ${urls.length} pages, ${rules.length} rules`);
  console.table(Object.fromEntries(rows));
}

const unknown = names.find((name) => !(name in ALL_SITES));
if (unknown) throw new Error(`There is no site "${unknown}". Choose from ${Object.keys(ALL_SITES).join(', ')}.`);
const scratch = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
try {
  for (const name of names) await compareOn(name, ALL_SITES[name], scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
