import { expect, test } from 'vitest';
import { createApp } from '../../lib/http/app.ts';
import { createClient } from '../../lib/http/client.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { scratchFolder } from '../support/scratch.ts';
import { gate, serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

test('a start whose answer was lost is sent again, and makes one audit', async () => {
  const site = await serve({ '/': html('<p>') });
  const api = await serveApi([site.origin]);
  let callCount = 0;
  const client = createClient({
    url: `${api.url}/`,
    async fetch(url, init) {
      const response = await fetch(url, init);
      return ++callCount === 1 ? new Response('', { status: 504 }) : response;
    },
  });
  const statuses: string[] = [];
  const report = await client.audit(
    { urls: [site.origin], selectors: ['p'] },
    { onProgress: ({ status }) => statuses.push(status) },
  );
  expect([report.selectors[0].count, statuses.at(-1)]).toEqual([1, 'done']);
  expect((await client.list()).audits).toHaveLength(1);
});

test('aborting cancels the audit, and a refusal keeps its code', async () => {
  const held = gate();
  const site = await serve({ '/': held.route });
  const { client } = await serveApi([site.origin]);
  const stop = new AbortController();
  const context = client.audit({ urls: [site.origin], selectors: ['p'] }, { signal: stop.signal });
  await held.reached();
  stop.abort();
  await expect(context).rejects.toMatchObject({ name: 'AbortError' });
  expect((await client.list()).audits[0].status).toBe('cancelled');
  await expect(client.get('../health')).rejects.toMatchObject({ name: 'CheckCssError', code: 'not-found' });
});

test("a back end's link is followed without the service's credentials", async () => {
  const bucket = await serve({ '/report.json': '{"complete":true}' });
  const id = '000000000-000000000000';
  const store = folderStore(scratchFolder({ 'report.json': '' }));
  const backend: any = {
    get: async () => ({ id }),
    runStore: () => store,
    linkTo: async (_, key) => `${bucket.origin}/${key}`,
  };
  const app = createApp({ backend, access: { by: 'platform' }, logError() {} });
  const client = createClient({
    url: 'http://api.test',
    token: 'hush',
    fetch: async (url, init) => app.request(url, init),
  });
  expect(await client.report(id)).toEqual({ complete: true });
  expect(bucket.requests[0].headers).not.toHaveProperty('authorization');
});

test("waiting outlasts a gateway's 500 and a 503, pauses as it is told, and gives up on the service's own 500", async () => {
  const problem = (status: number) =>
    Response.json(
      { type: '', title: '', status, detail: 'No.', code: 'internal' },
      { status, headers: { 'content-type': 'application/problem+json' } },
    );
  const answers = [
    Response.json({ message: 'Internal Server Error' }, { status: 500 }),
    problem(503),
    Response.json({ status: 'running' }, { headers: { 'retry-after': '0.01' } }),
    Response.json({ status: 'done' }),
    problem(500),
  ];
  const preferences: unknown[] = [];
  const client = createClient({
    url: 'http://api.test',
    fetch: async (_url, { headers }) => (preferences.push(new Headers(headers).get('prefer')), answers.shift()!),
  });
  expect(await client.wait('id')).toEqual({ status: 'done' });
  expect(preferences).toEqual(['wait=20', 'wait=20', 'wait=20', null]);
  await expect(client.get('id')).rejects.toMatchObject({ code: 'internal' });
});
