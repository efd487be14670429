import { expect, test } from 'vitest';
import { handler } from '../../functions/audit-page.ts';
import { add } from '../support/browsers.ts';
import { html, serve } from '../support/site.ts';

test('gives one page result, as plain data', async () => {
  const { origin } = await serve({ '/': '<title>Home</title><input>' });
  const result = await handler({ url: origin.replace('http://', ''), selectors: ['input'] });
  expect(JSON.parse(JSON.stringify(result))).toMatchObject({
    formatVersion: 1,
    url: `${origin}/`,
    finalUrl: `${origin}/`,
    title: 'Home',
    status: 'ok',
    counts: { input: 1 },
    screenshots: [],
  });
});

test('pages of one run share an HTTP cache, and pages of two runs do not', async () => {
  const { origin, requests } = await serve({
    '/': html('<script src=/app.js></script>'),
    '/app.js': { headers: { 'cache-control': 'max-age=600' }, body: add('k') },
  });
  const fetchesAfter = async (runId?: string) => {
    expect((await handler({ url: `${origin}/?${requests.length}`, selectors: ['.k'], runId })).counts).toEqual({
      '.k': 1,
    });
    return requests.filter(({ url }) => url === '/app.js').length;
  };
  expect([await fetchesAfter('a'), await fetchesAfter('a'), await fetchesAfter('b'), await fetchesAfter()]).toEqual([
    1, 1, 2, 3,
  ]);
});

test('a failed page is a result, and a bad event is an error', async () => {
  const { origin } = await serve({});
  expect(await handler({ url: origin })).toMatchObject({ status: 'failed', error: { code: 'http-error' } });
  await expect(handler({ url: 'javascript:1' })).rejects.toMatchObject({ kind: 'usage' });
  await expect(handler({ url: origin, selectors: ['p[=x]'] })).rejects.toMatchObject({ code: 'invalid-selector' });
});
