// Source files are analysed in batches, each with one entry in the cache. An entry for each file would take longer to
// read and add up than most files take to analyse.
import { availableParallelism } from 'node:os';
import workerCode from '#embedded/source-worker';
import { type CacheContext, cacheEntry } from '../cache/analysis-cache.ts';
import type { NameGroup } from '../contracts/results/source-facts.ts';
import { namesOf, type SourceText } from '../evidence/sources/name-table.ts';
import { digest } from '../text/digest.ts';
import { workerPool } from '../threads/worker-pool.ts';

const MAX_BATCH_LENGTH = 2 ** 20;
/** With more, the thread that reads the files and adds up their names could not keep pace. */
export const THREAD_COUNT = Math.min(availableParallelism(), 4);

const namesInThread = workerPool<SourceText[], NameGroup[]>(workerCode, { maxWorkers: THREAD_COUNT });

/** One file in 32 ends a batch, by its name, so that adding or editing a file leaves the other batches as they were. */
export function isBatchFull(batch: SourceText[]): boolean {
  const length = batch.reduce((sum, { text }) => sum + text.length, 0);
  return length > MAX_BATCH_LENGTH || /^0[0-7]/.test(digest(batch.at(-1)?.file ?? ''));
}

export async function namesIn(batch: SourceText[], context: CacheContext, inThread: boolean): Promise<NameGroup[]> {
  const inputs = batch.flatMap(({ file, text, ignoredLines }) => [file, text, ignoredLines.join()]);
  const entry = cacheEntry<NameGroup[]>('sources', inputs, context);
  const cached = entry.read();
  if (cached) return cached;
  const groups = inThread ? await namesInThread(batch) : namesOf(batch);
  entry.write(groups);
  return groups;
}
