// Source files are analysed in batches, each with one entry in the cache. An entry for each file would take longer to
// read and add up than most files take to analyse.
import { type CacheContext, cacheEntry } from '../cache/analysis-cache.ts';
import type { SourceFacts } from '../contracts/source-facts.ts';
import { NameTable } from '../evidence/sources/name-table.ts';
import { digest } from '../text/digest.ts';

const MAX_BATCH_LENGTH = 2 ** 20;

export interface SourceText {
  file: string;
  text: string;
  ignoredLines: number[];
}

/** One file in 32 ends a batch, by its name, so that adding or editing a file leaves the other batches as they were. */
export function isBatchFull(batch: SourceText[]): boolean {
  const length = batch.reduce((sum, { text }) => sum + text.length, 0);
  return length > MAX_BATCH_LENGTH || /^0[0-7]/.test(digest(batch.at(-1)?.file ?? ''));
}

/** The names that a batch writes. Their places count the files from the batch's first. */
export function namesIn(batch: SourceText[], context: CacheContext): SourceFacts['groups'] {
  const inputs = batch.flatMap(({ file, text, ignoredLines }) => [file, text, ignoredLines.join()]);
  const entry = cacheEntry<SourceFacts['groups']>('sources', inputs, context);
  const cached = entry.read();
  if (cached) return cached;
  const table = new NameTable();
  for (const { file, text, ignoredLines } of batch) table.add(file, text, ignoredLines);
  const groups = table.groups();
  entry.write(groups);
  return groups;
}
