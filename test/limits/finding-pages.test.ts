// What lists, config files, sitemaps and robots.txt may hold, at each limit and one past it.
import path from 'node:path';
import { expect, test } from 'vitest';
import { readConfigFile } from '../../lib/cli/config/config-file.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { readUserFile } from '../../lib/discover/read-file.ts';
import { createSecretScope } from '../../lib/discover/secret-scope.ts';
import { readUrlList } from '../../lib/discover/url-list.ts';
import { runPlan } from '../support/plan.ts';
import { scratchFolder } from '../support/scratch.ts';
import { type Route, serve } from '../support/site.ts';

const MB = 2 ** 20;
const PAGE = 'https://a.test/';
const URLSET = '<urlset><url><loc>/a</loc></url></urlset>';

const fileWith = (content: string) => path.join(scratchFolder({ file: content }), 'file');
const readConfig = (text: string) => readConfigFile(fileWith(text), requestSchema, {});

/** Plans a site. A gap is thrown, like a refusal. */
async function planWhole(routes: Record<string, Route>, request: (origin: string) => object, visit?) {
  const { gaps } = await runPlan({ retries: 0, ...request((await serve(routes)).origin) }, visit);
  if (gaps.length > 0) throw new Error(gaps.map(({ code, message }) => `${code}: ${message}`).join());
}
const readSitemap = (routes) => planWhole(routes, (origin) => ({ sitemaps: [`${origin}/0`] }));
const crawl = (routes, visit) => planWhole(routes, (origin) => ({ urls: [`${origin}/0`], crawl: true }), visit);
const linksUpTo =
  (last: number) =>
  ({ url, depth }) => ({ links: depth < last ? [new URL(`/${depth + 1}`, url).href] : [] });

/** `/0` leads to `/1` and so on, up to a sitemap. */
const chain = (length: number, leadTo: (next: string) => Route) =>
  Object.fromEntries(
    [...Array(length + 1).keys()].map((at) => [`/${at}`, at < length ? leadTo(`/${at + 1}`) : URLSET]),
  );
const indexOf = (next: string) => `<sitemapindex><sitemap><loc>${next}</loc></sitemap></sitemapindex>`;
/** The depth is looked at between chunks, so it must last for a while. */
const nestedSitemap = (depth: number) => URLSET.replace('</urlset>', `${'<a>'.repeat(depth - 1).padEnd(200_000)}$&`);
const redirectTo = (location: string) => ({ status: 302, headers: { location } });

test.for<[string, number, (size: number) => unknown, string]>([
  ['characters of a named URL', 8192, (size) => runPlan({ urls: [PAGE.padEnd(size, 'a')] }), 'longer than 8192'],
  [
    'characters of a URL in a sitemap',
    8192,
    (size) => readSitemap({ '/0': `${PAGE}\n${PAGE.padEnd(size, 'a')}` }),
    'sitemap-unreadable',
  ],
  ['characters of a line', 200_000, (size) => readUrlList(`${PAGE}\n${'#'.padEnd(size, 'a')}`), 'line 2 is longer'],
  ['open elements of a sitemap', 100, (size) => readSitemap({ '/0': nestedSitemap(size) }), 'nests more than 100'],
  ['indexes above a sitemap', 10, (size) => readSitemap(chain(size, indexOf)), 'more than 10 indexes'],
  ['redirects of a sitemap', 10, (size) => readSitemap(chain(size, redirectTo)), 'more than 10 times'],
  [
    'bytes of robots.txt',
    5 * MB,
    (size) => crawl({ '/robots.txt': '#'.padEnd(size, 'a') }, linksUpTo(1)),
    'robots-unreadable',
  ],
  [
    'bytes of a file, here with a limit of 1 MB',
    MB,
    (size) => readUserFile(fileWith('a'.repeat(size)), { what: 'list', code: 'list-unreadable', maxMegabytes: 1 }),
    'over the limit of 1 MB',
  ],
  ['links in a row', 25, (size) => crawl({}, linksUpTo(size)), 'max-depth'],
])('%s: %i and no more', async ([, limit, read, refusal]) => {
  await read(limit);
  await expect(async () => read(limit + 1)).rejects.toThrow(refusal);
});

test('a config file nests 100 deep and no more', async () => {
  const nested = (depth: number) => readConfig(`{ "urls": ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)} }`);
  await expect(nested(100)).rejects.toThrow('urls[0]');
  await expect(nested(101)).rejects.toThrow('more than 100 levels');
});

test('100 named origins share their secrets, and more keep each to its own', () => {
  const sharersOf = (count: number) => {
    const scope = createSecretScope({});
    for (let index = 0; index < count; index++) scope.name(new URL(`https://n${index}.test`));
    return scope.accessFor('https://n0.test/').origins?.length;
  };
  expect([100, 101].map(sharersOf)).toEqual([100, 1]);
});
