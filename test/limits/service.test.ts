// How long the service waits and how much it answers with, at each limit and one past it.
import net from 'node:net';
import { once } from 'node:events';
import { afterEach, expect, test, vi } from 'vitest';
import { createApp } from '../../lib/http/app.ts';
import { openGuardedSocket } from '../../lib/network/guarded-socket.ts';
import { deliver } from '../../lib/schedule/webhook.ts';
import { serve } from '../support/site.ts';

const id = '0mvfq3k2a-5f0c1e9b7d24';

afterEach(() => void vi.useRealTimers().restoreAllMocks());

const startOn = async (backend: any, waitSeconds: number) =>
  createApp({ backend, access: { by: 'platform' }, logError: () => {} }).request('/audits', {
    method: 'POST',
    headers: { 'content-type': 'application/json', prefer: `wait=${waitSeconds}` },
    body: '{ "urls": ["a.test"] }',
  });

/** Whether the work has ended a moment before this time, and at it. */
async function endsAt(ms: number, work: Promise<unknown>) {
  const ended = vi.fn();
  void work.then(ended, ended);
  await vi.advanceTimersByTimeAsync(ms - 1);
  const before = ended.mock.calls.length > 0;
  await vi.advanceTimersByTimeAsync(1);
  return [before, ended.mock.calls.length > 0];
}

test.for([300, 301])('a caller who would wait %i s waits 300', async (seconds) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const watching = Promise.withResolvers<void>();
  async function* watch(_id, { signal }) {
    watching.resolve();
    await once(signal, 'abort');
    yield* [];
  }
  const answer = startOn({ start: async () => ({ id, status: 'running' }), watch }, seconds);
  await watching.promise;
  expect(await endsAt(300_000, answer)).toEqual([false, true]);
  expect((await answer).status).toBe(202);
});

test('a report of 3 MB comes inside the answer, and a larger one does not', async () => {
  const reportAt = async (bytes: number) => {
    const start = async () => ({ id, status: 'done', complete: true });
    const runStore = () => ({ get: async () => Buffer.from('{}'.padEnd(bytes)) });
    return (await (await startOn({ start, runStore }, 1)).json()).report;
  };
  expect([await reportAt(3_000_000), await reportAt(3_000_001)]).toEqual([{}, undefined]);
});

test('the guard tries to connect for 30 s', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  // A socket that was never told to connect stands for a host that does not answer.
  vi.spyOn(net, 'connect').mockReturnValue(new net.Socket());
  const destination = { host: '127.0.0.1', port: 1 };
  const opening = openGuardedSocket(destination, { allowedHosts: [destination] }, new AbortController().signal);
  expect(await endsAt(30_000, opening)).toEqual([false, true]);
  await expect(opening).rejects.toMatchObject({ code: 'connection-lost' });
});

test("a webhook's answer may have 1 MB, and a larger one is tried again", async () => {
  const deliveryAt = async (bytes: number) => {
    const { origin } = await serve({ '/': 'a'.repeat(bytes) });
    return deliver({ url: origin, secret: 's' }, { audit: { id } } as any, { retryDelaysMs: [0] } as any);
  };
  expect([await deliveryAt(2 ** 20), await deliveryAt(2 ** 20 + 1)]).toMatchObject([
    { status: 'delivered', attempts: 1 },
    { status: 'failed', attempts: 2 },
  ]);
});
