// Runs uncss and PurgeCSS on a site's stylesheets, and reads which rules they call dead.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { timeNode } from './timing.js';

const PEERS = ['uncss@0.17.3', 'purgecss@9.1.0'];
const PEERS_FOLDER = path.join(os.tmpdir(), 'check-css-bench', PEERS.join('+'));
const RUN_PEER = path.join(import.meta.dirname, '../peers/run-peer.js');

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

/** The rules of the stylesheets that have a URL, each with the key that `appliedRules` gives it. */
export const rulesOf = ({ stylesheets }) =>
  stylesheets
    .filter(({ url }) => url !== null)
    .flatMap(({ url, rules }) => rules.map((rule) => ({ ...rule, url, key: `${url} ${rule.start}` })));

/** PurgeCSS reads files, so it gets every page, script and template that the clicking made the browser ask for. */
export const contentOf = (sent) => Promise.all([...sent].filter((url) => /\.(html|js|json)$/.test(url)).map(textAt));

/** Gives a function that runs one peer. */
export async function peersFor({ urls, content, rules }, scratch) {
  installPeers();
  const files = new Set(rules.map(({ url }) => url));
  const stylesheets = await Promise.all([...files].map((url) => numberedStylesheet(url, rules)));
  const job = path.join(scratch, 'job.json');
  writeFileSync(job, JSON.stringify({ urls, content, stylesheets }));
  return async (tool) => {
    const timed = await timeNode([RUN_PEER, tool, PEERS_FOLDER, job]);
    const left = new Set([...timed.stdout.matchAll(/--rule:(\d+)/g)].map(([, number]) => Number(number)));
    return { timed, dead: rules.filter((_, number) => !left.has(number)) };
  };
}
