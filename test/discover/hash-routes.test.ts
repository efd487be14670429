import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { codesOf } from '../support/browsers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html } from '../support/site.ts';

/** Five routes with a card each. Under `/de`, they have two. */
const app = (paths: string[]) =>
  scratchFolder({
    'index.html':
      html(`${[...paths, '#/1', '#/2', '#/3', '#/4', '#/5'].map((to) => `<a href=${to}>a</a>`).join('')}<main></main>
      <script>if (location.hash) document.querySelector('main').innerHTML =
        ('<p class=card>' + location.hash).repeat(location.pathname === '/de' ? 2 : 1)</script>`),
  });

test('a hash route is one page under each path where it looks the same, and is not loaded under all', async () => {
  const report = await orchestrate({ urls: [app(['/base', '/de'])], spa: true, crawl: true, selectors: ['.card'] });
  expect(report.selectors[0].count).toBe(5 + 10);
  expect(report.pages.filter(({ url }) => url.includes('/base#')).map(({ status }) => status)).toEqual([
    'skipped',
    'skipped',
  ]);
  expect(report.warnings).toEqual([]);
});

test('a folder with one HTML file suggests --spa --crawl, if that links to routes', async () => {
  const warningsOf = async (folder: string) => (await orchestrate({ urls: [folder], selectors: ['a'] })).warnings;
  expect(await warningsOf(app([]))).toEqual([
    { code: 'routes-not-audited', message: expect.stringContaining('--spa --crawl') },
  ]);
  const folderWith = (links: string) => scratchFolder({ 'index.html': html(links) });
  expect(codesOf(await warningsOf(folderWith('<a href=/orders>a</a>')))).toEqual(['routes-not-audited']);
  expect(await warningsOf(folderWith('<a href=#top>a</a><a href=a.pdf>b</a><a href=//b.test/c>c</a>'))).toEqual([]);
});
