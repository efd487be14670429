import { z } from 'zod';
import { announce } from '../../lib/aws/announce.ts';
import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { caughtSchema, executionSchema } from '../../lib/contracts/workflow.ts';
import { runErrorOf } from '../../lib/workflow/caught.ts';
import { closeRun, type Ending, endingFor } from '../../lib/workflow/close-run.ts';
import { auditIdOf } from '../../lib/workflow/open-run.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

const lastStepSchema = z
  .object({ execution: executionSchema, caught: caughtSchema.optional() })
  .transform(({ execution, caught }) => {
    const ending: Ending = caught ? { status: 'failed', error: runErrorOf(caught) } : endingFor('FAILED');
    return { execution, ending };
  });

/** EventBridge's "Step Functions Execution Status Change", for the executions that never reach their last step. */
const statusChangeSchema = z
  .object({
    detail: z.object({ executionArn: z.string(), name: z.string(), startDate: z.number(), status: z.string() }),
  })
  .transform(({ detail: { executionArn: arn, name, startDate, status } }) => ({
    execution: { arn, name, startedAt: new Date(startDate).toISOString() },
    ending: endingFor(status),
  }));

/** Its answer is the execution's output. */
export const handler = lambdaHandler(z.union([lastStepSchema, statusChangeSchema]), async ({ execution, ending }) => {
  const id = auditIdOf(execution);
  const { status, complete, progress } = (await closeRun(runFiles(storage, id), ending, announce)) ?? {};
  return { id, status, complete, progress };
});
