import { storage } from '../../lib/aws/bucket.ts';
import { deployment } from '../../lib/aws/deployment.ts';
import { guard } from '../../lib/aws/guard.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { log } from '../../lib/aws/logs.ts';
import { withSecrets } from '../../lib/aws/secrets.ts';
import { roundRefSchema } from '../../lib/contracts/workflow.ts';
import { planRound } from '../../lib/workflow/plan-round.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

export const handler = lambdaHandler(roundRefSchema, async ({ id, round }, { signal }) => {
  const files = runFiles(storage, id);
  const request = await withSecrets(await files.request.read());
  const { maxConcurrency, maxTotalConcurrency } = deployment;
  const work = await planRound(files, round, { request, maxConcurrency, maxTotalConcurrency, guard, signal });
  log('info', 'A round is planned.', { runId: id, round, shardCount: work.shards.length });
  return work;
});
