import { z } from 'zod';
import { publishFinished } from '../../lib/aws/finished-event.ts';
import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { caughtSchema, executionSchema } from '../../lib/contracts/workflow.ts';
import { runErrorOf } from '../../lib/workflow/caught-error.ts';
import { closeRun, type FinalStatus, finalStatusOfExecution } from '../../lib/workflow/close-run.ts';
import { auditIdOf } from '../../lib/workflow/open-run.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

const lastStepSchema = z
  .object({ execution: executionSchema, caught: caughtSchema.optional() })
  .transform(({ execution, caught }) => {
    const ending: FinalStatus = caught
      ? { status: 'failed', error: runErrorOf(caught) }
      : finalStatusOfExecution('FAILED');
    return { execution, ending };
  });

/** EventBridge's "Step Functions Execution Status Change", for the executions that never reach their last step. */
const statusChangeSchema = z
  .object({
    detail: z.object({ executionArn: z.string(), name: z.string(), startDate: z.number(), status: z.string() }),
  })
  .transform(({ detail: { executionArn: arn, name, startDate, status } }) => ({
    execution: { arn, name, startedAt: new Date(startDate).toISOString() },
    ending: finalStatusOfExecution(status),
  }));

/** The return value becomes the execution's output. */
export const handler = lambdaHandler(z.union([lastStepSchema, statusChangeSchema]), async ({ execution, ending }) => {
  const id = auditIdOf(execution);
  const { status, complete, progress } = (await closeRun(runFiles(storage, id), ending, publishFinished)) ?? {};
  return { id, status, complete, progress };
});
