import { expect, test } from 'vitest';
import { workerPool } from '../../lib/threads/worker-pool.ts';

/** Answers with its thread's id, once the task's flag is set. */
const CODE = `const { parentPort, threadId } = require('node:worker_threads');
  parentPort.on('message', (flag) => (Atomics.wait(flag, 0, 0), parentPort.postMessage(threadId)));`;
const flagOf = (value: number) => new Int32Array(new SharedArrayBuffer(4)).fill(value);

test('tasks share one warm worker while it keeps up', async () => {
  const run = workerPool(CODE, { maxWorkers: 2, patienceMs: 100_000 });
  const threadIds = await Promise.all([1, 1, 1, 1].map((value) => run(flagOf(value))));
  expect(new Set(threadIds).size).toBe(1);
});

test('a task that never ends does not hold up the others', async () => {
  const run = workerPool(CODE, { maxWorkers: 2, patienceMs: 10 });
  const held = flagOf(0);
  const slow = run(held);
  const others = await Promise.all([1, 1, 1].map((value) => run(flagOf(value))));
  Atomics.store(held, 0, 1);
  Atomics.notify(held, 0);
  expect([new Set(others).size, others.includes(await slow)]).toEqual([1, false]);
});
