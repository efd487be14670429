import { Names, Stack } from 'aws-cdk-lib/core';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import { type Alarm, Metric, type MetricOptions } from 'aws-cdk-lib/aws-cloudwatch';
import { type CfnRule, EventBus, type IEventBus, type OnEventOptions, Rule } from 'aws-cdk-lib/aws-events';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { type Deployment, EVENT_SOURCE, FINISHED_EVENT, METRIC_NAMESPACE } from '../lib/contracts/deployment.ts';
import { createApi } from './api.ts';
import { createBucket } from './bucket.ts';
import { closeInterruptedRuns, createAlarm } from './failures.ts';
import { createFunctions } from './functions.ts';
import { grantFunctions } from './grants.ts';
import { type CheckCssProps, settingsOf } from './props.ts';
import { createSchedules } from './schedules.ts';
import { createWorkflow } from './workflow.ts';

/**
 * The functions that other services may invoke.
 *
 * @example
 * checkCss.grantInvoke(caller, 'audit-page');
 */
export type DirectFunctionName = 'parse-args' | 'audit-page' | 'encode-json' | 'orchestrate';

/**
 * check-css on AWS: the functions, the workflow, a bucket, an HTTP API and schedules.
 *
 * @example
 * const checkCss = new CheckCss(stack, 'CheckCss', { maxConcurrency: 200 });
 * checkCss.grantApi(ciRole);
 * checkCss.alarm.addAlarmAction(new SnsAction(topic));
 */
export class CheckCss extends Construct {
  /** The API's URL, for `--remote` and `createClient`. */
  readonly url: string;
  readonly api: HttpApi;
  readonly bucket: IBucket;
  readonly stateMachine: StateMachine;
  readonly functions: Record<DirectFunctionName, IFunction>;
  /** Add an action to it to be notified of failed runs. */
  readonly alarm: Alarm;
  /** Holds each scheduled time that could not start its run. Present if there are schedules. */
  readonly deadLetterQueue?: IQueue;
  readonly #name = Names.uniqueId(this);
  readonly #eventBus: IEventBus;

  constructor(scope: Construct, id: string, props: CheckCssProps = {}) {
    super(scope, id);
    const settings = settingsOf(props, Stack.of(this));
    const bucket = createBucket(this, settings.keepDays, props.removalPolicy);
    const functions = createFunctions(this, bucket, settings);
    const stateMachine = createWorkflow(this, functions, settings);
    const eventBus = props.eventBus ?? EventBus.fromEventBusName(this, 'DefaultBus', 'default');

    const { maxConcurrency, maxTotalConcurrency, allowedHosts, secrets } = settings;
    const places = { name: this.#name, bucket: bucket.bucketName, eventBusArn: eventBus.eventBusArn };
    const starters = [functions.http, functions.schedule, functions.orchestrate];
    for (const created of Object.values(functions)) {
      // The workflow's own functions cannot refer to the state machine: that would be a circular dependency.
      const stateMachineArn = starters.includes(created) ? stateMachine.stateMachineArn : undefined;
      const deployment: Deployment = {
        ...places,
        maxConcurrency,
        maxTotalConcurrency,
        allowedHosts,
        secrets,
        stateMachineArn,
      };
      created.addEnvironment('CHECK_CSS_DEPLOYMENT', Stack.of(this).toJsonString(deployment));
    }
    grantFunctions(functions, { starters, stateMachine, eventBus, secrets: Object.values(props.secrets ?? {}) });
    this.deadLetterQueue = createSchedules(this, functions.schedule, props.schedules ?? {}, settings);
    closeInterruptedRuns(this, stateMachine, functions);

    this.api = createApi(this, functions.http, settings);
    this.url = this.api.apiEndpoint;
    this.alarm = createAlarm(this, stateMachine, functions, this.deadLetterQueue);
    this.bucket = bucket;
    this.stateMachine = stateMachine;
    this.functions = functions;
    this.#eventBus = eventBus;
  }

  /** Lets a caller use the HTTP API, and with it every audit. */
  grantApi(grantee: IGrantable): Grant {
    const arn = Stack.of(this).formatArn({ service: 'execute-api', resource: this.api.apiId, resourceName: '*' });
    return Grant.addToPrincipal({ grantee, actions: ['execute-api:Invoke'], resourceArns: [arn] });
  }

  /** Lets a caller invoke one function. */
  grantInvoke(grantee: IGrantable, name: DirectFunctionName): Grant {
    const resourceArns = [this.functions[name].functionArn];
    return Grant.addToPrincipal({ grantee, actions: ['lambda:InvokeFunction'], resourceArns });
  }

  /** Lets a caller start the state machine. */
  grantStart(grantee: IGrantable): Grant {
    return this.stateMachine.grantStartExecution(grantee);
  }

  /** Lets a caller list and read the reports and screenshots in the bucket. */
  grantReadRuns(grantee: IGrantable): Grant {
    const listing = Grant.addToPrincipal({
      grantee,
      actions: ['s3:ListBucket'],
      resourceArns: [this.bucket.bucketArn],
      conditions: { StringLike: { 's3:prefix': 'runs/*' } },
    });
    const resourceArns = [this.bucket.arnForObjects('runs/*')];
    return Grant.addToPrincipal({ grantee, actions: ['s3:GetObject'], resourceArns }).combine(listing);
  }

  /**
   * Creates a rule for the event that this deployment publishes when a run ends. A bus in another account
   * (`EventBus.fromEventBusArn`) must be in the same region, and let this account put rules on it.
   */
  onFinished(id: string, { target, eventPattern, ...options }: OnEventOptions = {}): Rule {
    const rule = new Rule(this, id, { ...options, eventBus: this.#eventBus, eventPattern });
    // The CDK passes only the bus's name, which would mean a bus of this account.
    if (this.#eventBus.env.account !== Stack.of(this).account) {
      (rule.node.defaultChild as CfnRule).eventBusName = this.#eventBus.eventBusArn;
    }
    rule.addEventPattern({
      source: [EVENT_SOURCE],
      detailType: [FINISHED_EVENT],
      detail: { deployment: [this.#name] },
    });
    rule.addTarget(target);
    return rule;
  }

  metric(metricName: 'Pages' | 'FailedPages' | 'Runs' | 'FailedRuns', options?: MetricOptions): Metric {
    const dimensionsMap = { Deployment: this.#name };
    return new Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap, statistic: 'Sum', ...options });
  }
}
