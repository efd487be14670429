import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { parseSmile } from '../../lib/codecs/index.ts';
import { FORMATS } from '../../lib/contracts/request/defaults.ts';
import { createApp } from '../../lib/http/app.ts';
import { conforming, expectToFit } from '../support/conformance.ts';
import { gate, serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const page = html('<p class=k>one');

test('the OpenAPI document is valid, and describes every route', async () => {
  const api = await serveApi([]);
  const document = await (await fetch(`${api.url}/openapi.json`)).json();
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });

  const described = Object.entries<object>(document.paths).flatMap(([route, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${route}`),
  );
  const served = createApp({ backend: {} as any, access: { by: 'platform' }, logError() {} })
    .routes.filter((route) => /^\/(audits|health)/.test(route.path))
    .map((route) => `${route.method} ${route.path.replace(/:(\w+)(\{.*\})?/g, '{$1}')}`);
  expect(new Set(described)).toEqual(new Set(served));
  expectToFit('Request', { urls: ['example.com'], viewports: ['375x700', { width: 800, height: 600 }] });
  expect(await conforming(await fetch(`${api.url}/health`))).toEqual({ status: 'ok' });
});

test('an audit is started, followed, read in every format and deleted', async () => {
  const held = gate();
  const site = await serve({ '/a': page, '/b': held.route });
  const api = await serveApi([site.origin]);
  const started = await api.post({ urls: [`${site.origin}/a`, `${site.origin}/b`], selectors: ['.k'], concurrency: 1 });
  expect(started.status).toBe(202);
  const { id } = await conforming(started, 'post');
  const at = (rest: string, init?: RequestInit) => fetch(api.url + started.headers.get('location') + rest, init);

  await held.reached();
  expect(await conforming(await at(''))).toMatchObject({ id, status: 'running', progress: { planned: 2, done: 1 } });
  expect(await conforming(await at('/report'))).toMatchObject({ status: 409, code: 'report-unavailable' });
  const stream = await at('/events');
  held.open();
  const events = [...(await conforming(stream)).matchAll(/^event: (\w+)\ndata: (.*)$/gm)].map(([, type, data]) => {
    expectToFit(type === 'page' ? 'PageEvent' : 'Audit', JSON.parse(data));
    return { type, ...JSON.parse(data) };
  });
  expect(events.filter(({ type }) => type === 'page')).toEqual(
    ['a', 'b'].map((name) => ({ type: 'page', url: `${site.origin}/${name}`, status: 'ok', counts: { '.k': 1 } })),
  );
  expect(events.at(-1)).toMatchObject({ status: 'done', complete: true, progress: { planned: 2, done: 2, failed: 0 } });

  const report = await conforming(await at('/report'));
  expect(report.selectors[0]).toMatchObject({ count: 2, pageCount: 2 });
  expect(await (await at('/report')).text()).toMatch(/^{\n {2}"formatVersion"/);
  expect(await (await at('/report?pretty=false')).text()).toMatch(/^{"formatVersion"/);
  for (const format of FORMATS) {
    const named = await at(`/report?format=${format}`);
    const accepted = await at('/report', {
      headers: { accept: `image/png, ${named.headers.get('content-type')};q=0.5` },
    });
    expect([named.status, accepted.status]).toEqual([200, 200]);
    expect(await conforming(accepted)).toEqual(await conforming(named));
  }
  expect(parseSmile(await (await at('/report?format=smile')).bytes())).toEqual(report);
  expect(await conforming(await at('/report', { headers: { accept: 'image/png' } }))).toMatchObject({ status: 406 });
  expect(await conforming(await at('/report?format=pdf'))).toMatchObject({ errors: [{ field: 'format' }] });
  expect(await conforming(await at('/report', { headers: { accept: 'text/html,*/*;q=0.8' } }))).toMatch(
    /^<!doctype html>/,
  );
  expect(await conforming(await at('/diff'))).toMatchObject({ status: 404 });

  const [screenshot] = report.pages[0].screenshots;
  expect((await conforming(await at('/files'))).files).toContain(screenshot);
  const picture = await at(`/${screenshot}`);
  expect(picture.headers.get('content-type')).toBe('image/png');
  expect((await conforming(picture)).slice(1, 4)).toBe('PNG');

  await conforming(await at('', { method: 'DELETE' }), 'delete');
  expect(await conforming(await at(''))).toMatchObject({ status: 404 });
  expect(['audits', 'runs', 'pending'].flatMap((name) => readdirSync(path.join(api.dataFolder, name)))).toEqual([]);
});

test('a small audit is awaited in one call, and ids and file names stay inside its run', async () => {
  const site = await serve({ '/': page });
  const api = await serveApi([site.origin]);
  const response = await api.post({ urls: [site.origin], selectors: ['.k'] }, { prefer: 'wait=100' });
  const { id, status, report } = await conforming(response, 'post');
  expect([response.status, status, report.selectors[0].count]).toEqual([200, 'done', 1]);

  writeFileSync(path.join(api.dataFolder, 'mine.json'), '{}');
  const outside = ['..%2Fmine', `${id}/..%2F..%2Fmine.json`, `${id}/check-css-run/..%2F..%2F..%2Fmine.json`];
  const odd = ['..%5C..%5Cx', '%00', '', 'pages', 'x'.repeat(300), '%ff'].map((name) => `${id}/check-css-run/${name}`);
  for (const rest of [...outside, ...odd]) expect((await fetch(`${api.url}/audits/${rest}`)).status, rest).toBe(404);
});

test('bad requests get problem details that name each field', async () => {
  const api = await serveApi([]);
  const bad = await api.post({ urls: ['file:///x.html', 3], selector: ['a'], chromePath: '/x', browsers: ['firefox'] });
  const { status, errors } = await conforming(bad, 'post');
  expect(status).toBe(400);
  expect(errors.map(({ field }) => field).sort()).toEqual([
    'browsers[0]',
    'chromePath',
    'selector',
    'urls[0]',
    'urls[1]',
  ]);
  expect(errors.find(({ field }) => field === 'selector').message).toContain('did you mean "selectors"');

  const statusOf = async (...call: Parameters<typeof api.post>) =>
    (await conforming(await api.post(...call), 'post')).status;
  for (const body of ['', '{', 'null', '[]', '{}', '['.repeat(100_000)]) expect(await statusOf(body)).toBe(400);
  expect(await statusOf({ urls: ['x'.repeat(5_000_000)] })).toBe(413);
  expect(await statusOf({ urls: Array(150_000).fill(1) })).toBe(413);
  expect(await statusOf({}, { 'content-type': 'text/plain' })).toBe(415);
  expect(await conforming(await fetch(`${api.url}/audits?limit=0`))).toMatchObject({ errors: [{ field: 'limit' }] });
  expect(await (await fetch(`${api.url}/nothing`)).json()).toMatchObject({ status: 404, code: 'not-found' });
  expect((await api.client.list()).audits).toEqual([]);
});

test('one idempotency key makes one audit, also when the queue is full', async () => {
  const held = gate();
  const site = await serve({ '/': held.route });
  const api = await serveApi([site.origin], { queueSize: 1 });
  const request = { urls: [site.origin], selectors: ['.k'] };
  const key = { 'idempotency-key': '../build 7' };
  const answers = await Promise.all([1, 2, 3].map(async () => (await api.post(request, key)).json()));
  expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
  expect(await conforming(await api.post({ ...request, selectors: ['p'] }, key), 'post')).toMatchObject({
    status: 422,
  });

  const full = await api.post(request);
  expect(await conforming(full, 'post')).toMatchObject({ status: 429, code: 'queue-full' });
  expect(full.headers.get('retry-after')).toBe('30');
  expect((await api.post(request, { ...key, prefer: 'wait=1' })).status).toBe(202);

  await api.client.delete(answers[0].id);
  expect((await (await api.post(request, key)).json()).id).not.toBe(answers[0].id);
});

test('a cancelled audit keeps what it found, and the list is paged from the newest', async () => {
  const held = gate();
  const site = await serve({ '/a': page, '/b': held.route });
  const api = await serveApi([site.origin]);
  const request = { urls: [`${site.origin}/a`, `${site.origin}/b`], selectors: ['.k'], concurrency: 1 };
  const { id } = await api.client.start(request);
  await held.reached();
  const cancelled = await conforming(await fetch(`${api.url}/audits/${id}/cancel`, { method: 'POST' }), 'post');
  expect(cancelled).toMatchObject({ status: 'cancelled', complete: false, progress: { planned: 2, done: 1 } });
  expect(await api.client.report(id)).toMatchObject({ complete: false, selectors: [{ count: 1 }] });
  expect(await api.client.cancel(id)).toEqual(cancelled);

  const later = [(await api.client.start(request)).id, (await api.client.start(request)).id];
  const first = await conforming(await fetch(`${api.url}/audits?limit=2`));
  expect(first.audits.map((audit) => audit.id)).toEqual(later.reverse());
  expect(await api.client.list({ after: first.next })).toEqual({ audits: [cancelled] });
});
