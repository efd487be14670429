// Progress is kept in the names of empty files, so that one listing reads it and a repeated step adds nothing.
import type { Progress } from '../contracts/audit.ts';
import type { Page } from '../contracts/page-result.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { RunFiles } from './run-files.ts';

const FOLDER = 'progress/';
/** Up to here one listing counts the single pages, and progress need not wait for a whole shard. */
const MAX_COUNTED_PAGES = 1000;

export function progressOf(pages: Pick<Page, 'error'>[]): Progress {
  const done = pages.filter(({ error }) => error?.code !== 'cancelled');
  return { planned: pages.length, done: done.length, failed: done.filter(({ error }) => error).length };
}

export function notePlanned({ work }: RunFiles, pageCount: number): Promise<void> {
  return work.put(`${FOLDER}planned-${pageCount}`, '');
}

export function noteReduced({ work }: RunFiles, shard: string, { done, failed }: Progress): Promise<void> {
  return work.put(`${FOLDER}${shard}-${done}-${failed}`, '');
}

export async function readProgress({ work, store }: RunFiles): Promise<Progress> {
  const progress = { planned: 0, done: 0, failed: 0 };
  for await (const key of work.list(FOLDER)) {
    const [name, count, failed] = key.slice(FOLDER.length).split('-');
    if (name === 'planned') {
      progress.planned = Math.max(progress.planned, Number(count));
    } else {
      progress.done += Number(count);
      progress.failed += Number(failed);
    }
  }
  if (progress.planned > MAX_COUNTED_PAGES) return progress;
  let done = 0;
  for await (const _key of store.list(runKeys.pages)) done++;
  return { ...progress, done: Math.min(done, progress.planned) };
}
