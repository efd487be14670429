import { Duration, Stack } from 'aws-cdk-lib/core';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsDestination } from 'aws-cdk-lib/aws-lambda-destinations';
import { CfnSchedule } from 'aws-cdk-lib/aws-scheduler';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { writeJson } from '../lib/codecs/index.ts';
import { CheckCssError, messageOf } from '../lib/contracts/errors.ts';
import { checkInput } from '../lib/contracts/input-problems.ts';
import { networkRequestSchema, toCheckedRequest } from '../lib/contracts/request/network-request.ts';
import { scheduleNameSchema } from '../lib/contracts/schedule.ts';
import { timingSchema } from '../lib/schedule/cron.ts';
import { acceptRequest } from '../lib/workflow/accept-request.ts';
import { acknowledge } from './acknowledge.ts';
import type { ScheduledAudit, Settings } from './props.ts';
import { schedulerCron } from './scheduler-cron.ts';

/** @limit aws Schedule's request: {MAX_INPUT_BYTES}. */
const MAX_INPUT_BYTES = 250_000;

const scheduleSchema = timingSchema.extend({ request: networkRequestSchema });

/** Rejects at synth time what would otherwise fail during the deployment, or at the first scheduled run. */
function checkSchedule(
  name: string,
  raw: ScheduledAudit,
  { secrets }: Settings,
): { expression: string; timeZone: string; input: string } {
  try {
    checkInput(scheduleNameSchema, name);
    const { cron, timeZone, request } = checkInput(scheduleSchema, raw);
    acceptRequest(toCheckedRequest(request), secrets);
    const input = writeJson({ name, scheduledTime: '<aws.scheduler.scheduled-time>', request: raw.request });
    if (Buffer.byteLength(input) > MAX_INPUT_BYTES) throw new Error('The request is over 250 kB. Name a sitemap.');
    return { expression: schedulerCron(cron), timeZone, input };
  } catch (thrown) {
    throw new CheckCssError('invalid-request', `Schedule ${name}: ${messageOf(thrown)}`);
  }
}

/** Scheduler invokes asynchronously, so it hears only of a refused invocation. Lambda reports one that failed. */
function createDeadLetterQueue(scope: Construct, schedulerRole: Role, target: IFunction): Queue {
  const queue = new Queue(scope, 'DeadLetters', {
    retentionPeriod: Duration.days(14),
    encryption: QueueEncryption.SQS_MANAGED,
    enforceSSL: true,
  });
  acknowledge(queue, ['SQS3'], 'This is the dead-letter queue.');
  queue.grantSendMessages(schedulerRole);
  target.configureAsyncInvoke({ onFailure: new SqsDestination(queue) });
  return queue;
}

/** Returns the queue for the scheduled times that started no run, if there are schedules. */
export function createSchedules(
  parent: Construct,
  target: IFunction,
  schedules: Record<string, ScheduledAudit>,
  settings: Settings,
): Queue | undefined {
  if (Object.keys(schedules).length === 0) return undefined;
  const scope = new Construct(parent, 'Schedules');
  const conditions = { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } };
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('scheduler.amazonaws.com', { conditions }) });
  target.grantInvoke(role);
  acknowledge(role, ['IAM5'], 'The wildcard stands for the versions of one function.');
  const deadLetters = createDeadLetterQueue(scope, role, target);
  for (const [name, raw] of Object.entries(schedules)) {
    const { expression, timeZone, input } = checkSchedule(name, raw, settings);
    new CfnSchedule(scope, name, {
      description: `check-css: ${name}`,
      scheduleExpression: expression,
      scheduleExpressionTimezone: timeZone,
      flexibleTimeWindow: { mode: 'OFF' },
      target: {
        arn: target.functionArn,
        roleArn: role.roleArn,
        input,
        deadLetterConfig: { arn: deadLetters.queueArn },
      },
    });
  }
  return deadLetters;
}
