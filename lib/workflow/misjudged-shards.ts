import { duplicateFinder } from '../run/duplicates.ts';
import { readAhead } from './read-ahead.ts';
import type { RunFiles, Shard } from './run-files.ts';

const SHARDS_READ_AT_ONCE = 8;

/**
 * A shard knows only the duplicates among its own pages. This goes through all in order, and gives those that were
 * wrong, each with the names to reduce it by again.
 */
export async function* misjudgedShards(files: RunFiles, shards: string[]): AsyncGenerator<[id: string, Shard]> {
  const firstNameInRun = duplicateFinder();
  const outlined = readAhead(shards, SHARDS_READ_AT_ONCE, async (id) => [id, await files.outlines(id).read()] as const);
  for await (const [id, outlines] of outlined) {
    const firstNameInShard = duplicateFinder();
    const firstNames = outlines.map((outline) => firstNameInRun(outline) ?? null);
    if (outlines.every((outline, offset) => (firstNameInShard(outline) ?? null) === firstNames[offset])) continue;
    yield [id, { ...(await files.shard(id).read()), firstNames }];
  }
}
