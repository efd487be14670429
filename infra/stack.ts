import { CfnOutput, Stack, type StackProps } from 'aws-cdk-lib/core';
import type { Construct } from 'constructs';
import { CheckCss } from './check-css.ts';
import type { CheckCssProps } from './props.ts';

/**
 * @example
 * const props: CheckCssStackProps = { env: { region: 'eu-west-1' }, maxConcurrency: 50 };
 */
export interface CheckCssStackProps extends StackProps, CheckCssProps {}

/**
 * A stack with the construct, and outputs for its URL, bucket, state machine and functions.
 *
 * @example
 * new CheckCssStack(new App(), 'CheckCss', { keepDays: 90 });
 */
export class CheckCssStack extends Stack {
  readonly checkCss: CheckCss;

  constructor(scope: Construct, id: string, props: CheckCssStackProps = {}) {
    super(scope, id, props);
    this.checkCss = new CheckCss(this, 'Service', props);
    const { url, bucket, stateMachine, functions, deadLetterQueue } = this.checkCss;
    const outputs = {
      Url: url,
      Bucket: bucket.bucketName,
      StateMachine: stateMachine.stateMachineArn,
      ParseArgs: functions['parse-args'].functionName,
      AuditPage: functions['audit-page'].functionName,
      EncodeJson: functions['encode-json'].functionName,
      Orchestrate: functions.orchestrate.functionName,
      ...(deadLetterQueue && { DeadLetterQueue: deadLetterQueue.queueUrl }),
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value });
  }
}
