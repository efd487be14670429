// Runs the audit-page bundle under Lambda's real runtime client, cold and warm. That client compiles for minutes, so it
// is no dependency. Usage: node test/aws/runtime-client.js FOLDER, after `npm install aws-lambda-ric@4` in that folder.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { listen, startCloud } from '../support/aws/cloud.ts';
import { environmentOf, NODE_FLAGS } from '../support/aws/lambda.ts';

const WARM_COUNT = 200;
const CLIENT = path.resolve(process.argv[2] ?? '.', 'node_modules/aws-lambda-ric/index.mjs');

const site = await listen(({ url }, response) => {
  if (url !== '/hang') response.writeHead(200, { 'content-type': 'text/html' }).end('<p class=btn>a<p class=btn>b');
});
const cloud = await startCloud(() => ({ allowedHosts: [new URL(site.url).host] }));

const calls = new EventEmitter();
let nextCall = once(calls, 'next');
const runtimeApi = await listen(async (request, response) => {
  if (request.url.endsWith('/next')) return void calls.emit('next', response);
  calls.emit('answer', await json(request));
  response.writeHead(202).end();
});

async function invoke(event, remainingMs = 900_000) {
  const [response] = await nextCall;
  nextCall = once(calls, 'next');
  const headers = {
    'Content-Type': 'application/json',
    'Lambda-Runtime-Aws-Request-Id': randomUUID(),
    'Lambda-Runtime-Deadline-Ms': Date.now() + remainingMs,
    'Lambda-Runtime-Invoked-Function-Arn': spec.arn,
  };
  response.writeHead(200, headers).end(JSON.stringify(event));
  return (await once(calls, 'answer'))[0];
}

async function timedPage(number) {
  const startMs = performance.now();
  const result = await invoke({ url: `${site.url}/${number}`, selectors: ['.btn'] });
  assert.deepEqual([result.counts, result.screenshotUrls?.length], [{ '.btn': 2 }, 1], JSON.stringify(result));
  return performance.now() - startMs;
}

const spec = cloud.template.functions['audit-page'];
const tempFolder = mkdtempSync(path.join(cloud.scratch, 'tmp-'));
const tempMegabytes = () => parseInt(execFileSync('du', ['-sm', tempFolder], { encoding: 'utf8' }));
const client = spawn(process.execPath, [...NODE_FLAGS, CLIENT], {
  cwd: spec.folder,
  stdio: ['ignore', 'ignore', 'inherit'],
  env: {
    ...environmentOf(spec, cloud.endpoints),
    TMPDIR: tempFolder,
    _HANDLER: 'audit-page.handler',
    AWS_LAMBDA_FUNCTION_VERSION: '$LATEST',
    AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(spec.memoryMb),
    AWS_LAMBDA_LOG_GROUP_NAME: 'group',
    AWS_LAMBDA_LOG_STREAM_NAME: 'stream',
    AWS_LAMBDA_RUNTIME_API: new URL(runtimeApi.url).host,
  },
});
const ended = once(client, 'exit').then(([status, signal]) =>
  assert.fail(`The runtime client ended with ${status ?? signal}.`),
);

async function check() {
  console.log(
    `cold, with start-up and unpacking: ${(await timedPage(0)).toFixed(0)} ms, temp folder ${tempMegabytes()} MB`,
  );
  const times = [];
  for (let number = 1; number <= WARM_COUNT; number++) {
    times.push(await timedPage(number));
    if (number % 10 === 0) process.stderr.write(`${number} of ${WARM_COUNT}\r`);
  }
  const median = times.sort((a, b) => a - b)[WARM_COUNT / 2];
  console.log(`warm, median of ${WARM_COUNT}: ${median.toFixed(0)} ms, temp folder ${tempMegabytes()} MB`);
  assert.equal((await invoke({ url: `${site.url}/hang` }, 22_000)).error.code, 'out-of-time');
  assert.equal((await invoke({ url: site.url, selectors: ['a['] })).errorType, 'invalid-selector');
  console.log('A page that hangs stops before the deadline, and an error has its code as its type.');
}

try {
  await Promise.race([check(), ended]);
} finally {
  client.kill('SIGKILL');
  for (const server of [site, runtimeApi]) server.close();
  await cloud.close();
}
