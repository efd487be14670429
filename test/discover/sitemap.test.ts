import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { planFor, runPlan } from '../support/plan.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const urlset = (...urls: string[]) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;
const index = (...urls: string[]) =>
  `<sitemapindex>${urls.map((url) => `<sitemap><loc>${url}</loc></sitemap>`).join('')}</sitemapindex>`;

async function readSitemap(routes, start = '/map', settings = {}) {
  const { origin, requests } = await serve(routes);
  return { requests, ...(await runPlan({ sitemaps: [origin + start], retries: 0, ...settings })) };
}

test.each([
  ['bare and escaped ampersands', urlset('/a?x&copy=1&amp;y&z', '/b?c&'), ['/a?x&copy=1&y&z', '/b?c&']],
  ['CDATA', urlset('\n <![CDATA[/a?x=1&amp;y]]> '), ['/a?x=1&amp;y']],
  ['prefixes', '<s:urlset><s:url><s:loc>/a</s:loc></s:url></s:urlset>', ['/a']],
  [
    'images, videos and comments',
    '<urlset><url><i:image><i:loc>/i.png</i:loc></i:image><i:loc>/j.png</i:loc><loc>/a</loc><video><loc>/v</loc></video></url><!-- <url><loc>/old</loc></url> --></urlset>',
    ['/a'],
  ],
  [
    'junk, capitals and open tags',
    `Warning: x\n<?xml version="1.0"?><URLSET><URL><LOC>/a</URL><url><loc>/b<lastmod>1</url></URLSET>`,
    ['/a', '/b'],
  ],
  ['plain text', '\uFEFFhttps://a.test/a\r\n\r\nhttps://a.test/b', ['/a', '/b']],
  ['UTF-16', Buffer.from(`\uFEFF${urlset('/ü')}`, 'utf16le'), ['/%C3%BC']],
  [
    'a declared code page',
    Buffer.from(`<?xml version="1.0" encoding="windows-1251"?>${urlset('/\xff')}`, 'latin1'),
    ['/%D1%8F'],
  ],
  ['gzip', gzipSync(urlset('/a')), ['/a']],
  ['RSS', '<rss><channel><link>/</link><item><link>/a</link></item></channel></rss>', ['/a']],
  ['Atom', '<feed><entry><link rel="edit" href="/e"/><link href="/a"/></entry></feed>', ['/a']],
])('a sitemap with %s', async (_, body, paths) => {
  expect(await readSitemap({ '/map': { body } })).toMatchObject({ paths, gaps: [] });
});

test('a circular index is read once, and a lost part is a gap', async () => {
  const { paths, gaps } = await readSitemap({
    '/map': index('/one', '/gone', '/inner'),
    '/inner': index('/map', '/one', '/cut'),
    '/one': urlset('/a', 'mailto:x', '/a'),
    '/cut': urlset('/b', '/lost').slice(0, -24),
  });
  expect(paths).toEqual(['/a', '/b']);
  expect(gaps.map(({ message }) => message)).toEqual([
    expect.stringMatching(/\/one has an entry .* "mailto:x"/),
    expect.stringMatching(/\/gone cannot be read: the server answered 404/),
    expect.stringMatching(/\/cut breaks off/),
  ]);
});

test('the first page does not wait for later parts', async () => {
  const { origin } = await serve({ '/map': index('/one', '/never'), '/one': urlset('/a'), '/never': () => {} });
  const plan = await planFor({ sitemaps: [`${origin}/map`] });
  const pages = plan.pages[Symbol.asyncIterator]();
  expect((await pages.next()).value.url).toBe(`${origin}/a`);
  const waiting = pages.next();
  await plan.close();
  expect((await waiting).done).toBe(true);
});

test("a site's root leads to its sitemaps, through robots.txt or the usual names", async () => {
  const maps = { '/x': urlset('/a'), '/y': urlset('/b'), '/sitemap.xml': html(''), '/sitemap_index.xml': index('/y') };
  expect((await readSitemap({ ...maps, '/robots.txt': 'Sitemap: /x\nsitemap: /y' }, '')).paths).toEqual(['/a', '/b']);
  expect((await readSitemap(maps, '/')).paths).toEqual(['/b']);
  await expect(readSitemap({}, '/')).rejects.toThrow('Found no sitemap');
});

test.each([
  ['empty', urlset(), /\/map lists no pages/],
  ['blank', '', /\/map lists no pages/],
  ['missing', { status: 404 }, /\/map cannot be read/],
  ['a web page', html('<a href=/a>'), /\/map is an HTML page/],
  ['damaged', { body: gzipSync(urlset('/a')).subarray(0, 20) }, /\/map cannot be read/],
  ['too deep', '<a>'.repeat(100_000), /\/map nests more than/],
  [
    'too large',
    { body: gzipSync(urlset('/a').padEnd(50 * 2 ** 20 + 1)) },
    /\/map is over the protocol's limit of 50 MB/,
  ],
  ['an index of local files', index('file:///sitemap.xml'), /no http or https URL/],
])('a sitemap that is %s is an error', async (_, answer, message) => {
  await expect(readSitemap({ '/map': answer })).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringMatching(message),
  });
});

test('a busy server is asked again', async () => {
  let tries = 0;
  const { paths } = await readSitemap({ '/map': () => (tries++ ? urlset('/a') : { status: 503 }) }, '/map', {
    retries: 1,
  });
  expect(paths).toEqual(['/a']);
});

test('secrets do not follow a sitemap to another origin', async () => {
  const other = await serve({ '/part': urlset('/b') });
  const { requests, plan, pages } = await readSitemap({ '/map': index(`${other.origin}/part`) }, '/map', {
    headers: { key: 's' },
  });
  expect([requests[0].headers.key, other.requests[0].headers.key]).toEqual(['s', undefined]);
  expect(plan.accessFor(pages[0]).origins).not.toContain(other.origin);
});

test('a local index reads the files beside it', async () => {
  const folder = scratchFolder({
    'map.xml': index('part.xml.gz'),
    'part.xml.gz': gzipSync(urlset('https://a.test/a')),
  });
  const { plan, pages, urls } = await runPlan({ sitemaps: [path.join(folder, 'map.xml')] });
  expect([urls, plan.accessFor(pages[0])]).toEqual([['https://a.test/a'], { origins: ['https://a.test'] }]);
});

test('translations are pages, and another origin is warned of once', async () => {
  const link = (attributes: string) => `<xhtml:link ${attributes}/>`;
  const entry = `<loc>/en</loc>${link('rel="alternate" hreflang="en" href="/en"')}${link('hreflang="ar" rel="alternate" href="https://live.test/ar"')}${link('rel="alternate" media="print" href="/print"')}`;
  const { origin } = await serve({
    '/s.xml': `<urlset><url>${entry}</url><url><loc>https://live.test/b</loc></url></urlset>`,
  });
  const { urls, warnings } = await runPlan({ sitemaps: [`${origin}/s.xml`] });
  expect(urls).toEqual([`${origin}/en`, 'https://live.test/ar', 'https://live.test/b']);
  expect(warnings).toEqual([
    { code: 'sitemap-other-origin', message: expect.stringContaining('another origin, https://live.test.') },
  ]);
});
