import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../../dist/command/bin.js', import.meta.url));

/** An empty cache of analyses, which is removed when the benchmark ends. */
export function emptyCache() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'bench-analyses-'));
  process.setMaxListeners(0).once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return { CHECK_CSS_CACHE_DIR: folder };
}

/**
 * Runs Node with these arguments, from its start to its exit. A run that fails is no measurement. It is a first run,
 * unless `env` is an `emptyCache()` that an earlier run has filled.
 */
export async function timeNode(args, { env, onStart } = {}) {
  const startedAtMs = performance.now();
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...emptyCache(), ...env },
  });
  onStart?.(child);
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  if (status !== 0) throw new Error(`${args.slice(0, 4).join(' ')} ended with ${status}:\n${stdout.slice(-1000)}`);
  return { ms: performance.now() - startedAtMs, stdout };
}

export const median = (figures) => figures.toSorted((a, b) => a - b)[Math.floor(figures.length / 2)];

/** Runs the jobs in turns, so that a busy moment hits them alike, and gives each one's times. */
export async function timesInTurns(rounds, jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) times[index].push((await job()).ms);
  }
  return times;
}

/** Each job's median time. */
export const inTurns = async (rounds, jobs) => (await timesInTurns(rounds, jobs)).map(median);

/** The ratio of two jobs' medians, and the least and the greatest ratio of one round: `1.52x (1.41 to 1.60)`. */
export function ratioOf(times, otherTimes) {
  const ratios = times.map((ms, round) => ms / otherTimes[round]);
  const [least, greatest] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2));
  return `${(median(times) / median(otherTimes)).toFixed(2)}x (${least} to ${greatest})`;
}
