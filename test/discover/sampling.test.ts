import { expect, test } from 'vitest';
import type { PlannedPage } from '../../lib/contracts/request/discovery.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { createAdmission } from '../../lib/discover/admission.ts';
import { runPlan } from '../support/plan.ts';

type Site = (path: string, query: Record<string, string>) => { links?: string[]; text?: string; markup?: number[] };

const START = { urls: ['https://a.test/'], crawl: true, ignoreRobots: true, maxPages: 5000 };
const range = (length: number, first = 0) => Array.from({ length }, (_, index) => first + index);
const withQuery = (query: object, change: object) => `?${new URLSearchParams({ ...query, ...change })}`;
const hashOf = (text: string) => Buffer.from(text).reduce((hash, byte) => (Math.imul(hash, 131) + byte) | 0, 0);

function visit(site: Site, { url }: PlannedPage) {
  const { pathname, searchParams } = new URL(url);
  const { links = [], text = '', markup = [] } = site(pathname, Object.fromEntries(searchParams));
  const fingerprint = { markup, text: hashOf(text) };
  return { status: 'ok' as const, finalUrl: url, links: links.map((link) => new URL(link, url).href), fingerprint };
}
const crawl = (site: Site, settings = {}) => runPlan({ ...START, ...settings }, (page) => visit(site, page));

/** Five columns to sort by in any order, three filters, and a return address. Each page prints its own query. */
const shop: Site = (path, query) => {
  if (path === '/item') return {};
  const sort = (column: string) => withQuery(query, { sort: column + (query.sort ?? '').replace(column, '') });
  const filters = ['color', 'size', 'brand'].flatMap((name) => range(3).map((n) => withQuery(query, { [name]: n })));
  const item = `/item?back=${encodeURIComponent(withQuery(query, {}))}`;
  return { links: [...['a', 'b', 'c', 'd', 'e'].map(sort), ...filters, item], text: JSON.stringify(query) };
};

test('orders, filters and return addresses are sampled, with a warning and no gap', async () => {
  const { paths, gaps, warnings } = await crawl(shop);
  expect([paths.length, gaps]).toEqual([42, []]);
  const message = expect.stringMatching(/left \d+ links to https:\/\/a.test\/, \d+ links to https:\/\/a.test\/item\. /);
  expect(warnings).toEqual([{ code: 'variants-sampled', message }]);
  expect((await crawl(shop, { followVariants: true, maxPages: 300 })).gaps).toMatchObject([{ code: 'max-pages' }]);
});

test.each<[string, (month: number) => object, (query: any) => number]>([
  ['a month number', (month) => ({ month }), (query) => Number(query.month)],
  [
    'a date',
    (month) => ({ at: `${2000 + Math.floor(month / 12)}-${(month % 12) + 1}` }),
    ({ at = '' }) => (at.split('-')[0] - 2000) * 12 + (at.split('-')[1] - 1),
  ],
  [
    'a year and a month',
    (month) => ({ year: Math.floor(month / 12), month: month % 12 }),
    (query) => query.year * 12 + Number(query.month),
  ],
])('a calendar with %s ends', async (_name, queryOf, monthOf) => {
  const { paths, gaps } = await crawl((_path, query) => {
    const month = monthOf(query) || 300;
    return { links: [month - 1, month + 1].map((next) => withQuery({}, queryOf(next))), text: `Month ${month}` };
  });
  expect([paths.length, gaps]).toEqual([15, []]);
});

