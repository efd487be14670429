import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { createPace } from '../../lib/discover/rate-limit.ts';
import { planFor, runPlan } from '../support/plan.ts';
import { scratchFolder } from '../support/scratch.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: (ms) => new Promise((resolve) => setTimeout(resolve, ms)) }));
afterEach(() => vi.useRealTimers());

test('each URL is planned once, in the order given', async () => {
  const { pages } = await runPlan({
    urls: ['a.test/x#top', 'localhost:3000', 'https://A.test:443/x', 'a.test/#/route', 'http://localhost:3000/#'],
  });
  expect(pages).toEqual([
    { index: 0, url: 'https://a.test/x', depth: 0 },
    { index: 1, url: 'http://localhost:3000/', depth: 0 },
    { index: 2, url: 'https://a.test/#/route', depth: 0 },
  ]);
});

test('all bad URLs and missing files are named at once, without passwords', async () => {
  const urls = ['http://me:s3cret@a b/', 'a.test', 'gone.html', 'C:\\site\\a.html', 'ftp://a.test', 'package.json'];
  const error = await planFor({ urls }).catch((thrown) => thrown);
  expect([error.code, error.kind]).toEqual(['invalid-url', 'usage']);
  expect(error.message.split('\n')).toEqual([
    '"http://a b/" is not a valid URL.',
    '"gone.html" is no file or folder that exists, and no full URL.',
    '"C:\\site\\a.html" is no file or folder that exists, and no full URL.',
    '"ftp://a.test" is no http or https URL, file or folder.',
    '"package.json" is no HTML file. Pass a list of pages with --urls, and a config file with --config.',
  ]);
});

test('a request without pages is an error', async () => {
  await expect(planFor({})).rejects.toMatchObject({ code: 'no-pages' });
  await expect(planFor({ urls: ['a.test'], exclude: ['/'] })).rejects.toThrow('--exclude');
});

test('a guarded run reads nothing from the disk', async () => {
  const folder = scratchFolder({ 'a.html': '', 'list.txt': 'https://a.test/', 'map.xml': 'https://a.test/' });
  for (const request of [
    { urls: [folder] },
    { urls: [`file://${folder}/a.html`] },
    { urlLists: [path.join(folder, 'list.txt')] },
    { urlLists: ['-'] },
    { sitemaps: [path.join(folder, 'map.xml')] },
  ]) {
    const refusal = planFor(request, { guard: { proxyUrl: 'http://guard.test' } });
    await expect(refusal).rejects.toThrow(/over the network|no http or https URL\.$/);
  }
});

test('secrets go to the named origins, and the password in a URL to its own alone', async () => {
  const { plan, pages, urls } = await runPlan({ urls: ['https://me:p%40ss@a.test/', 'a.test/b', 'b.test'] });
  const own = { origins: ['https://a.test'], basicAuth: { username: 'me', password: 'p@ss' } };
  expect(urls).toEqual(['https://a.test/', 'https://a.test/b', 'https://b.test/']);
  expect(pages.map((page) => plan.accessFor(page))).toEqual([
    own,
    own,
    { origins: ['https://a.test', 'https://b.test'] },
  ]);
});

test('chosen origins hold, also for a URL with a password', async () => {
  const { plan, pages } = await runPlan({ urls: ['https://me:pw@a.test/', 'b.test'], origins: ['c.test'] });
  expect(pages.map((page) => plan.accessFor(page))).toMatchObject([
    { origins: ['https://a.test'], headers: {}, cookies: {} },
    { origins: ['https://c.test'] },
  ]);
});

const PATHS = ['/', '/blog/', '/blog/a.html?page=2', '/de/blog/%C3%BCber', '/guide.pdf'];
test.each([
  [{ include: ['/blog/*'] }, [1, 2]],
  [{ include: ['blog'], exclude: ['?page='] }, [1, 3]],
  [{ include: ['**/über', '/$'] }, [0, 3]],
  [{ exclude: ['*.pdf$', 'https://a.test/de/'] }, [0, 1, 2]],
  [{ exclude: ['a.test'] }, [0, 1, 2, 3, 4]],
])('the patterns %j', async (patterns, kept) => {
  const { paths } = await runPlan({ urls: PATHS.map((page) => `a.test${page}`), ...patterns });
  expect(paths).toEqual(kept.map((index) => PATHS[index]));
});

test('maxPages leaves a gap only if it cuts something off', async () => {
  const urls = ['a.test/1', 'a.test/2', 'a.test/1#again'];
  expect(await runPlan({ urls, maxPages: 2 })).toMatchObject({ paths: ['/1', '/2'], gaps: [] });
  expect(await runPlan({ urls, maxPages: 1 })).toMatchObject({ paths: ['/1'], gaps: [{ code: 'max-pages' }] });
});

test('requests are spaced for each host', async () => {
  vi.useFakeTimers({ now: 0 });
  const pace = createPace(4);
  const turns = [pace('http://a.test/1'), pace('https://a.test/2', 2), pace('http://b.test/'), pace('http://a.test/3')];
  const startedAtMs = Promise.all(turns.map((turn) => turn.then(() => Date.now())));
  await vi.runAllTimersAsync();
  expect(await startedAtMs).toEqual([0, 250, 0, 750]);
});
