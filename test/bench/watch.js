// Times the answers of `--watch` beside a fresh swap, through the command, and follows its memory over many saves.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveSite, SITES } from './support/sites.js';
import { BIN, emptyCache, median, timeNode } from './support/timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SAVES = Number(process.env.SAVES ?? 200);
const MAX_TIME_RATIO = 0.2;
const MAX_GROWTH = 1.15;
const MS_PER_TICK = 10;
const hasProc = existsSync('/proc/self/smaps_rollup');
const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
const [file, out] = ['sb-admin-2.css', 'run'].map((name) => path.join(folder, name));
const env = emptyCache();

function save(text) {
  writeFileSync(`${file}.new`, text);
  renameSync(`${file}.new`, file);
}

function readIfAlive(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** The processor time and the proportional memory of a process, and of those below it. Only Linux tells. */
function usageOf(rootId) {
  const stats = (hasProc ? readdirSync('/proc') : [])
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [Number(pid), readIfAlive(pid, 'stat').replace(/.*\) /s, '').split(' ').map(Number)]);
  const ids = new Set([rootId]);
  for (const id of ids) for (const [pid, fields] of stats) if (fields[1] === id) ids.add(pid);
  const ticks = stats.flatMap(([pid, fields]) => (ids.has(pid) ? fields.slice(11, 15) : []));
  const megabytesOf = (pid) => Number(/^Pss: +(\d+)/m.exec(readIfAlive(pid, 'smaps_rollup'))?.[1] ?? 0) / 1024;
  return {
    processorMs: ticks.reduce((sum, count) => sum + count, 0) * MS_PER_TICK,
    megabytes: () => {
      const [node, ...others] = [...ids].map(megabytesOf);
      return { node, browser: others.reduce((sum, size) => sum + size, 0) };
    },
  };
}

async function startWatch(args) {
  const child = spawn(process.execPath, [BIN, ...args, '--watch'], {
    stdio: ['ignore', 'pipe', 'ignore'],
    env: { ...process.env, ...env },
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextChange = async () => JSON.parse((await lines.next()).value).change;
  await nextChange();
  return {
    usage: () => usageOf(child.pid),
    async answer(text) {
      const [before, startedAtMs] = [usageOf(child.pid), performance.now()];
      save(text);
      const change = await nextChange();
      const ms = performance.now() - startedAtMs;
      return { change, ms, processorMs: usageOf(child.pid).processorMs - before.processorMs };
    },
    async stop() {
      child.kill('SIGINT');
      await once(child, 'exit');
    },
  };
}

/** The browser is killed at the end, so its processor time is read while it runs. */
async function freshSwap(args) {
  let [processorMs, timer] = [0, undefined];
  const onStart = ({ pid }) =>
    (timer = setInterval(() => (processorMs = Math.max(processorMs, usageOf(pid).processorMs)), 200));
  const { ms, stdout } = await timeNode([BIN, ...args], { env, onStart }).finally(() => clearInterval(timer));
  return { ms, processorMs, change: JSON.parse(stdout).change };
}

async function untilStored(sinceMs) {
  while (!(statSync(path.join(out, 'report.json'), { throwIfNoEntry: false })?.mtimeMs > sinceMs)) await sleep(20);
}

const admin = await serveSite(SITES['sb-admin-2']);
const css = await (await fetch(`${admin.origin}/startbootstrap-sb-admin-2/css/sb-admin-2.min.css`)).text();
const args = [...admin.urls, '--swap', file, '-f', 'json'];
const EDITS = {
  'a rule on most pages': (count) => css.replace(/(\.btn\{[^}]*padding:)\.375rem/, `$1${10 + count}px`),
  'a rule on few pages': (count) =>
    css.replace(/(\.chart-area\{[^}]*position:)/, `$1relative;top:${count + 1}px;position:`),
  'a rule that nothing uses': (count) => css.replace('.jumbotron{', `.jumbotron{top:${count + 1}px;`),
};
const outcomeOf = ({ pageCount, elementCount, properties, untested }) => ({
  pageCount,
  elementCount,
  properties,
  untested,
});

async function timeSaves(isStored) {
  save(css);
  const watch = await startWatch(isStored ? [...args, '-p', out] : args);
  const watched = [];
  try {
    for (const [name, edited] of Object.entries(EDITS)) {
      const [answers, storedMs] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        // As someone who reads the answer before the next edit.
        await sleep(1000);
        const savedAtMs = Date.now();
        answers.push(await watch.answer(edited(round)));
        if (isStored) await untilStored(savedAtMs + answers.at(-1).ms);
        storedMs.push(Date.now() - savedAtMs);
      }
      watched.push({ name, answers, storedMs, text: edited(ROUNDS - 1) });
    }
  } finally {
    await watch.stop();
  }
  for (const { name, answers, storedMs, text } of watched) {
    save(text);
    const fresh = await freshSwap(isStored ? [...args, '-p', out] : args);
    assert.equal(fresh.change.editCount, 1);
    assert.deepEqual(outcomeOf(answers.at(-1).change), outcomeOf(fresh.change));
    const [ms, processorMs] = ['ms', 'processorMs'].map((key) => median(answers.map((answer) => answer[key])));
    const figures = [
      `${ms.toFixed(0)} ms, ${(ms / fresh.ms).toFixed(2)}x a fresh swap's ${fresh.ms.toFixed(0)} ms`,
      hasProc && `${(processorMs / fresh.processorMs).toFixed(2)}x its processor time`,
      `the first such save ${answers[0].ms.toFixed(0)} ms`,
      isStored && `stored with pictures after ${median(storedMs)} ms`,
    ];
    console.log(
      `${name} (${fresh.change.pageCount})${isStored ? ', with -p' : ''}: ${figures.filter(Boolean).join(', ')}`,
    );
    if (ms / fresh.ms > MAX_TIME_RATIO) process.exitCode = 1;
  }
}

/** Garbage comes and goes, and tabs are replaced now and then, so the peaks of two long stretches are compared. */
async function followMemory() {
  save(css);
  const watch = await startWatch(args);
  const [edits, samples] = [Object.values(EDITS), []];
  try {
    for (let count = 0; count < SAVES; count++) {
      await watch.answer(edits[count % edits.length](count));
      if (count % 5 === 0) samples.push(watch.usage().megabytes());
    }
  } finally {
    await watch.stop();
  }
  const halves = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
  for (const part of ['node', 'browser']) {
    const [early, late] = halves.map((half) => Math.max(...half.map((sample) => sample[part])));
    console.log(
      `${part}: at most ${early.toFixed(0)} MB in the first half of ${SAVES} saves, ${late.toFixed(0)} MB in the second`,
    );
    if (late / early > MAX_GROWTH) process.exitCode = 1;
  }
}

const PARTS = { time: () => timeSaves(false), stored: () => timeSaves(true), memory: () => hasProc && followMemory() };
try {
  // The first run unpacks Chromium, which is not timed.
  await timeNode([BIN, '-s', 'p', admin.urls[0]]);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
} finally {
  admin.close();
  rmSync(folder, { recursive: true, force: true });
}
