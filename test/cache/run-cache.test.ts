import { expect, test } from 'vitest';
import { handler as auditPage } from '../../functions/audit-page.ts';
import { RunCache } from '../../lib/cache/run-cache.ts';
import { judge, linked } from '../support/judged.ts';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { serve } from '../support/site.ts';

const MEGABYTE = 2 ** 20;
const lazyPage = (title: string) => linked(`<h1>${title}</h1><script>onclick = () => import('/lazy.js')</script>`);
const SITE = { '/': lazyPage('Home'), '/b': lazyPage('B'), '/s.css': '.k { top: 0 }', '/lazy.js': 'export {}' };
const fetchCount = (requests) => requests.filter(({ url }) => url === '/lazy.js').length;

test('a warm audit-page shares a file between the pages of one run, and with no other', async () => {
  const { origin, requests } = await serve(SITE);
  const counts = [];
  for (const runId of ['a', 'a', 'b', 'a', undefined, undefined]) {
    await auditPage({ url: origin, runId });
    counts.push(fetchCount(requests));
  }
  expect(counts).toEqual([1, 1, 2, 2, 3, 4]);
});

test('a run that has ended keeps nothing, even for one with its id', async () => {
  const { origin, requests } = await judge(SITE, { paths: ['/', '/b'] });
  const counts = [fetchCount(requests)];
  for (const runId of ['again', 'again']) {
    await orchestrate({ urls: [origin] }, { runId });
    counts.push(fetchCount(requests));
  }
  expect(counts).toEqual([1, 2, 3]);
});

test('artifacts of all kinds share one limit, and the one used longest ago goes', async () => {
  const cache = new RunCache();
  const [sheet, file] = [{ name: 'sheet' }, { name: 'file', bytesOf: () => 60 * MEGABYTE }];
  for (const key of ['a', 'b', 'c']) cache.put(sheet, key, 60 * MEGABYTE, key);
  cache.find(sheet, 'a');
  await cache.put(file, 'a', 0, Promise.resolve('body'));
  expect(['a', 'b', 'c'].map((key) => cache.find(sheet, key))).toEqual(['a', undefined, 'c']);
});

test('an artifact past the limit is kept, and a failure is not', async () => {
  const [cache, kind, source] = [new RunCache(), { name: 'kind' }, {}];
  cache.put(kind, 'huge', 1000 * MEGABYTE, 'kept');
  const fail = () => Promise.reject(new Error('no'));
  await Promise.allSettled([cache.get(kind, 'key', 0, fail), cache.derive(kind, source, fail)]);
  expect([
    cache.find(kind, 'huge'),
    cache.get(kind, 'key', 0, () => 'anew'),
    cache.derive(kind, source, () => 'anew'),
  ]).toEqual(['kept', 'anew', 'anew']);
});