test('a calendar with its dates in the path ends, while a diary and an archive are read whole', async () => {
  const dateOf = (month: number) => `${2000 + Math.floor(month / 12)}/${(month % 12) + 1}/`;
  const { paths, gaps, warnings } = await crawl(
    (path) => {
      const [, part, year, number] = path.split('/');
      if (!year) return { links: ['calendar', 'diary', 'archive'].map((each) => `/${each}/${dateOf(300)}`) };
      const month = (Number(year) - 2000) * 12 + Number(number) - 1;
      const to = (next: number) => `/${part}/${dateOf(next)}`;
      if (part === 'calendar') return { links: [to(month - 1), to(month + 1)], text: `Month ${number}` };
      if (part === 'post' || month === 260) return {};
      return part === 'diary' ? { links: [to(month - 1)], text: path } : { links: [to(month - 1), `/post/${month}`] };
    },
    { maxDepth: 100 },
  );
  const countOf = (part: string) => paths.filter((path) => path.startsWith(part)).length;
  expect([...['/diary', '/archive', '/post'].map(countOf), gaps]).toEqual([41, 41, 40, []]);
  expect(countOf('/calendar')).toBeLessThan(50);
  expect(warnings[0].message).toContain('left 2 links to https://a.test/calendar/*/.');
});

test('new markup keeps a sample going', async () => {
  const { paths } = await crawl((_path, { day = '0' }) => ({
    links: [`?day=${Number(day) + 1}`],
    markup: day === '9' ? [1] : [],
  }));
  expect(paths.at(-1)).toBe('/?day=24');
});

test.each([
  ['a path', (item: number) => `/item/${item}`, false],
  ['an id', (item: number) => `/?p=${item}`, false],
  ['an id and a return address', (item: number) => `/show?itemId=${item}&next=/`, false],
  ['a name of any kind', (item: number) => `/?article=n${item}`, true],
])('every item behind pagination is reached, if it is known by %s', async (_name, linkTo, hasText) => {
  const { paths, gaps } = await crawl((path, query) => {
    if (path !== '/' || query.p || query.article) return { text: hasText ? query.article : '' };
    const page = Number(query.page ?? 1);
    const pager = range(5, page + 1)
      .filter((next) => next <= 60)
      .map((next) => withQuery(query, { page: next }));
    const orders = ['name', 'date'].map((sort) => withQuery(query, { sort }));
    return { links: [...range(10, (page - 1) * 10).map(linkTo), ...orders, ...pager] };
  });
  expect([
    range(600)
      .map(linkTo)
      .filter((path) => !paths.includes(path)),
    gaps,
  ]).toEqual([[], []]);
  expect(paths.length).toBeLessThan(800);
});

test('each category is paged to its end, and each book read to its last chapter', async () => {
  const { paths } = await crawl((path, { cat, page = '1', book, chapter }) => {
    if (book) return { links: range(30).map((n) => `?book=${book}&chapter=${n}`), text: `${book} ${chapter}` };
    if (cat) return { links: [`/item/${cat}-${page}`, `?cat=${cat}&page=${Math.min(Number(page) + 1, 9)}`] };
    return { links: path === '/' ? ['?page=2', ...range(30).flatMap((n) => [`?cat=${n}`, `?book=${n}`])] : [] };
  });
  const countOf = (part: string) => paths.filter((path) => path.includes(part)).length;
  expect([countOf('/item/'), countOf('chapter')]).toEqual([270, 900]);
});

test('a crawl that goes on from its saved state after each round, as on AWS, finds the same pages', async () => {
  const request = requestSchema.parse(START);
  const readers = { robotsOf: () => Promise.reject(new Error('robots.txt is ignored')) };
  let admission = createAdmission(request, readers);
  admission.warn({ code: 'sitemap-other-origin', message: 'From the first round.' });
  const pages = [admission.admitStart(START.urls[0])!];
  for (let done = 0; done < pages.length;) {
    admission = createAdmission(request, readers, JSON.parse(JSON.stringify(admission.state())));
    for (const page of pages.slice(done)) {
      pages.push(...(await admission.admitLinks(page, visit(shop, page))));
      done++;
    }
  }
  const late = (page: PlannedPage) =>
    new Promise((resolve) => setTimeout(resolve, (page.index * 7) % 5, visit(shop, page)));
  const local = await runPlan(START, late);
  expect([pages, admission.warnings().slice(1)]).toEqual([local.pages, local.warnings]);
  expect(admission.warnings()[0].message).toBe('From the first round.');
});
