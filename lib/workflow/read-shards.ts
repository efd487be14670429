// Reads what each shard of a run has stored, in order and a few at a time.
import type { Totals } from '../run/totals.ts';
import { readAhead } from './read-ahead.ts';
import type { PageLinks, RunFiles } from './run-files.ts';

const SHARDS_READ_AT_ONCE = 8;
/** These are the largest files. */
const TOTALS_READ_AT_ONCE = 4;

export function readShards<Content>(shards: string[], read: (id: string) => Promise<Content>): AsyncGenerator<Content> {
  return readAhead(shards, SHARDS_READ_AT_ONCE, read);
}

export async function* readPageLinks(files: RunFiles, shards: string[]): AsyncGenerator<PageLinks> {
  for await (const pageLinks of readShards(shards, (id) => files.pageLinks(id).read())) yield* pageLinks;
}

export function readTotals(files: RunFiles, shards: string[]): AsyncGenerator<Totals> {
  return readAhead(shards, TOTALS_READ_AT_ONCE, (id) => files.totals(id).read());
}
