import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { runPlan } from '../support/plan.ts';
import { html, serve } from '../support/site.ts';

const ACTING = ['/items/1/delete', '/x?_wpnonce=ab12cd34ef', '/asks', '/rails', '/posts', '/form', '/items/2'];
const PAGES = ['/items/1', '/blog/how-to-delete-a-branch'];

async function crawl(settings: object) {
  const { origin, requests } = await serve({
    ...Object.fromEntries([...ACTING, ...PAGES, '/logout'].map((url) => [url.split('?')[0], html(url)])),
    '/': html(`<a href=/items/1/delete>a</a><a href="/x?_wpnonce=ab12cd34ef">b</a>
      <a href=/asks>bare</a><a href=/asks onclick="return confirm('Sure?')">c</a><a href=/rails data-turbo-confirm=Sure>d</a>
      <a href=/posts data-method=post>e</a><a href=/form onclick="f.submit(); return false">f</a>
      <a href=/items/2 data-method=delete>g</a><a href=/items/1 data-method=delete>h</a><a href=/items/1>show</a>
      <a href=/blog/how-to-delete-a-branch>i</a><a href=/logout>j</a>`),
  });
  const report = await orchestrate({ urls: [origin], crawl: true, selectors: ['a'], ...settings });
  const asked = requests.map(({ url }) => url).filter((url) => !/^\/($|robots|favicon)/.test(url));
  return { origin, report, asked: asked.sort() };
}

test.each([{}, { static: true }])('a crawl with %o leaves out links that act, and says so', async (settings) => {
  const { origin, report, asked } = await crawl(settings);
  expect(asked).toEqual(PAGES.toSorted());
  expect(report.complete).toBe(true);
  expect(report.warnings.find(({ code }) => code === 'acting-link')?.message).toContain(
    `7 links, such as ${origin}/items/1/delete. Pass --follow-actions`,
  );
});

test('followActions follows them, and still stays logged in', async () => {
  expect((await crawl({ followActions: true })).asked).toEqual([...ACTING, ...PAGES].sort());
});

test('a bare link is not followed if a later, slower page of its depth says that it acts', async () => {
  const at = (...paths: string[]) => paths.map((path) => `https://a.test${path}`);
  const site = {
    '/': { links: at('/a', '/b') },
    '/a': { links: at('/x', '/y') },
    '/b': { links: at('/x'), actingLinks: at('/x') },
  };
  const { paths } = await runPlan({ urls: at('/'), crawl: true, ignoreRobots: true }, ({ url }) =>
    sleep(url.endsWith('/b') ? 50 : 0, site[new URL(url).pathname]),
  );
  expect(paths).toEqual(['/', '/a', '/b', '/y']);
});
