import { duplicateFinder } from '../run/duplicates.ts';
import { readShards } from './read-shards.ts';
import type { RunFiles, Shard } from './run-files.ts';

/**
 * Finds the shards that counted a page which an earlier shard had counted under another URL. For example, shard 1 has
 * `/a`, and shard 2 has `/old`, which redirects to `/a`. Shard 2 could not know that, so it is returned with
 * `firstNames: ['/a']` and reduced again.
 */
export async function* shardsToReduceAgain(files: RunFiles, shards: string[]): AsyncGenerator<[id: string, Shard]> {
  const firstNameInRun = duplicateFinder();
  const shardLinks = readShards(shards, async (id) => [id, await files.pageLinks(id).read()] as const);
  for await (const [id, pageLinks] of shardLinks) {
    const firstNameInShard = duplicateFinder();
    const firstNames = pageLinks.map((links) => firstNameInRun(links) ?? null);
    if (pageLinks.every((links, offset) => (firstNameInShard(links) ?? null) === firstNames[offset])) continue;
    yield [id, { ...(await files.shard(id).read()), firstNames }];
  }
}
