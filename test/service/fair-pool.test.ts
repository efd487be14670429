import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { fairPool } from '../../lib/service/fair-pool.ts';

test('owners take turns, and no more tasks run than there are slots', async () => {
  const inPool = fairPool(2);
  let [order, running, most] = ['', 0, 0];
  const task = (owner: string) =>
    inPool(owner, async () => {
      order += owner;
      most = Math.max(most, ++running);
      await tick();
      running--;
    });
  await Promise.all('aaaaaaaabbcc'.split('').map(task));
  expect([order, most]).toEqual(['aabcabcaaaaa', 2]);
});

test('a failed or abandoned task gives its slot back', async () => {
  const inPool = fairPool(1);
  const stop = new AbortController();
  const tasks = [
    inPool('a', () => tick().then(() => Promise.reject(new Error('failed')))),
    inPool('b', async () => 'ran', stop.signal),
    inPool('b', async () => 'ran'),
  ];
  stop.abort(new Error('abandoned'));
  expect(await Promise.all(tasks.map((task) => task.catch(({ message }) => message)))).toEqual([
    'failed',
    'abandoned',
    'ran',
  ]);
});
