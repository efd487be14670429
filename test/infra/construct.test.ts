import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import validateDefinition from 'asl-validator';
import { SubnetType, Vpc } from 'aws-cdk-lib/aws-ec2';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import { Validations } from 'aws-cdk-lib/core';
import { AwsSolutionsChecks } from 'cdk-nag';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FUNCTIONS } from '../../infra/function-table.ts';
import { MAX_CAPPED_SHARD_PAGES, MAX_SHARD_PAGES } from '../../lib/workflow/parallelism.ts';
import { statesOf } from '../support/aws/step-functions.ts';
import { BUCKET, secretArn, synthesize, type Template } from '../support/aws/template.ts';

const outdir = mkdtempSync(path.join(os.tmpdir(), 'check-css-test-'));
const request = { sitemaps: ['https://shop.example/sitemap.xml'] };
const secretsIn = (stack: any) => ({
  shop: { secret: Secret.fromSecretCompleteArn(stack, 'Shop', secretArn('shop')), origins: ['https://shop.example'] },
});
const OTHER_ACCOUNTS_BUS = 'arn:aws:events:eu-west-1:999999999999:event-bus/central';
const FAR_SECRET = 'arn:aws:secretsmanager:ap-southeast-2:999999999999:secret:shop/far';
let template: Template;
/** With a VPC, a cap across runs, fonts, and a bus and a secret in another account. */
let inVpc: Template;

