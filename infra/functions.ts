import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Duration, RemovalPolicy, Size } from 'aws-cdk-lib/core';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, LayerVersion, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { parseJson } from '../lib/codecs/index.ts';
import { acknowledge } from './acknowledge.ts';
import { type FunctionName, FUNCTIONS, type FunctionSpec } from './function-table.ts';
import type { Settings } from './props.ts';

export type Functions = Record<FunctionName, LambdaFunction>;

const BUNDLES = path.join(import.meta.dirname, '../bundles');

function codeOf(name: FunctionName): Code {
  const files = parseJson(readFileSync(path.join(BUNDLES, 'files.json'), 'utf8')) as Record<FunctionName, string[]>;
  return Code.fromAsset(BUNDLES, { exclude: ['*', ...files[name].map((file) => `!${file}`)] });
}

function grantBucket(role: Role, bucket: IBucket, { reads = [], writes = [], deletes = [] }: FunctionSpec): void {
  const allow = (actions: string[], resources: string[]): unknown =>
    resources.length > 0 && role.addToPolicy(new PolicyStatement({ actions, resources }));
  const arnsOf = (patterns: string[]): string[] => patterns.map((pattern) => bucket.arnForObjects(pattern));
  allow(['s3:GetObject'], arnsOf(reads));
  allow(['s3:PutObject', 's3:AbortMultipartUpload'], arnsOf(writes));
  allow(['s3:DeleteObject'], arnsOf(deletes));
  // Without it, S3 answers 403 for a key that does not exist.
  if (reads.length > 0) allow(['s3:ListBucket'], [bucket.bucketArn]);
}

function createFunction(parent: Construct, name: FunctionName, bucket: IBucket, settings: Settings): LambdaFunction {
  const scope = new Construct(parent, name);
  const spec: FunctionSpec = FUNCTIONS[name];
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  const logGroup = new LogGroup(scope, 'Logs', {
    retention: settings.logRetention,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  logGroup.grantWrite(role);
  grantBucket(role, bucket, spec);
  acknowledge(role, ['IAM5'], 'Keys and executions are named by run ids, which no policy can know in advance.');
  const created = new LambdaFunction(scope, 'Function', {
    description: `check-css: ${name}`,
    runtime: Runtime.NODEJS_24_X,
    // The packaged Chromium is built for it.
    architecture: Architecture.X86_64,
    code: codeOf(name),
    handler: `${name}.handler`,
    memorySize: spec.memoryMb,
    // Chromium takes 210 MB of the temp folder, and uses it for shared memory too.
    ...(name === 'audit-page' && { memorySize: settings.pageMemoryMb, ephemeralStorageSize: Size.gibibytes(2) }),
    timeout: Duration.seconds(spec.seconds),
    role,
    logGroup,
  });
  acknowledge(created, ['L1'], 'The bundles are tested on this version of Node.');
  return created;
}

/** Chromium comes from the installed package, as a layer, so that new code does not upload it again. */
function addChromium(scope: Construct, auditPage: LambdaFunction): void {
  const archives = path.join(createRequire(import.meta.url).resolve('@sparticuz/chromium'), '../../bin');
  const code = Code.fromAsset(archives, { exclude: ['swiftshader*'] });
  auditPage.addLayers(new LayerVersion(scope, 'Chromium', { code, description: 'check-css: Chromium' }));
  auditPage.addEnvironment('CHECK_CSS_CHROMIUM_ARCHIVES', '/opt');
}

/** Each function with a role and a log group of its own. */
export function createFunctions(scope: Construct, bucket: IBucket, settings: Settings): Functions {
  const names = Object.keys(FUNCTIONS) as FunctionName[];
  const functions = Object.fromEntries(
    names.map((name) => [name, createFunction(scope, name, bucket, settings)]),
  ) as Functions;
  addChromium(scope, functions['audit-page']);
  return functions;
}
