import type { Job } from '../jobs/job.ts';
import { followUpQuestion, offsetsToAsk } from '../run/follow-up.ts';
import { mergeSummaries } from '../run/summary.ts';
import { readAhead } from './read-ahead.ts';
import type { RunFiles, Shard } from './run-files.ts';

const SHARDS_READ_AT_ONCE = 4;

/** If the totals of all shards leave the job with a question, yields each shard again, to ask its pages that. */
export async function* shardsToFollowUp(
  files: RunFiles,
  shards: string[],
  job: Job,
): AsyncGenerator<[id: string, Shard]> {
  if (!job.followUp) return;
  let summary = mergeSummaries(job, []);
  const offsetsByShard: number[][] = [];
  for await (const totals of readAhead(shards, SHARDS_READ_AT_ONCE, (id) => files.totals(id).read())) {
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
