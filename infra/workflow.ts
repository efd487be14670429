// OpenRun -> Plan -> Shards [ OpenShard -> Pages [ AuditPage, or RecordFailure ] -> ReduceShard ] -> Plan ...
// until a round has no work, then Finish -> CloseRun. Whatever fails on the way ends in CloseFailedRun.
import { Duration } from 'aws-cdk-lib/core';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke, type LambdaInvokeProps } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { Construct } from 'constructs';
import { ERROR_KINDS } from '../lib/contracts/errors.ts';
import { acknowledge } from './acknowledge.ts';
import { type FunctionName, FUNCTIONS } from './function-table.ts';
import type { Functions } from './functions.ts';
import { createVendedLogGroup } from './logs.ts';
import type { Settings } from './props.ts';

const BACK_OFF = { backoffRate: 2, maxDelay: Duration.minutes(2), jitterStrategy: sfn.JitterType.FULL };

/** The function never ran, so it is worth waiting for ten minutes or so. */
const RETRY_THROTTLING: sfn.RetryProps = {
  ...BACK_OFF,
  errors: [
    'Lambda.TooManyRequestsException',
    'Lambda.ServiceException',
    'Lambda.AWSLambdaException',
    'Lambda.SdkClientException',
    'Lambda.ClientExecutionTimeoutException',
    // In a VPC, a function that was idle for weeks waits for a new network interface.
    'Lambda.ResourceNotReadyException',
    'Lambda.ResourceConflictException',
    'Lambda.EC2ThrottledException',
  ],
  interval: Duration.seconds(2),
  maxAttempts: 15,
};
/**
 * Under `maxTotalConcurrency`, throttling is how a page waits for its turn. These tries last about two hours.
 * @limit aws Page's wait under `maxTotalConcurrency`: {MAX_TRIES_FOR_TURN} tries, then `invocation-failed`.
 */
const MAX_TRIES_FOR_TURN = 120;
const WAIT_FOR_TURN: sfn.RetryProps = { ...RETRY_THROTTLING, maxAttempts: MAX_TRIES_FOR_TURN };
const NO_RETRY_ON_USAGE_ERROR: sfn.RetryProps = {
  errors: Object.entries(ERROR_KINDS).flatMap(([code, kind]) => (kind === 'usage' ? [code] : [])),
  maxAttempts: 0,
};
const RETRY_ANY_ERROR: sfn.RetryProps = {
  ...BACK_OFF,
  errors: [sfn.Errors.ALL],
  interval: Duration.seconds(5),
  maxAttempts: 2,
};

const EXECUTION = {
  'arn.$': '$$.Execution.Id',
  'name.$': '$$.Execution.Name',
  'startedAt.$': '$$.Execution.StartTime',
};
const SHARD = { 'id.$': '$.id', 'shard.$': '$.shard' };
const CATCH = { resultPath: '$.caught' };

type CreateTask = (
  state: string,
  name: FunctionName,
  props?: Partial<LambdaInvokeProps>,
  retries?: sfn.RetryProps[],
) => LambdaInvoke;

function taskFactory(scope: Construct, functions: Functions, { maxTotalConcurrency }: Settings): CreateTask {
  return (state, name, props, retries = []) => {
    const invoke = new LambdaInvoke(scope, state, {
      lambdaFunction: functions[name],
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      taskTimeout: sfn.Timeout.duration(Duration.seconds(FUNCTIONS[name].seconds + 30)),
      ...props,
    });
    const throttling = name === 'audit-page' && maxTotalConcurrency ? WAIT_FOR_TURN : RETRY_THROTTLING;
    for (const retry of [throttling, ...retries, RETRY_ANY_ERROR]) invoke.addRetry(retry);
    return invoke;
  };
}

/** One child execution for each shard, so that no history grows past its limit. */
function shardsMap(scope: Construct, task: CreateTask): sfn.DistributedMap {
  const pages = new sfn.Map(scope, 'Pages', {
    itemsPath: '$.offsets',
    itemSelector: { ...SHARD, 'offset.$': '$$.Map.Item.Value' },
    maxConcurrencyPath: '$.pagesAtOnce',
    resultPath: sfn.JsonPath.DISCARD,
  }).itemProcessor(task('AuditPage', 'audit-page').addCatch(task('RecordFailure', 'record-failure'), CATCH));

  const payload = sfn.TaskInput.fromObject(SHARD);
  return new sfn.DistributedMap(scope, 'Shards', {
    itemsPath: '$.shards',
    itemSelector: { 'id.$': '$.id', 'shard.$': '$$.Map.Item.Value', 'pagesAtOnce.$': '$.pagesAtOnce' },
    maxConcurrencyPath: '$.shardsAtOnce',
    resultPath: sfn.JsonPath.DISCARD,
  }).itemProcessor(
    task('OpenShard', 'open-shard', { payload, resultPath: '$.offsets' })
      .next(pages)
      .next(task('ReduceShard', 'reduce-shard', { payload })),
  );
}

function definitionOf(scope: Construct, task: CreateTask): sfn.IChainable {
  const withExecution = (more: object): Partial<LambdaInvokeProps> => ({
    payload: sfn.TaskInput.fromObject({ execution: EXECUTION, ...more }),
  });
  const fail = task('CloseFailedRun', 'close-run', {
    ...withExecution({ 'caught.$': '$.caught' }),
    resultPath: sfn.JsonPath.DISCARD,
  }).next(new sfn.Fail(scope, 'Failed', { errorPath: '$.caught.Error', causePath: '$.caught.Cause' }));

  // A run that cannot be opened has no audit to close, or is closed by the rule on failed executions.
  const open = task('OpenRun', 'open-run', withExecution({ 'input.$': '$' }), [NO_RETRY_ON_USAGE_ERROR]);
  const payload = sfn.TaskInput.fromObject({ 'id.$': '$.id', 'round.$': '$.round' });
  const plan = task('Plan', 'plan', { payload }, [NO_RETRY_ON_USAGE_ERROR]).addCatch(fail, CATCH);
  const shards = shardsMap(scope, task).addCatch(fail, CATCH);
  const finish = task('Finish', 'finish', { payload }, [NO_RETRY_ON_USAGE_ERROR]).addCatch(fail, CATCH);
  return open
    .next(plan)
    .next(
      new sfn.Choice(scope, 'HasWork')
        .when(sfn.Condition.booleanEquals('$.hasWork', true), shards.next(plan))
        .otherwise(finish.next(task('CloseRun', 'close-run', withExecution({})))),
    );
}

export function createWorkflow(parent: Construct, functions: Functions, settings: Settings): sfn.StateMachine {
  const scope = new Construct(parent, 'Workflow');
  const destination = createVendedLogGroup(scope, 'Logs', 'states', settings.logRetention);
  const stateMachine = new sfn.StateMachine(scope, 'StateMachine', {
    comment: 'check-css: audits each page of a request in an invocation of its own',
    definitionBody: sfn.DefinitionBody.fromChainable(definitionOf(scope, taskFactory(scope, functions, settings))),
    timeout: settings.maxRunTime,
    logs: { destination, level: sfn.LogLevel.ERROR, includeExecutionData: false },
  });
  acknowledge(
    stateMachine,
    ['SF1', 'SF2'],
    'Errors are logged. Logging or tracing every state would add a charge to each page.',
  );
  acknowledge(
    stateMachine,
    ['IAM5'],
    'Log delivery takes no resource, and the names of child executions are not known in advance.',
  );
  return stateMachine;
}
