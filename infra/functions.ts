import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Duration, RemovalPolicy, Size } from 'aws-cdk-lib/core';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, type Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { parseJson } from '../lib/codecs/index.ts';
import { acknowledge } from './acknowledge.ts';
import { type FunctionName, FUNCTIONS, type FunctionSpec, SITE_VISITORS } from './function-table.ts';
import { lambdaCode } from './lambda-code.ts';
import { addChromium, addFonts } from './layers.ts';
import type { Settings } from './props.ts';
import { grantNetworkInterfaces, placeInVpc, type VpcPlacement } from './vpc.ts';

export type Functions = Record<FunctionName, LambdaFunction>;

const BUNDLES = path.join(import.meta.dirname, '../bundles');

function codeOf(scope: Construct, name: FunctionName): Code {
  const files = parseJson(readFileSync(path.join(BUNDLES, 'files.json'), 'utf8')) as Record<FunctionName, string[]>;
  return lambdaCode(
    scope,
    name,
    files[name].map((file) => [file, path.join(BUNDLES, file)]),
  );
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

function createFunction(
  parent: Construct,
  name: FunctionName,
  bucket: IBucket,
  settings: Settings,
  placement: VpcPlacement | undefined,
): LambdaFunction {
  const scope = new Construct(parent, name);
  const spec: FunctionSpec = FUNCTIONS[name];
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  const logGroup = new LogGroup(scope, 'Logs', {
    retention: settings.logRetention,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  logGroup.grantWrite(role);
  grantBucket(role, bucket, spec);
  if (placement) grantNetworkInterfaces(role);
  acknowledge(role, ['IAM5'], 'No policy can know the names of runs, executions or network interfaces in advance.');
  const created = new LambdaFunction(scope, 'Function', {
    description: `check-css: ${name}`,
    runtime: Runtime.NODEJS_24_X,
    // The packaged Chromium is built for it.
    architecture: Architecture.X86_64,
    code: codeOf(scope, name),
    handler: `${name}.handler`,
    memorySize: spec.memoryMb,
    ...(name === 'audit-page' && {
      memorySize: settings.pageMemoryMb,
      // Chromium takes 210 MB of the temp folder, and uses it for shared memory too.
      ephemeralStorageSize: Size.gibibytes(2),
      reservedConcurrentExecutions: settings.maxTotalConcurrency,
    }),
    ...placement,
    timeout: Duration.seconds(spec.seconds),
    role,
    logGroup,
  });
  acknowledge(created, ['L1'], 'The bundles are tested on this version of Node.');
  return created;
}

/** Each function with a role and a log group of its own. */
export function createFunctions(scope: Construct, bucket: IBucket, settings: Settings): Functions {
  const names = Object.keys(FUNCTIONS) as FunctionName[];
  const placement = placeInVpc(scope, settings);
  const functions = Object.fromEntries(
    names.map((name) => [
      name,
      createFunction(scope, name, bucket, settings, SITE_VISITORS.includes(name) ? placement : undefined),
    ]),
  ) as Functions;
  addChromium(scope, functions['audit-page']);
  addFonts(scope, functions['audit-page'], settings.fontFiles);
  return functions;
}
