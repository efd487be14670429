// Lambda's part: each function's asset in processes of its own, with only the environment that Lambda would give it.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { REGION, type Template } from './template.ts';

const MAX_PAYLOAD_BYTES = 6 * 2 ** 20;
export const NODE_FLAGS = ['--no-experimental-require-module', '--no-experimental-detect-module'];

export const namedError = (name: string, message: string) => Object.assign(new Error(message), { name });

function checkPayload(payload: unknown) {
  const bytes = Buffer.byteLength(JSON.stringify(payload));
  if (bytes > MAX_PAYLOAD_BYTES) throw namedError('Function.ResponseSizeTooLarge', `A payload has ${bytes} bytes.`);
}

/** The access key is the function's name, so that the stand-ins know whose role is calling. */
export function environmentOf(
  { name, folder, layerFolder, environment }: Template['functions'][string],
  endpoints: object,
) {
  return {
    PATH: '/usr/bin:/bin',
    LAMBDA_TASK_ROOT: folder,
    AWS_LAMBDA_FUNCTION_NAME: name,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: name,
    AWS_SECRET_ACCESS_KEY: 'secret-of-the-role',
    AWS_EC2_METADATA_DISABLED: 'true',
    ...endpoints,
    ...Object.fromEntries(
      Object.entries(environment).map(([key, value]) => [key, value === '/opt' ? layerFolder : value]),
    ),
  };
}

export interface Sandbox {
  name: string;
  tempFolder: string;
  isBusy: boolean;
  child?: ChildProcess;
}

export function createLambda(template: Template, scratch: string, endpoints: object) {
  const sandboxes: Sandbox[] = [];
  const logs: string[] = [];
  const usage: Record<string, { peakMb: number; longestSeconds: number; count: number }> = {};

  function start(sandbox: Sandbox) {
    const spec = template.functions[sandbox.name];
    const child = fork(new URL('runtime.js', import.meta.url), [spec.name], {
      cwd: spec.folder,
      execArgv: [...NODE_FLAGS, `--max-old-space-size=${Math.floor(spec.memoryMb * 0.9)}`],
      env: { ...environmentOf(spec, endpoints), TMPDIR: sandbox.tempFolder },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    for (const input of [child.stdout!, child.stderr!])
      createInterface({ input }).on('line', (line) => logs.push(line));
    return child.once('exit', () => (sandbox.child = undefined));
  }

  /** Throws as Step Functions would hear of it. A sandbox whose process died keeps its temp folder. */
  async function invoke(
    name: string,
    event: unknown,
    { remainingMs = template.functions[name].seconds * 1000, requestId = String(randomUUID()) } = {},
  ) {
    checkPayload(event);
    let sandbox = sandboxes.find((known) => known.name === name && !known.isBusy);
    if (!sandbox)
      sandboxes.push((sandbox = { name, isBusy: false, tempFolder: mkdtempSync(path.join(scratch, 'tmp-')) }));
    sandbox.isBusy = true;
    const child = (sandbox.child ??= start(sandbox));
    const [startMs, over] = [performance.now(), new AbortController()];
    child.send({ event, requestId, remainingMs });
    const [outcome] = await Promise.race(['message', 'exit'].map((type) => once(child, type, over)));
    over.abort();
    sandbox.isBusy = false;
    if (!(outcome instanceof Object))
      throw namedError('Runtime.ExitError', 'Runtime exited with error: signal: killed');
    const used = (usage[name] ??= { peakMb: 0, longestSeconds: 0, count: 0 });
    used.count++;
    used.peakMb = Math.max(used.peakMb, outcome.peakMb);
    used.longestSeconds = Math.max(used.longestSeconds, (performance.now() - startMs) / 1000);
    if (outcome.error) throw namedError(outcome.error.errorType, JSON.stringify(outcome.error));
    checkPayload(outcome.answer);
    return outcome.answer;
  }

  async function close() {
    const children = sandboxes.flatMap(({ child }) => child ?? []);
    await Promise.all(children.map((child) => (child.disconnect(), once(child, 'exit'))));
  }

  return { invoke, sandboxes, logs, usage, close };
}
