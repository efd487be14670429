// Progress is stored in the names of empty files, such as `progress/planned-450` and `progress/SHARD-150-2` (150 done,
// 2 failed). One listing reads it all, and a repeated step only writes the same name again.
import type { Progress } from '../contracts/audit.ts';
import type { Page } from '../contracts/results/page-result.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { RunFiles } from './run-files.ts';

const FOLDER = 'progress/';
/** Up to this many pages, one S3 listing counts the page results, so progress moves page by page. */
const MAX_COUNTED_PAGES = 1000;

export function progressOf(pages: Pick<Page, 'error'>[]): Progress {
  const done = pages.filter(({ error }) => error?.code !== 'cancelled');
  return { planned: pages.length, done: done.length, failed: done.filter(({ error }) => error).length };
}

export function recordPlanned({ work }: RunFiles, pageCount: number): Promise<void> {
  return work.put(`${FOLDER}planned-${pageCount}`, '');
}

export function recordReduced({ work }: RunFiles, shard: string, { done, failed }: Progress): Promise<void> {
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
