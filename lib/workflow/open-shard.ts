import type { RunFiles } from './run-files.ts';

/**
 * The offsets of the shard's pages to audit. There are none if the run was stopped, or the shard is only reduced
 * again.
 */
export async function openShard(files: RunFiles, shard: string): Promise<number[]> {
  const [{ pages, firstNames, followUp }, stop] = await Promise.all([files.shard(shard).read(), files.stop.find()]);
  return stop || firstNames ? [] : (followUp?.offsets ?? [...pages.keys()]);
}
