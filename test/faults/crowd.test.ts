import { expect, test } from 'vitest';
import { createClient } from '../../lib/http/client.ts';
import { serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

test('50 clients at once each get their own count, and each page is loaded once', async () => {
  const countIn = (url: string) => Number(url.split('=')[1]);
  const site = await serve({ '/': ({ url }) => html('<p>'.repeat(countIn(url!))) });
  const api = await serveApi([site.origin], { concurrency: 4 });
  // Ten of them repeat another's request under its key, as after a lost answer.
  const counts = Array.from({ length: 50 }, (_, index) => (index % 40) + 1);

  const reports = await Promise.all(
    counts.map((count) =>
      createClient({ url: api.url }).audit(
        { urls: [`${site.origin}/?count=${count}`], selectors: ['p'], screenshots: false },
        { idempotencyKey: `client-${count}` },
      ),
    ),
  );

  expect(reports.map(({ complete, selectors }) => complete && selectors[0].count)).toEqual(counts);
  const loaded = site.requests.map(({ url }) => countIn(url)).filter(Boolean);
  expect(loaded.sort((a, b) => a - b)).toEqual(counts.slice(0, 40));
  const { audits } = await api.client.list({ limit: 100 });
  expect(audits.map(({ status }) => status)).toEqual(Array(40).fill('done'));
});
