import { expect, test } from 'vitest';
import { audit } from '../lib/index.ts';
import { html, serve } from './support/site.ts';

async function collect<Item>(items: AsyncIterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

test('gives the report, and events that several subscribers filter and map', async () => {
  const { origin } = await serve({ '/a': html('<p><p>'), '/b': html('<p>') });
  const run = audit({ urls: [`${origin}/a`, `${origin}/b`], selectors: ['p'], concurrency: 1 });
  const [counts, types, report] = await Promise.all([
    collect(run.events.filter((event) => event.type === 'page').map(({ result }) => result.counts.p)),
    collect(run.events.map(({ type }) => type)),
    run,
  ]);
  expect([counts, types, report.selectors[0].count]).toEqual([
    [2, 1],
    ['planned', 'planned', 'page', 'page', 'finished'],
    3,
  ]);
});

test('a signal stops it, with a report of the pages so far', async () => {
  const controller = new AbortController();
  const { origin } = await serve({ '/a': html('<p>'), '/b': () => controller.abort(), '/c': html('<p>') });
  const urls = ['/a', '/b', '/c'].map((path) => origin + path);
  const report = await audit({ urls, selectors: ['p'], concurrency: 1 }, { signal: controller.signal });
  expect([report.complete, report.pages.map(({ status, error }) => error?.code ?? status)]).toEqual([
    false,
    ['ok', 'cancelled', 'cancelled'],
  ]);
});

test('a bad request ends the events and rejects', async () => {
  const run = audit({ urls: ['http://127.0.0.1/'], selecters: ['p'] } as never);
  expect(await collect(run.events)).toEqual([]);
  await expect(run).rejects.toThrow(/selecters.*"selectors"/);
});
