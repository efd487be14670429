import { describe, expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { add, auditSite, codesOf, lacksFirefox } from '../support/browsers.ts';
import { html, serve } from '../support/site.ts';

const script = (code: string) =>
  html(`<script type=module>const show = (answer) => answer.ok && ${add('k')}; ${code}</script>`);
const hangs = () => {};
const failsOnce = (failure = {}) => {
  let tries = 0;
  return () => (tries++ === 0 ? { status: 503, ...failure } : '');
};

describe.for(['chrome', 'firefox'] as const)('in %s', (browser) => {
  const it = test.skipIf(browser === 'firefox' && lacksFirefox);

  async function outcomes(pages: Record<string, string>, files, request = {}) {
    const { report } = await auditSite(
      { ...pages, ...files },
      { selectors: ['.k'], browsers: [browser], retries: 1, ...request },
      Object.keys(pages),
    );
    return report.pages.map(({ counts, gaps }) => [counts['.k'], ...codesOf(gaps)]);
  }

  it('a page whose own data fails is tried again, and is then a gap', async () => {
    const pages = {
      '/once': script(`fetch('/api/once').then(show)`),
      '/500': script(`show(await fetch('/api/500'))`),
      '/429': script(`const request = new XMLHttpRequest(); request.open('GET', '/api/429'); request.send()`),
      '/query': script(`for (const body of ['bad', 'other']) show(await fetch('/graphql', { method: 'POST', body }))`),
    };
    const files = {
      '/api/once': failsOnce({ status: 500 }),
      '/api/500': { status: 500, headers: { 'cache-control': 'no-store' }, body: 'x' },
      '/api/429': { status: 429 },
      '/graphql': ({ headers }) => ({ status: headers['content-length'] === '3' ? 502 : 200 }),
    };
    const gap = 'resource-interrupted';
    expect(await outcomes(pages, files)).toEqual([[1], [0, gap], [0, gap], [1, gap]]);
  });

  it('a failure that the page does not depend on is no gap', async () => {
    const other = await serve({ '/': { status: 503, headers: { 'access-control-allow-origin': '*' } } });
    const pages = {
      '/other-site': script(`fetch('${other.origin.replace('127.0.0.1', 'localhost')}').then(show)`),
      '/beacons': script(`navigator.sendBeacon('/down'); fetch('/collect', { method: 'POST' }).catch(() => {})`),
      '/ignored': script(`fetch('/down')`),
      '/stream': script(`new EventSource('/down')`),
      '/not-found': script(`fetch('/api/none').then(show)`),
      '/retried': script(`await fetch('/api/once?_=' + Date.now()); show(await fetch('/api/once?_=' + Date.now()))`),
    };
    const files = { '/down': { status: 503 }, '/collect': { status: 503 }, '/api/once': failsOnce() };
    expect(await outcomes(pages, files, { retries: 0 })).toEqual([[0], [0], [0], [0], [0], [1]]);
  });

  it('a page that is cut off while its data is on the way is a gap, and one with a long poll is not', async () => {
    let pollCount = 0;
    const pages = {
      '/data': script(`fetch('/api/items').then(show)`),
      '/half': script(`await (await fetch('/api/half')).json()`),
      '/named': script(`fetch('/chat/poll?since=1').then(show)`),
      '/again': script(`for (;;) show(await fetch('/api/news'))`),
    };
    const files = {
      '/api/items': hangs,
      '/api/half': (_, response) =>
        void response.writeHead(200, { 'cache-control': 'no-store', 'content-type': 'application/json' }).write('['),
      '/chat/poll': hangs,
      '/api/news': () => (pollCount++ === 0 ? '' : undefined),
    };
    const gap = 'resource-interrupted';
    expect(await outcomes(pages, files, { retries: 0, timeoutSeconds: 12, concurrency: 4 })).toEqual([
      [0, gap],
      [0, gap],
      [0],
      [1],
    ]);
  });
});

test("the next try waits for the data's Retry-After, and the gap keeps the query to itself", async () => {
  const { origin } = await serve({
    '/': script(`fetch('/api?key=abc').then(show)`),
    '/api': { status: 429, headers: { 'retry-after': '2' } },
  });
  const delaysMs: number[] = [];
  const onEvent = (event) => {
    if (event.type === 'retry') delaysMs.push(event.delayMs);
  };
  const report = await orchestrate({ urls: [origin], selectors: ['.k'], retries: 1 }, { onEvent });
  expect([delaysMs, report.complete, report.pages[0].gaps.map(({ message }) => message)]).toEqual([
    [2000],
    false,
    [`The page's data from ${origin}/api did not load. The server answered 429 Too Many Requests.`],
  ]);
});
