import { expect, test } from 'vitest';
import { judge, outcomeOf } from '../support/judged.ts';
import { html } from '../support/site.ts';

/** The script is read only to judge a selector without a match, and its chunk is then asked for in vain. */
const routes = {
  '/without': html('<script src=/app.js></script>'),
  '/with': { body: html('<p class=here>'), delayMs: 100 },
  '/app.js': `onclick = () => import('/chunk.js').then(() => document.body.classList.add('later'))`,
  '/chunk.js': { status: 500 },
};
const asksForChunk = ({ requests }) => requests.some(({ url }) => url === '/chunk.js');
const noticesOf = ({ report }) => report.pages.flatMap(({ warnings, gaps }) => [...warnings, ...gaps]);

test('a page reads no scripts for a selector that an earlier page has matched', async () => {
  const run = await judge(routes, { paths: ['/with', '/without'], selectors: ['.here'], concurrency: 1 });
  expect([run.report.selectors.map(outcomeOf), asksForChunk(run)]).toEqual([[1], false]);
});

test('the report is the same whether or not a page came to read its scripts', async () => {
  const run = await judge(routes, { paths: ['/without', '/with'], selectors: ['.here'], concurrency: 1 });
  expect([asksForChunk(run), noticesOf(run), run.report.complete]).toEqual([true, [], true]);
});

test.for([1, 2])('a selector that matches nowhere is judged on every page, %i at once', async (concurrency) => {
  const selectors = ['.here', '.later', '.nowhere'];
  const run = await judge(routes, { paths: ['/with', '/without'], selectors, concurrency });
  expect(run.report.selectors.map(outcomeOf)).toEqual([1, 'script', 'unused']);
  const message = `The script ${run.origin}/chunk.js could not be read. The server answered 500.`;
  expect([noticesOf(run), run.report.complete]).toEqual([[{ code: 'resource-failed', message }], false]);
});

test.for([
  ['/with', '/without'],
  ['/without', '/with'],
])('beside a selector that needs no scripts, the order of the pages changes no notice (%#)', async (paths) => {
  const run = await judge(routes, { paths, selectors: ['.here', 'body:active'], concurrency: 1 });
  const message = `The script ${run.origin}/chunk.js could not be read. The server answered 500.`;
  expect([run.report.selectors.map(outcomeOf), noticesOf(run)]).toEqual([
    [1, 'state'],
    [{ code: 'resource-failed', message }],
  ]);
});

test('a page does not wait for one that waits for it', async () => {
  let answerSlow = () => {};
  const blocked = {
    ...routes,
    '/with': (_, response) => {
      answerSlow = () => response.writeHead(200, { 'content-type': 'text/html' }).end(html('<p class=here>'));
    },
    '/chunk.js': () => (answerSlow(), ''),
  };
  const run = await judge(blocked, { paths: ['/with', '/without'], selectors: ['.here'], concurrency: 2 });
  expect(run.report.selectors.map(outcomeOf)).toEqual([1]);
});
