import { z } from 'zod';
import { storage } from '../../lib/aws/bucket.ts';
import { deployment } from '../../lib/aws/deployment.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { log } from '../../lib/aws/logs.ts';
import { executionSchema, type RoundRef } from '../../lib/contracts/workflow.ts';
import { auditIdOf, openRun } from '../../lib/workflow/open-run.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

const eventSchema = z.object({ execution: executionSchema, input: z.unknown() });

export const handler = lambdaHandler(eventSchema, async (event): Promise<RoundRef> => {
  const id = auditIdOf(event.execution);
  await openRun(runFiles(storage, id), event, deployment.secrets);
  log('info', 'The run has begun.', { runId: id, execution: event.execution.arn });
  return { id, round: 0 };
});
