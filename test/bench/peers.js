// uncss, PurgeCSS and Chromium's coverage beside check-css: time, dead rules found, and how many of those a click uses.
// Usage: [ROUNDS=N] npm run bench peers [SITE...]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BIN, inTurns, timeNode } from './support/timing.js';
import { appliedRules } from './support/applied-rules.js';
import { PYTHON_DOCS, serveSite, SITES } from './support/sites.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const PEERS = ['uncss@0.17.3', 'purgecss@9.1.0'];
const PEERS_FOLDER = path.join(os.tmpdir(), 'check-css-bench', PEERS.join('+'));
const RUN_PEER = path.join(import.meta.dirname, 'peers/run-peer.js');
const ALL_SITES = { ...SITES, 'python3.11-doc': { ...PYTHON_DOCS, everyNth: 18 } };
const names = process.argv.length > 2 ? process.argv.slice(2) : ['sb-admin-2', 'python3.11-doc', 'antd'];

function installPeers() {
  if (existsSync(path.join(PEERS_FOLDER, 'node_modules/.package-lock.json'))) return;
  mkdirSync(PEERS_FOLDER, { recursive: true });
  const flags = ['--prefix', PEERS_FOLDER, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, ...PEERS], { stdio: ['ignore', 2, 2] });
}

const textAt = async (url) => (await fetch(url)).text();

/** The peers give back CSS, so each rule gets a declaration with its number, to see which are left. */
async function numberedStylesheet(url, rules) {
  const text = await textAt(url);
  const closings = rules.flatMap((rule, number) => (rule.url === url ? [{ at: rule.end - 1, number }] : []));
  closings.sort((a, b) => a.at - b.at);
  const pieces = closings.map(({ at, number }, index) => `${text.slice(closings[index - 1]?.at, at)};--rule:${number}`);
  return pieces.join('') + text.slice(closings.at(-1)?.at);
}

async function compareOn(name, site, scratch) {
  if (site.folder && !existsSync(site.folder)) return console.log(`${name}: skipped, since it is not installed.\n`);
  const served = await serveSite(site);
  const urls = served.urls.filter((_, index) => index % (site.everyNth ?? 1) === 0);
  const { atLoad, inUse } = await appliedRules(urls);
  // PurgeCSS reads files, so it gets every page, script and template that the clicking made the browser ask for.
  const content = await Promise.all([...served.sent].filter((url) => /\.(html|js|json)$/.test(url)).map(textAt));

  const ours = () => timeNode([BIN, '-f', 'json', ...urls]);
  const files = JSON.parse((await ours()).stdout).stylesheets.filter(({ url }) => url !== null);
  const rules = files.flatMap(({ url, rules: own }) =>
    own.map((rule) => ({ ...rule, url, key: `${url} ${rule.start}` })),
  );
  const stylesheets = await Promise.all(files.map(({ url }) => numberedStylesheet(url, rules)));
  const job = path.join(scratch, 'job.json');
  writeFileSync(job, JSON.stringify({ urls, content, stylesheets }));

  const dead = {
    'check-css': rules.filter(({ selectors }) => selectors.every(({ status }) => status === 'unused')),
    'coverage at load': rules.filter(({ key }) => !atLoad.has(key)),
  };
  const peer = (tool) => async () => {
    const timed = await timeNode([RUN_PEER, tool, PEERS_FOLDER, job]);
    const left = new Set([...timed.stdout.matchAll(/--rule:(\d+)/g)].map(([, number]) => Number(number)));
    dead[tool] = rules.filter((_, number) => !left.has(number));
    return timed;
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
installPeers();
const scratch = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
try {
  for (const name of names) await compareOn(name, ALL_SITES[name], scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
