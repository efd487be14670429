import { z } from 'zod';
import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { log } from '../../lib/aws/logs.ts';
import { startAudit, workflowBackend } from '../../lib/aws/workflow-backend.ts';
import { networkRequestSchema, toCheckedRequest } from '../../lib/contracts/request/network-request.ts';
import { scheduleNameSchema } from '../../lib/contracts/schedule.ts';
import { fireSchedule } from '../../lib/schedule/fire.ts';

const eventSchema = z.object({
  name: scheduleNameSchema,
  scheduledTime: z.iso.datetime({ offset: true }),
  request: networkRequestSchema,
});

/** Handles one scheduled time. Scheduler may deliver it more than once, and it still starts one run. */
export const handler = lambdaHandler(eventSchema, async ({ name, scheduledTime, request }) => {
  const firing = await fireSchedule(name, new Date(scheduledTime), {
    store: storage(''),
    get: workflowBackend.get,
    start: (origin) => startAudit(toCheckedRequest(request), origin),
  });
  const runId = 'audit' in firing ? firing.audit.id : undefined;
  log('info', `The schedule's time is ${firing.result}.`, { runId, schedule: name, scheduledTime });
  return { result: firing.result, id: runId };
});
