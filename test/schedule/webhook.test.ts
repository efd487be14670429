import { createHmac } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { parseAllowedHost } from '../../lib/network/address-rules.ts';
import { startGuard } from '../../lib/network/guard.ts';
import { deliver, signatureHeaders } from '../../lib/schedule/webhook.ts';
import { serve } from '../support/site.ts';

test('a whsec_ secret is read as base64, as Standard Webhooks libraries do', () => {
  const signature = createHmac('sha256', 'sixteen-byte-key').update('id.1893456000.{}').digest('base64');
  for (const secret of ['sixteen-byte-key', `whsec_${btoa('sixteen-byte-key')}`]) {
    expect(signatureHeaders(secret, 'id', '{}', new Date('2030-01-01'))).toEqual({
      'webhook-id': 'id',
      'webhook-timestamp': '1893456000',
      'webhook-signature': `v1,${signature}`,
    });
  }
});

test('a delivery is tried again, follows no redirect, and is held to the guard', async () => {
  const other = await serve({});
  const statuses = [500, 429, 204];
  const receiver = await serve({
    '/flaky': () => ({ status: statuses.shift() }),
    '/gone': { status: 410 },
    '/hop': { status: 307, headers: { location: '/flaky' } },
    '/hush': (request) => void request.socket.destroy(),
  });
  const guard = await startGuard({ allowedHosts: [parseAllowedHost(new URL(receiver.origin).host)] });
  onTestFinished(() => guard.close());
  const send = (url: string) =>
    deliver({ url, secret: 's' }, { audit: { id: 'id' } } as any, { guard, retryDelaysMs: [0, 0, 0] });

  expect(await send(`${receiver.origin}/flaky`)).toEqual({ status: 'delivered', attempts: 3 });
  expect(await send(`${receiver.origin}/gone`)).toMatchObject({ status: 'failed', attempts: 1 });
  expect(await send(`${receiver.origin}/hop`)).toEqual({
    status: 'failed',
    attempts: 4,
    error: 'The receiver answered 307.',
  });
  expect((await send(`${receiver.origin}/hush`)).error).toBe('The receiver gave no answer (connection-lost).');
  expect(await send(other.origin)).toMatchObject({ attempts: 1, error: expect.stringContaining('--allow-host') });
  expect(other.requests).toEqual([]);
});