beforeAll(async () => {
  const schedules = { nightly: { cron: '30 3 * * 1-5', timeZone: 'Europe/Berlin', request } };
  template = await synthesize(
    outdir,
    (stack) => ({ secrets: secretsIn(stack), schedules }),
    (checkCss, app) => {
      const caller = (name: string) => {
        const role = new Role(checkCss.node.scope, name, { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
        Validations.of(role).acknowledge({ id: 'AwsSolutions-IAM5', reason: 'Routes and run ids.' });
        return role;
      };
      checkCss.grantApi(caller('ApiCaller'));
      checkCss.grantInvoke(caller('Invoker'), 'audit-page');
      checkCss.grantStart(caller('Starter'));
      checkCss.grantReadRuns(caller('Reader'));
      checkCss.onFinished('Finished');
      Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
    },
  );
  mkdirSync(path.join(outdir, 'fonts/cjk'), { recursive: true });
  const fontFiles = { 'a.ttf': '\0\x01\0\0', 'cjk/a.ttf': 'OTTO', 'cjk/._a.ttf': 'metadata', 'cjk/LICENSE': 'text' };
  for (const [name, text] of Object.entries(fontFiles))
    writeFileSync(path.join(outdir, 'fonts', name), text, { mode: 0o600 });
  writeFileSync(path.join(outdir, 'pointer.ttf'), 'version https://git-lfs.github.com/spec/v1');
  inVpc = await synthesize(
    path.join(outdir, 'vpc'),
    (stack) => ({
      vpc: new Vpc(stack, 'Vpc', { natGateways: 1, flowLogs: { all: {} } }),
      vpcSubnets: { subnetType: SubnetType.PRIVATE_WITH_EGRESS },
      maxConcurrency: 50,
      maxTotalConcurrency: 20,
      fonts: [path.join(outdir, 'fonts'), path.join(outdir, 'fonts/a.ttf')],
      eventBus: EventBus.fromEventBusArn(stack, 'Bus', OTHER_ACCOUNTS_BUS),
      secrets: {
        near: { secret: Secret.fromSecretNameV2(stack, 'Near', 'shop/near'), origins: ['https://shop.example'] },
        far: { secret: Secret.fromSecretPartialArn(stack, 'Far', FAR_SECRET), origins: ['https://shop.example'] },
      },
    }),
    (checkCss, app) => {
      checkCss.onFinished('Finished');
      Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
    },
  );
});
afterAll(() => rmSync(outdir, { recursive: true, force: true }));

test("cdk-nag, CloudFormation's rules and asl-validator find nothing, with and without a VPC", () => {
  for (const folder of ['.', 'vpc']) {
    const { pluginReports } = JSON.parse(readFileSync(path.join(outdir, folder, 'validation-report.json'), 'utf8'));
    expect(pluginReports.flatMap(({ violations }) => violations)).toEqual([]);
  }
  for (const { definition } of [template, inVpc]) expect(validateDefinition(definition).errors).toEqual([]);
});

test.each([
  [MAX_SHARD_PAGES, 15, () => template],
  [MAX_CAPPED_SHARD_PAGES, 120, () => inVpc],
])(
  'both Maps are bounded and never retried, and %i pages throttled %i times fit a history',
  (pageCount, tries, made) => {
    const states = Object.fromEntries(statesOf(made().definition));
    expect(states.AuditPage.Retry[0].MaxAttempts).toBe(tries);
    expect(states.Shards.ItemProcessor.ProcessorConfig.Mode).toBe('DISTRIBUTED');
    for (const map of [states.Shards, states.Pages])
      expect([typeof map.MaxConcurrencyPath, map.Retry]).toEqual(['string', undefined]);
    const eventsOf = ({ Retry }) => 2 + 3 * Retry.reduce((sum, { MaxAttempts }) => sum + MaxAttempts, 1);
    const perPage = 2 + eventsOf(states.AuditPage) + eventsOf(states.RecordFailure);
    expect(pageCount * perPage + eventsOf(states.OpenShard) + eventsOf(states.ReduceShard)).toBeLessThan(24_900);
  },
);

test('each function has its own bundle, role and expiring log, and fits a new account', () => {
  const functions = Object.values(template.functions);
  expect(new Set(functions.map(({ role }) => role)).size).toBe(13);
  for (const { name, folder } of functions) expect(existsSync(path.join(folder, `${name}.mjs`))).toBe(true);
  expect(functions.filter(({ layerFolder }) => layerFolder).map(({ name }) => name)).toEqual(['audit-page']);
  expect(readdirSync(template.functions['audit-page'].layerFolder)).toEqual([
    'al2023.tar.br',
    'chromium.br',
    'fonts.tar.br',
  ]);
  for (const { Properties } of template.ofType('Lambda::Function')) {
    expect([Properties.Runtime, Properties.ReservedConcurrentExecutions]).toEqual(['nodejs24.x', undefined]);
    expect(Properties.MemorySize).toBeLessThanOrEqual(3008);
  }
  expect(template.ofType('Logs::LogGroup').map(({ Properties }) => Properties.RetentionInDays)).toEqual(
    Array(15).fill(30),
  );
});

test('the browser can touch no report or record, and only those who fetch can read a secret', () => {
  const who = (action: string, arn: string) =>
    Object.values(template.functions).flatMap(({ name, role }) => (template.allows(role, action, arn) ? name : []));
  expect(who('s3:PutObject', `arn:aws:s3:::${BUCKET}/runs/1/report.json`)).toEqual(['finish']);
  expect(who('s3:PutObject', `arn:aws:s3:::${BUCKET}/audits/1.json`)).not.toContain('audit-page');
  expect(who('s3:DeleteObject', `arn:aws:s3:::${BUCKET}/runs/1/report.json`)).toEqual(['http']);
  expect(who('secretsmanager:GetSecretValue', secretArn('shop'))).toEqual(['audit-page', 'plan']);
  expect(who('secretsmanager:GetSecretValue', secretArn('other'))).toEqual([]);
});

test('each grant gives only what it names', () => {
  const actionsOf = (name: string) =>
    template
      .statementsOf(template.ofType('IAM::Role').find(({ id }) => id.startsWith(name))!.id)
      .map(({ Action }) => Action);
  expect(['ApiCaller', 'Invoker', 'Starter', 'Reader'].map(actionsOf)).toEqual([
    ['execute-api:Invoke'],
    ['lambda:InvokeFunction'],
    ['states:StartExecution'],
    ['s3:ListBucket', 's3:GetObject'],
  ]);
  expect(
    template.statementsOf(template.ofType('IAM::Role').find(({ id }) => id.startsWith('Reader'))!.id)[0],
  ).toMatchObject({
    Resource: `arn:aws:s3:::${BUCKET}`,
    Condition: { StringLike: { 's3:prefix': 'runs/*' } },
  });
});

test('the API needs a signature, the bucket is private and expires, and ended runs are watched for', () => {
  const all = (type: string) => template.ofType(type).map(({ Properties }) => Properties);
  expect(all('ApiGatewayV2::Route')).toMatchObject([{ RouteKey: '$default', AuthorizationType: 'AWS_IAM' }]);
  const [bucket] = all('S3::Bucket');
  expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
  expect(bucket.LifecycleConfiguration.Rules).toContainEqual({
    Prefix: 'runs/',
    ExpirationInDays: 45,
    Status: 'Enabled',
  });
  const { name } = JSON.parse(template.functions['close-run'].environment.CHECK_CSS_DEPLOYMENT);
  expect(all('Events::Rule')).toMatchObject([
    {
      EventPattern: { detail: { status: ['FAILED', 'TIMED_OUT', 'ABORTED'] } },
      Targets: [{ Arn: template.functions['close-run'].arn }],
    },
    { EventPattern: { source: ['check-css'], detail: { deployment: [name] } } },
  ]);
  expect(all('CloudWatch::Alarm')).toHaveLength(1);
  expect(all('Scheduler::Schedule')).toMatchObject([
    { ScheduleExpression: 'cron(30 3 ? * MON-FRI *)', ScheduleExpressionTimezone: 'Europe/Berlin' },
  ]);
});

test('what Step Functions and API Gateway log goes below /aws/vendedlogs/', () => {
  const groupsNamedIn = (type: string) =>
    template.ofType('Logs::LogGroup').filter(({ id }) => JSON.stringify(template.ofType(type)).includes(id));
  const groups = ['StepFunctions::StateMachine', 'ApiGatewayV2::Stage'].flatMap(groupsNamedIn);
  expect(groups.map(({ Properties }) => Properties.LogGroupName)).toEqual([
    expect.stringMatching(/^\/aws\/vendedlogs\/states\/Test-\w{8}-51af3dc0-[\w-]+$/),
    expect.stringMatching(/^\/aws\/vendedlogs\/apigateway\/Test-\w{8}-51af3dc0-[\w-]+$/),
  ]);
});

test('a scheduled time that starts no run goes to a queue, whether Scheduler or Lambda gives up, and sounds the alarm', () => {
  const [queue, schedule, invokeConfig, alarm] = [
    'SQS::Queue',
    'Scheduler::Schedule',
    'Lambda::EventInvokeConfig',
    'CloudWatch::Alarm',
  ].map((type) => template.ofType(type)[0]);
  const { DeadLetterConfig, RoleArn } = schedule.Properties.Target;
  expect([DeadLetterConfig.Arn, invokeConfig.Properties.DestinationConfig.OnFailure.Destination]).toEqual([
    queue.id,
    queue.id,
  ]);
  for (const role of [RoleArn, template.functions.schedule.role])
    expect(template.allows(role, 'sqs:SendMessage', queue.id)).toBe(true);
  expect(alarm.Properties.Metrics[0].Expression).toBe('SUM([failed, late, unstarted, undelivered])');
  expect(inVpc.ofType('SQS::Queue')).toEqual([]);
});

test('only the functions that visit the site join the VPC, and their code may not touch network interfaces', () => {
  const joined = inVpc.ofType('Lambda::Function').filter(({ Properties }) => Properties.VpcConfig);
  expect(joined.map(({ Properties }) => Properties.Handler)).toEqual(['audit-page.handler', 'plan.handler']);
  for (const { Properties } of joined) {
    expect(Properties.VpcConfig).toEqual({
      SecurityGroupIds: inVpc.ofType('EC2::SecurityGroup').map(({ id }) => id),
      SubnetIds: Array(2).fill(expect.stringContaining('PrivateSubnet')),
    });
    expect(
      inVpc.statementsOf(Properties.Role).filter(({ Action }) => Action.includes('ec2:CreateNetworkInterface')),
    ).toMatchObject([
      { Effect: 'Allow', Resource: '*' },
      { Effect: 'Deny', Condition: { ArnLike: { 'lambda:SourceFunctionArn': 'arn:*:lambda:*:*:function:*' } } },
    ]);
  }
});

test('the cap across runs is reserved for pages and bounds one run, fonts are a layer, and a foreign bus keeps its ARN', () => {
  const reserved = inVpc
    .ofType('Lambda::Function')
    .flatMap(({ Properties: { Handler, ReservedConcurrentExecutions: count } }) => (count ? [[Handler, count]] : []));
  expect(reserved).toEqual([['audit-page.handler', 20]]);
  expect(JSON.parse(inVpc.functions.plan.environment.CHECK_CSS_DEPLOYMENT).maxConcurrency).toBe(20);
  const fonts = path.join(inVpc.functions['audit-page'].layerFolder, 'fonts');
  expect(readdirSync(fonts)).toEqual(['1-a.ttf', '2-a.ttf']);
  expect(statSync(path.join(fonts, '1-a.ttf')).mode & 0o777).toBe(0o644);
  expect(inVpc.ofType('Events::Rule').at(-1)!.Properties.EventBusName).toBe(OTHER_ACCOUNTS_BUS);
});

test('a secret of another region or account is asked for by its ARN, even a partial one', () => {
  const { secrets } = JSON.parse(inVpc.functions.plan.environment.CHECK_CSS_DEPLOYMENT);
  expect([secrets.near.id, secrets.far.id]).toEqual(['shop/near', FAR_SECRET]);
});

test('the limits that AWS enforces are as stated', () => {
  const [machine, stage] = ['StepFunctions::StateMachine', 'ApiGatewayV2::Stage'].map(
    (type) => template.ofType(type)[0].Properties,
  );
  expect(JSON.parse(machine.DefinitionString).TimeoutSeconds).toBe(48 * 3600);
  expect(stage.DefaultRouteSettings.ThrottlingRateLimit).toBe(200);
  expect([FUNCTIONS['audit-page'].seconds, FUNCTIONS.plan.seconds]).toEqual([900, 900]);
});

test.each([
  [{ maxConcurrency: 0 }, 'maxConcurrency'],
  [{ maxTotalConcurrency: 0 }, 'maxTotalConcurrency'],
  [{ securityGroups: [] }, 'need the vpc'],
  [{ fonts: ['no-such-folder'] }, 'fonts: there is no'],
  [{ fonts: ['package.json'] }, 'has no .ttf'],
  [{ fonts: [path.join(outdir, 'pointer.ttf')] }, 'is no TrueType or OpenType font'],
  [{ allowedHosts: ['http://a/b'] }, 'http://a/b'],
  [{ schedules: { a: { cron: '61 * * * *', request } } }, 'Schedule a: cron: "61 * * * *" is no schedule'],
  [{ schedules: { a: { cron: '0 3 * * *', timeZone: 'Mars', request } } }, 'is no time zone'],
  [{ schedules: { a: { cron: '0 3 * * *', request: { ...request, selector: [] } } } }, 'selectors'],
  [{ schedules: { a: { cron: '0 3 * * *', request: { ...request, cookies: { a: 'b' } } } } }, 'would be stored'],
  [
    { schedules: { a: { cron: '0 3 * * *', request: { ...request, cookies: { a: '{{secret:b}}' } } } } },
    'no secret "b"',
  ],
])('%j is refused at synth time', async (props, message) => {
  await expect(synthesize(outdir, () => props)).rejects.toThrow(message);
});
