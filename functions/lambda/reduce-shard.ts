import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { logMetrics } from '../../lib/aws/logs.ts';
import { shardRefSchema } from '../../lib/contracts/workflow.ts';
import { reduceShard } from '../../lib/workflow/reduce-shard.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

export const handler = lambdaHandler(shardRefSchema, async ({ id, shard }) => {
  const figures = await reduceShard(runFiles(storage, id), shard);
  if (figures) logMetrics('A shard is reduced.', id, { Pages: figures.done, FailedPages: figures.failed });
  return {};
});
