import { expect, test } from 'vitest';
import { audit } from '../../../lib/index.ts';
import { judge, outcomeOf } from '../../support/judged.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

/** Only a selector without a match needs the script's chunk, which cannot be read. */
const routes = {
  '/without': html('<script src=/app.js></script>'),
  '/with': html('<p class=here>'),
  '/app.js': `onclick = () => import('/chunk.js').then(() => document.body.classList.add('later'))`,
  '/chunk.js': { status: 500 },
};
const ORDERS = [
  ['/with', '/without'],
  ['/without', '/with'],
];
const noticesOf = ({ report }) => report.pages.flatMap(({ warnings, gaps }) => [...warnings, ...gaps]);

test.for(ORDERS)('a selector that matches somewhere is not held up by scripts elsewhere (%#)', async (paths) => {
  const run = await judge(routes, { paths, selectors: ['.here'], concurrency: 1 });
  expect([run.report.selectors.map(outcomeOf), noticesOf(run), run.report.complete]).toEqual([[1], [], true]);
});

test.for(ORDERS)('a selector that matches nowhere is judged on every page (%#)', async (paths) => {
  const run = await judge(routes, { paths, selectors: ['.here', '.later', 'body:active', '.nowhere', '.later'] });
  expect(run.report.selectors.map(outcomeOf)).toEqual([1, 'script', 'state', 'unused', 'script']);
  const message = `The script ${run.origin}/chunk.js could not be read. The server answered 500.`;
  expect([noticesOf(run), run.report.complete]).toEqual([[{ code: 'resource-failed', message }], false]);
});

/** Answers `first` once, and `later` from then on. */
function changing(first, later) {
  let count = 0;
  return () => (count++ === 0 ? first : later);
}

test('a page that cannot be judged keeps its counts, and leaves the selector unknown', async () => {
  const pages = { '/a': html('<p>'), '/b': changing(html('<p>'), { status: 404 }) };
  const run = await judge(pages, { paths: ['/a', '/b'], selectors: ['p', '.nowhere'] });
  expect(run.report.selectors).toMatchObject([{ count: 2 }, { status: 'unknown', reason: 'not-judged' }]);
  const message = 'The page could not be loaded a second time. The server answered 404 Not Found.';
  expect([noticesOf(run), run.report.complete]).toEqual([[{ code: 'http-error', message }], false]);
});

test('a selector that matches only when a page is judged is not unused, and adds no count', async () => {
  const pages = { '/a': html('<p>'), '/b': changing(html('<p>'), html('<p class=offer>')) };
  const { report } = await judge(pages, { paths: ['/a', '/b'], selectors: ['.offer'] });
  expect(report.selectors).toMatchObject([{ status: 'possible', count: 0 }]);
});

test('a run that is stopped before it has judged calls nothing unused, and a resumed one does', async () => {
  const site = await serve({ '/a': html('<p>'), '/b': html('<i>') });
  const request = { urls: [`${site.origin}/a`, `${site.origin}/b`], selectors: ['.nowhere'], path: scratchFolder() };
  const stop = new AbortController();
  const stopped = audit({ ...request, concurrency: 1 }, { signal: stop.signal });
  for await (const event of stopped.events) if (event.type === 'follow-up') stop.abort();
  expect(await stopped).toMatchObject({ complete: false, selectors: [{ status: 'unknown', reason: 'not-judged' }] });

  const resumed = await audit({ ...request, resume: true });
  expect(resumed).toMatchObject({ complete: true, selectors: [{ status: 'unused' }] });
  const requestCount = site.requests.length;
  expect([await audit({ ...request, resume: true }), site.requests.length]).toEqual([resumed, requestCount]);
});

test("a page's steps are done once, also for a selector that matches nowhere", async () => {
  const page = html(`<button onclick="fetch('/order', { method: 'POST' })">`);
  const pages = { '/a': page, '/b': page, '/order': 'ok' };
  const run = await judge(pages, { paths: ['/a', '/b'], selectors: ['.nowhere'], steps: [{ click: 'button' }] });
  const orders = run.requests.filter(({ url }) => url === '/order');
  expect([run.report.selectors.map(outcomeOf), orders.length]).toEqual([['unused'], 2]);
});
