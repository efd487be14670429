import type { Job } from '../jobs/job.ts';
import { followUpQuestion, offsetsToAsk } from '../run/follow-up.ts';
import { mergeSummaries } from '../run/summary.ts';
import { readTotals } from './read-shards.ts';
import type { RunFiles, Shard } from './run-files.ts';

/** If the totals of all shards leave the job with a question, yields each shard again, to ask its pages that. */
export async function* shardsToFollowUp(
  files: RunFiles,
  shards: string[],
  job: Job,
): AsyncGenerator<[id: string, Shard]> {
  if (!job.followUp) return;
  let summary = mergeSummaries(job, []);
  const offsetsByShard: number[][] = [];
  for await (const totals of readTotals(files, shards)) {
    summary = mergeSummaries(job, [summary, totals.summary]);
    offsetsByShard.push(offsetsToAsk(totals.pages));
  }
  const question = await followUpQuestion(job, summary, files.store);
  if (!question) return;
  for (const [index, after] of shards.entries()) {
    const { pages, recording } = await files.shard(after).read();
    yield [after, { pages, recording, followUp: { question, after, offsets: offsetsByShard[index] ?? [] } }];
  }
}
