import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { log } from '../../lib/aws/logs.ts';
import { caughtSchema, pageRefSchema } from '../../lib/contracts/workflow.ts';
import { recordFailure } from '../../lib/workflow/record-failure.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

export const handler = lambdaHandler(pageRefSchema.extend({ caught: caughtSchema }), async ({ caught, ...ref }) => {
  const { code, message } = await recordFailure(runFiles(storage, ref.id), ref, caught);
  log('error', message, { runId: ref.id, shard: ref.shard, offset: ref.offset, code });
  return {};
});
