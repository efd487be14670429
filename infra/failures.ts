import { Duration } from 'aws-cdk-lib/core';
import { Alarm, MathExpression, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { Rule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import type { Functions } from './functions.ts';

/** No state runs after a timeout or a stop, so an event closes those runs. */
export function closeInterruptedRuns(scope: Construct, { stateMachineArn }: StateMachine, functions: Functions): void {
  new Rule(scope, 'BrokenRuns', {
    eventPattern: {
      source: ['aws.states'],
      detailType: ['Step Functions Execution Status Change'],
      detail: { stateMachineArn: [stateMachineArn], status: ['FAILED', 'TIMED_OUT', 'ABORTED'] },
    },
    targets: [new LambdaFunction(functions['close-run'])],
  });
}

/** The alarm uses AWS's own metrics, so it also fires when our functions are too broken to report any. */
export function createAlarm(
  scope: Construct,
  stateMachine: StateMachine,
  functions: Functions,
  deadLetters?: IQueue,
): Alarm {
  const usingMetrics = {
    failed: stateMachine.metricFailed(),
    late: stateMachine.metricTimedOut(),
    unstarted: functions.schedule.metricErrors(),
    ...(deadLetters && { undelivered: deadLetters.metricNumberOfMessagesSent() }),
  };
  return new Alarm(scope, 'FailedRuns', {
    alarmDescription: 'A check-css run failed or timed out, or a schedule could not start one.',
    metric: new MathExpression({
      expression: `SUM([${Object.keys(usingMetrics).join(', ')}])`,
      usingMetrics,
      period: Duration.minutes(5),
    }),
    threshold: 1,
    evaluationPeriods: 1,
    treatMissingData: TreatMissingData.NOT_BREACHING,
  });
}
