import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { roundRefSchema } from '../../lib/contracts/workflow.ts';
import { finishRun } from '../../lib/workflow/finish-run.ts';

export const handler = lambdaHandler(roundRefSchema, async ({ id, round }) => {
  await finishRun(storage, id, round);
  return { id };
});
