// The limits that we enforce on AWS, at each and one past it.
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { App, Stack } from 'aws-cdk-lib/core';
import { Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { settingsOf } from '../../infra/props.ts';
import { createSchedules } from '../../infra/schedules.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { storeLinkedReport } from '../../lib/http/linked-report.ts';
import { acceptRequest } from '../../lib/workflow/accept-request.ts';
import { scratchFolder } from '../support/scratch.ts';

vi.mock('../../lib/aws/logs.ts', () => ({ log: () => {} }));

const context = { awsRequestId: 'id', getRemainingTimeInMillis: () => 900_000 };
const accept = (request: object) => acceptRequest(requestSchema.parse({ urls: ['a.test'], ...request }), {});
const answerWith = (bytes: number) => lambdaHandler(z.object({}), async () => 'a'.repeat(bytes - 2))({}, context);

function schedule(inputBytes: number) {
  const stack = new Stack(new App(), 'Test');
  const envelope = { name: 'a', scheduledTime: '<aws.scheduler.scheduled-time>', request: { urls: [] as string[] } };
  const urls = Array(40).fill('https://a.test/'.padEnd(6200, 'a'));
  const missingBytes = inputBytes - JSON.stringify({ ...envelope, request: { urls } }).length;
  urls[0] += 'a'.repeat(missingBytes);
  const target = new LambdaFunction(stack, 'Target', {
    runtime: Runtime.NODEJS_24_X,
    handler: 'a.b',
    code: Code.fromInline('0'),
  });
  createSchedules(stack, target, { a: { cron: '0 3 * * *', request: { urls } } }, settingsOf({}));
}

function fontsOf(bytes: number) {
  const folder = scratchFolder({ 'large.otf': 'OTTO' });
  truncateSync(path.join(folder, 'large.otf'), bytes);
  settingsOf({ fonts: [folder] });
}

test.for<[string, number, (size: number) => unknown, string]>([
  ['pages at once', 2000, (size) => settingsOf({ maxConcurrency: size }), 'maxConcurrency'],
  ['bytes of fonts', 170_000_000, fontsOf, 'room for 170.0 MB'],
  ['links in a row', 500, (size) => accept({ maxDepth: size }), 'at most 500'],
  ['seconds between pages', 120, (size) => accept({ requestsPerSecond: 1 / size }), 'every 120 s'],
  ["bytes of a schedule's input", 250_000, schedule, 'over 250 kB'],
  ["bytes of a function's answer", 6_000_000, answerWith, '6 MB'],
])('%s: %i and no more', async ([, limit, use, refusal]) => {
  await use(limit);
  await expect(async () => use(limit + 1)).rejects.toThrow(refusal);
});

test('the report that the API serves links to 10,000 pictures and no more', async () => {
  const keys = Array.from({ length: 10_001 }, (_, index) => `${index}.png`);
  const store: any = { list: () => keys, get: async () => Buffer.from('<p>'), put: async () => {} };
  const linked: string[] = [];
  await storeLinkedReport(store, async (key) => String(linked.push(key)));
  expect(linked).toEqual(keys.slice(0, 10_000));
});

test('a function is told to stop 20 s before its 15 minutes are over', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const reasonAfter = (ms: number) =>
    lambdaHandler(z.object({}), async (_, { signal }) => (vi.advanceTimersByTime(ms), signal.reason?.code ?? null));
  expect([await reasonAfter(879_999)({}, context), await reasonAfter(880_000)({}, context)]).toEqual([
    null,
    'out-of-time',
  ]);
});
