import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { createAdmission } from '../../lib/discover/admission.ts';
import { runPlan } from '../support/plan.ts';
import { serve } from '../support/site.ts';

const linksOf = (site: Record<string, string[]>) => (page) => ({
  links: (site[new URL(page.url).pathname] ?? []).map((link) => new URL(link, page.url).href),
});
const crawl = (site, settings = {}, visit = linksOf(site)) =>
  runPlan({ urls: ['https://a.test/'], crawl: true, ignoreRobots: true, ...settings }, visit);

test('a crawl goes breadth first, on its exact origin, and knows who linked', async () => {
  const { pages, gaps } = await crawl({
    '/': ['/a#top', '/b', '/a', 'http://a.test/x', 'https://www.a.test/x', 'mailto:x@a.test', 'blob:https://a.test/1'],
    '/a': ['/', '/c'],
    '/b': ['/c', '/#/route'],
  });
  expect(gaps).toEqual([]);
  expect(pages.map(({ url, depth, linkedFrom }) => [url, depth, linkedFrom])).toEqual([
    ['https://a.test/', 0, undefined],
    ['https://a.test/a', 1, 'https://a.test/'],
    ['https://a.test/b', 1, 'https://a.test/'],
    ['https://a.test/c', 2, 'https://a.test/a'],
    ['https://a.test/#/route', 2, 'https://a.test/b'],
  ]);
});

test('the plan is the same in whatever order the results arrive', async () => {
  const graphs = fc.array(fc.array(fc.nat(11), { maxLength: 4 }), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(
    graphs,
    fc.scheduler(),
    fc.integer({ min: 2, max: 12 }),
    async (graph, scheduler, maxPages) => {
      const site = Object.fromEntries(graph.map((links, page) => [`/${page}`, links.map((link) => `/${link}`)]));
      const settings = { urls: ['a.test/0', 'a.test/1'], maxPages, maxDepth: 3 };
      const visit = (page) => ({
        ...linksOf(site)(page),
        ...(page.url.endsWith('/2') && { finalUrl: 'https://a.test/3' }),
      });
      const { pages, gaps } = await crawl(site, settings, visit);
      const shuffled = crawl(site, settings, (page) => scheduler.schedule(Promise.resolve(visit(page))) as any);
      expect(await scheduler.waitFor(shuffled)).toMatchObject({ pages, gaps });
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

test('a slow page does not hold back the pages that are known', async () => {
  const site = { '/': ['/a', '/slow'], '/a': ['/b'], '/b': ['/c'] };
  const reachedB = Promise.withResolvers();
  const { paths } = await crawl(site, {}, ((page) => {
    if (page.url.endsWith('/b')) reachedB.resolve({});
    return page.url.endsWith('/slow') ? reachedB.promise : linksOf(site)(page);
  }) as any);
  expect(paths).toEqual(['/', '/a', '/slow', '/b', '/c']);
});

test('a crawl goes on where its start redirects, but not where a link does', async () => {
  const visits = {
    'https://a.test/': { finalUrl: 'https://b.test/', links: ['https://b.test/', 'https://b.test/out'] },
    'https://b.test/out': { finalUrl: 'https://c.test/', links: ['https://c.test/more'] },
  };
  expect((await crawl({}, {}, ({ url }) => visits[url])).urls).toEqual(Object.keys(visits));
});

test('limits leave a gap only if they cut something off', async () => {
  const site = { '/': ['/a'], '/a': ['/b'], '/b': ['/'] };
  expect(await crawl(site, { maxDepth: 2, maxPages: 3 })).toMatchObject({ paths: ['/', '/a', '/b'], gaps: [] });
  expect(await crawl(site, { maxDepth: 1 })).toMatchObject({ paths: ['/', '/a'], gaps: [{ code: 'max-depth' }] });
  expect(await crawl(site, { maxPages: 2 })).toMatchObject({ paths: ['/', '/a'], gaps: [{ code: 'max-pages' }] });
});

test('patterns choose among the links, and spare the start', async () => {
  const { paths } = await crawl(
    { '/': ['/docs/a', '/docs/old/b', '/shop'] },
    { include: ['/docs/'], exclude: ['*/old/'] },
  );
  expect(paths).toEqual(['/', '/docs/a']);
});

test('logout links are avoided unless asked for', async () => {
  const site = { '/': ['/users/sign_out', '/Account/LogOff', '/in?do=doLogout', '/blog-outline', '/catalog-offers'] };
  const warnings = [{ code: 'logout-link', message: expect.stringContaining('3 links') }];
  expect(await crawl(site)).toMatchObject({ paths: ['/', '/blog-outline', '/catalog-offers'], gaps: [], warnings });
  expect((await crawl(site, { followLogout: true })).paths).toHaveLength(6);
});

test('a page about logging out is followed', async () => {
  const pages = ['/blog/logout-tips', '/help/sign-out-problems', '/log-off-allowance'];
  const logouts = ['/logout-all', '/sign-out-other-sessions', '/logout.php', '/logout-2', '/logout-tips?do=logout'];
  expect((await crawl({ '/': [...pages, ...logouts] })).paths).toEqual(['/', ...pages]);
});

test.each([
  ['User-agent: *\nDisallow: /\n\nUser-agent: check-css\nDisallow: /*b$', ['/', '/a'], ['robots-disallowed']],
  [{ status: 404, body: 'User-agent: *\nDisallow: /' }, ['/', '/a', '/b'], []],
  [{ status: 500 }, ['/'], ['robots-unreadable']],
])('the robots.txt %j', async (robots, paths, codes) => {
  const { origin, requests } = await serve({ '/robots.txt': robots });
  const found = await crawl({ '/': ['/a', '/b'] }, { urls: [origin], ignoreRobots: false });
  expect([found.paths, [...found.gaps, ...found.warnings].map(({ code }) => code), requests.length]).toEqual([
    paths,
    codes,
    1,
  ]);
});

test('admission goes on from its saved state', async () => {
  const request = requestSchema.parse({ crawl: true, maxPages: 2 });
  const lent = { robotsOf: async () => ({ allows: () => true, sitemaps: [] }) };
  const first = createAdmission(request, lent);
  const start = first.admitStart('https://a.test/')!;
  const later = createAdmission(request, lent, JSON.parse(JSON.stringify(first.state())));
  const links = ['https://a.test/', 'https://a.test/a', 'https://a.test/b'];
  expect(await later.admitLinks(start, { status: 'ok', finalUrl: start.url, links })).toMatchObject([
    { index: 1, url: links[1] },
  ]);
  expect(later.gaps()).toMatchObject([{ code: 'max-pages' }]);
});
