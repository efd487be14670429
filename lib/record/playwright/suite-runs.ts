// Each run of a suite records into a folder of its own, and removes those of the runs that it replaces:
//
//   check-css-recording/run-1767225600000-4711/            its start in ms, and the runner's process id
//   check-css-recording/run-1767225600000-4712-shard-2-of-3/
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { isRunning } from '../../threads/is-running.ts';

export interface SuiteRun {
  startedAtMs: number;
  processId: number;
  shard?: { current: number; total: number } | null;
  /** It repeats what failed in the run before, and so adds to that. */
  isRerun?: boolean;
}

/** Runs that start further apart are not parts of one, whatever their shards and process ids say. */
const SAME_ROUND_MS = 6 * 60 * 60 * 1000;

const folderNameOf = ({ startedAtMs, processId, shard }: SuiteRun): string =>
  `run-${startedAtMs}-${processId}${shard ? `-shard-${shard.current}-of-${shard.total}` : ''}`;

function runNamed(name: string): SuiteRun | undefined {
  const [, start, id, current, total] = /^run-(\d{13})-(\d+)(?:-shard-(\d+)-of-(\d+))?$/.exec(name) ?? [];
  if (!start) return undefined;
  const shard = current ? { current: Number(current), total: Number(total) } : undefined;
  return { startedAtMs: Number(start), processId: Number(id), shard };
}

function replaces(run: SuiteRun, other: SuiteRun): boolean {
  if (run.isRerun || folderNameOf(run) === folderNameOf(other)) return false;
  if (run.startedAtMs - other.startedAtMs > SAME_ROUND_MS) return true;
  const isOtherShard = other.shard?.total === run.shard?.total && other.shard?.current !== run.shard?.current;
  const runsBeside = other.processId !== run.processId && isRunning(other.processId);
  return !isOtherShard && !runsBeside;
}

export const folderOfRun = (recording: string, run: SuiteRun): string => path.join(recording, folderNameOf(run));

/** Every worker calls this, and the first does the work. */
export async function beginRun(recording: string, run: SuiteRun): Promise<void> {
  const folder = folderOfRun(recording, run);
  if ((await mkdir(folder, { recursive: true })) === undefined) return;
  for (const name of await readdir(recording)) {
    const other = runNamed(name);
    if (other && replaces(run, other)) await rm(path.join(recording, name), { recursive: true, force: true });
  }
  // It holds the text of pages. Tailwind, too, would take its names for used.
  await writeFile(path.join(folder, '.gitignore'), '*\n');
}

/**
 * The runner loads the tests, and so this code, before it starts the workers, which inherit the note. In UI mode and in
 * editors another process loads them. There a worker has no note, and all that its runner does on one day is one run.
 */
export function noteRunForWorkers(): void {
  if (process.env.TEST_WORKER_INDEX !== undefined) return;
  process.env.CHECK_CSS_SUITE_RUN = `${Date.now()} ${process.argv.includes('--last-failed')}`;
}

export function runOfWorker(shard: SuiteRun['shard']): SuiteRun {
  const today = new Date().setHours(0, 0, 0, 0);
  const [start = today, isRerun] = process.env.CHECK_CSS_SUITE_RUN?.split(' ') ?? [];
  return { startedAtMs: Number(start), processId: process.ppid, shard, isRerun: isRerun === 'true' };
}
