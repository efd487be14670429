// Holds the verdicts on real sites, and PurgeCSS's, against the rules that Chromium applies while each is clicked through.
// Usage: [REUSE_CLICKS=1] npm run bench verdicts [SITE...]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { audit } from '../../dist/lib/index.js';
import { appliedRules } from './support/applied-rules.js';
import { contentOf, peersFor, rulesOf } from './support/peers.js';
import { serveSite, SITES } from './support/sites.js';

const isUnused = ({ status }) => status === 'unused';
const isUnusedOrGuessed = (selector) => isUnused(selector) || selector.evidence?.strength === 'guess';

/** Clicking takes most of the time, so what it found is kept for a run that only tries a change to the verdicts. */
async function clickThrough({ origin, urls, sent }, folder) {
  const file = path.join(folder, 'clicks.json');
  if (!process.env.REUSE_CLICKS || !existsSync(file)) {
    const { inUse } = await appliedRules(urls);
    writeFileSync(file, JSON.stringify({ applied: [...inUse], sent: [...sent] }).replaceAll(origin, '{origin}'));
  }
  return JSON.parse(readFileSync(file, 'utf8').replaceAll('{origin}', origin));
}

async function measure(name) {
  const folder = path.join(os.tmpdir(), 'check-css-bench', 'verdicts', name);
  mkdirSync(folder, { recursive: true });
  const served = await serveSite(SITES[name]);
  const { urls } = served;
  const clicks = await clickThrough(served, folder);
  const report = await audit({ urls, timeoutSeconds: 300, wholeSite: true });
  writeFileSync(path.join(folder, 'report.json'), JSON.stringify(report));
  const rules = rulesOf(report);
  const runPeer = await peersFor({ urls, content: await contentOf(clicks.sent), rules }, folder);
  const { dead: purged } = await runPeer('PurgeCSS');
  served.close();

  const applied = new Set(clicks.applied);
  const live = (some) => some.filter(({ key }) => applied.has(key));
  const unused = rules.filter(({ selectors }) => selectors.every(isUnused));
  const guessed = rules.filter(({ selectors }) => selectors.every(isUnusedOrGuessed) && !selectors.every(isUnused));
  for (const [label, some] of Object.entries({ 'wrongly unused': unused, 'live, and kept by a guess': guessed })) {
    for (const { selectors } of live(some)) console.log(`${name}: ${label}: ${selectors[0].selector}`);
  }
  return {
    pages: report.auditedPageCount,
    rules: rules.length,
    applied: live(rules).length,
    unused: unused.length,
    wrongly: live(unused).length,
    guessed: guessed.length,
    'of those live': live(guessed).length,
    PurgeCSS: purged.length,
    'its wrongly': live(purged).length,
  };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SITES);
const unknown = names.find((name) => !(name in SITES));
if (unknown) throw new Error(`There is no site "${unknown}". Choose from ${Object.keys(SITES).join(', ')}.`);
const [rows, total] = [{}, {}];
for (const name of names) {
  rows[name] = await measure(name);
  for (const [column, count] of Object.entries(rows[name])) total[column] = (total[column] ?? 0) + count;
}
console.table({ ...rows, total });
if (total.wrongly > 0) process.exitCode = 1;
