import type { RunFiles } from './run-files.ts';

/** The places in a shard of the pages to audit. */
export async function openShard(files: RunFiles, shard: string): Promise<number[]> {
  const [{ pages, firstNames }, stop] = await Promise.all([files.shard(shard).read(), files.stop.find()]);
  return stop || firstNames ? [] : [...pages.keys()];
}
