import type { IEventBus } from 'aws-cdk-lib/aws-events';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { SITE_VISITORS } from './function-table.ts';
import type { Functions } from './functions.ts';
import type { AllowedSecret } from './props.ts';

interface Resources {
  /** The functions that start audits and check their status. */
  starters: IFunction[];
  stateMachine: StateMachine;
  eventBus: IEventBus;
  secrets: AllowedSecret[];
}

/** What the functions may do outside the bucket. */
export function grantFunctions(functions: Functions, { starters, stateMachine, eventBus, secrets }: Resources): void {
  for (const starter of starters) {
    stateMachine.grantStartExecution(starter);
    stateMachine.grantExecution(starter, 'states:DescribeExecution');
  }
  stateMachine.grantExecution(functions.http, 'states:StopExecution');
  // Whoever finds that an execution has ended closes its run.
  for (const closer of [...starters, functions['close-run']]) eventBus.grantPutEventsTo(closer);
  for (const { secret } of secrets) for (const name of SITE_VISITORS) secret.grantRead(functions[name]);
}
