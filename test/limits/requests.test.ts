// What a request or a call to the service may hold, at each limit and one past it.
import { expect, test } from 'vitest';
import { networkRequestSchema } from '../../lib/contracts/request/network-request.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { webhookSchema } from '../../lib/contracts/schedule.ts';
import { gate, serveApi, until } from '../support/service.ts';
import { serve } from '../support/site.ts';

const many = (count: number, make: (index: number) => unknown) => Array.from({ length: count }, (_, at) => make(at));
const names = (count: number) => many(count, (index) => `n${index}`);
const clicks = (count: number) => many(count, () => ({ click: 'a' }));

test.for<[string, number, (size: number) => object]>([
  ['selectors', 1000, (size) => ({ selectors: names(size) })],
  ['viewports', 10, (size) => ({ viewports: many(size, (index) => `${100 + index}x100`) })],
  ['steps', 100, (size) => ({ steps: clicks(size) })],
  ['login steps', 100, (size) => ({ login: { url: 'https://a.test/', steps: clicks(size) } })],
  ['stylesheets', 100, (size) => ({ css: names(size) })],
  ['safelist patterns', 10_000, (size) => ({ safelist: names(size) })],
  ['characters of a safelist pattern', 1000, (size) => ({ safelist: ['a'.repeat(size)] })],
  ['pages', 1_000_000, (size) => ({ maxPages: size })],
  ['lists', 100, (size) => ({ urlLists: names(size) })],
  ['sitemaps', 100, (size) => ({ sitemaps: names(size) })],
  ['patterns to include', 1000, (size) => ({ include: names(size) })],
  ['patterns to exclude', 1000, (size) => ({ exclude: names(size) })],
  ['characters of a pattern', 1000, (size) => ({ include: ['a'.repeat(size)] })],
  ['characters of a header', 16_384, (size) => ({ headers: { a: 'a'.repeat(size) } })],
])('%s: %i and no more', ([, limit, request]) => {
  expect([limit, limit + 1].map((size) => requestSchema.safeParse(request(size)).success)).toEqual([true, false]);
});

test.for<[string, number, (size: number) => string]>([
  ['repeats', 2, (size) => `/${'a+'.repeat(size)}/`],
  ['groups', 6, (size) => `/${'(a)'.repeat(size)}/`],
])('%s in a safelist pattern for a service: %i and no more', ([, limit, pattern]) => {
  const passes = (size) => networkRequestSchema.safeParse({ urls: ['a.test'], safelist: [pattern(size)] }).success;
  expect([limit, limit + 1].map(passes)).toEqual([true, false]);
});

test("a token and a webhook's secret have at least 16 characters", async () => {
  const passes = (size) => webhookSchema.safeParse({ url: 'a.test', secret: 'a'.repeat(size) }).success;
  expect([16, 15].map(passes)).toEqual([true, false]);
  await expect(serveApi([], { token: 'a'.repeat(15) })).rejects.toThrow('too short');
  const api = await serveApi([], { token: 'a'.repeat(16) });
  expect((await api.client.list()).audits).toEqual([]);
});

test("a call's body, values, key and page size", async () => {
  const api = await serveApi([]);
  const statusesAt = async (limit: number, call: (size: number) => Promise<Response>) => [
    (await call(limit)).status,
    (await call(limit + 1)).status,
  ];
  // A body that is read to its end is then refused for naming no page.
  expect(await statusesAt(5_000_000, (size) => api.post('{}'.padEnd(size)))).toEqual([400, 413]);
  expect(await statusesAt(150_000, (size) => api.post(Array(size - 1).fill(0)))).toEqual([400, 413]);
  expect(await statusesAt(100, (size) => fetch(`${api.url}/audits?limit=${size}`))).toEqual([200, 400]);
  const request = { urls: [(await serve({})).origin] };
  expect(await statusesAt(255, (size) => api.post(request, { 'idempotency-key': 'k'.repeat(size) }))).toEqual([
    202, 400,
  ]);
});

test('eight audits run at once, and the ninth waits', async () => {
  const { origin } = await serve({ '/': gate().route });
  const { client } = await serveApi([origin], { concurrency: 1 });
  for (let count = 0; count < 9; count++) await client.start({ urls: [origin], selectors: ['p'] });
  const statuses = async () => (await client.list()).audits.map(({ status }) => status).sort();
  await until(async () => (await statuses())[1] === 'running');
  expect(await statuses()).toEqual(['queued', ...Array(8).fill('running')]);
});
