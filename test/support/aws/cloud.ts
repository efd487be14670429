// The synthesized stack, running on loopback stand-ins that hold each function to its role's policy.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { s3Store } from '../../../lib/aws/s3-store.ts';
import { gateway } from './gateway.ts';
import { createLambda, namedError } from './lambda.ts';
import { callerOf, hasUnsignedHeaders, s3Permission, startS3, TEST_CREDENTIALS } from './s3.ts';
import { type Execution, startExecution } from './step-functions.ts';
import { ACCOUNT, BUCKET, REGION, synthesize } from './template.ts';

export async function listen(listener: http.RequestListener) {
  const server = http.createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Stands between the workflow and Lambda, to throttle, repeat or break an invocation. */
export type Interference = (name: string, event: any, invoke: () => Promise<any>) => Promise<any>;

/** Sees each allowed call, such as `s3:PutObject`, and may return an error for AWS to answer with. */
export type CallHook = (call: { caller: string; action: string; arn: string }) => [status: number, name: string] | void;

export async function startCloud(
  propsFor: (stack: any) => object,
  onS3Request?: (request: any, reply: any) => unknown,
) {
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'check-css-cloud-'));
  const template = await synthesize(path.join(scratch, 'cdk.out'), propsFor);
  const executions: Execution[] = [];
  const events: any[] = [];
  const denials: string[] = [];
  const secrets = new Map<string, string>();
  const faults: { interfere?: Interference; onCall?: CallHook } = {};

  function isAllowed(caller: string, action: string, arn: string) {
    if (caller === TEST_CREDENTIALS.accessKeyId || template.allows(template.functions[caller]?.role, action, arn))
      return true;
    denials.push(`${caller} ${action} ${arn}`);
    return false;
  }

  const s3 = await startS3(async (request, reply) => {
    const [caller, [action, arn]] = [callerOf(request), s3Permission(request)];
    const isRefused = hasUnsignedHeaders(request) || !isAllowed(caller, action, arn);
    const [status, name] = (isRefused ? [403, 'AccessDenied'] : faults.onCall?.({ caller, action, arn })) ?? [];
    if (!status) return onS3Request?.(request, reply);
    return reply.code(status).type('application/xml').send(`<Error><Code>${name}</Code></Error>`);
  });

  function start(name: string, input: object) {
    const execution = startExecution(template, name, input, (task, event) => {
      const invoke = () => lambda.invoke(task, event);
      return faults.interfere ? faults.interfere(task, event, invoke) : invoke();
    });
    executions.push(execution);
    return execution;
  }

  function executionAt(executionArn: string) {
    const found = executions.find(({ arn }) => arn === executionArn);
    if (found) return found;
    throw namedError('ExecutionDoesNotExist', executionArn);
  }

  const operations: Record<
    string,
    (input: any, region?: string) => [action: string, arn: string, answer: () => object]
  > = {
    StartExecution: ({ stateMachineArn, name, input }) => [
      'states:StartExecution',
      stateMachineArn,
      () => {
        if (executions.some((known) => known.name === name)) throw namedError('ExecutionAlreadyExists', name);
        return { executionArn: start(name, JSON.parse(input)).arn };
      },
    ],
    DescribeExecution: ({ executionArn }) => [
      'states:DescribeExecution',
      executionArn,
      () => ({ status: executionAt(executionArn).status }),
    ],
    StopExecution: ({ executionArn }) => [
      'states:StopExecution',
      executionArn,
      () => (executionAt(executionArn).stop('ABORTED'), {}),
    ],
    PutEvents: ({ Entries: [entry] }) => [
      'events:PutEvents',
      // A bare name means a bus of the caller's own account.
      entry.EventBusName.replace(/^(?!arn:)/, `arn:aws:events:${REGION}:${ACCOUNT}:event-bus/`),
      () => (events.push({ ...entry, Detail: JSON.parse(entry.Detail) }), { FailedEntryCount: 0 }),
    ],
    GetSecretValue: ({ SecretId }, region) => [
      'secretsmanager:GetSecretValue',
      SecretId,
      () => {
        if (!secrets.has(SecretId) || !SecretId.includes(`:${region}:`))
          throw namedError('ResourceNotFoundException', SecretId);
        return { SecretString: secrets.get(SecretId) };
      },
    ],
  };

  const services = await listen(async (request, response) => {
    const [action, arn, answer] = operations[String(request.headers['x-amz-target']).split('.')[1]](
      await json(request),
      /Credential=[^/]*\/\d+\/([\w-]+)/.exec(request.headers.authorization ?? '')?.[1],
    );
    response.setHeader('content-type', request.headers['content-type']!);
    try {
      if (!isAllowed(callerOf(request), action, arn)) throw namedError('AccessDeniedException', action);
      const [status, name] = faults.onCall?.({ caller: callerOf(request), action, arn }) ?? [];
      if (name) throw Object.assign(namedError(name, action), { status });
      response.end(JSON.stringify(answer()));
    } catch (error: any) {
      response.writeHead(error.status ?? 400).end(JSON.stringify({ __type: error.name, message: error.message }));
    }
  });
  const endpoints = { AWS_ENDPOINT_URL: services.url, AWS_ENDPOINT_URL_S3: s3.endpoint };
  const lambda = createLambda(template, scratch, endpoints);
  const api = await listen(gateway((event) => lambda.invoke('http', event)));
  const bucket = s3Store(s3.client, BUCKET, '');

  return {
    template,
    lambda,
    bucket,
    executions,
    events,
    denials,
    secrets,
    faults,
    start,
    scratch,
    endpoints,
    apiUrl: api.url,
    s3: s3.client,
    text: async (key: string) => Buffer.from((await bucket.get(key)) ?? '').toString(),
    async close() {
      for (const execution of executions) execution.stop('ABORTED');
      await lambda.close();
      for (const server of [api, services]) server.close();
      await s3.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export type Cloud = Awaited<ReturnType<typeof startCloud>>;
