// Verdicts that take more than one page: markup that moves between pages, and stylesheets that a page loads late.
import { expect, test } from 'vitest';
import { judge, linked, outcomeOf, rulesFor } from '../../support/judged.ts';
import { html } from '../../support/site.ts';

const QUICK_VIEW = `<a id=go href=/item>look</a><div class=peek></div><script>go.onclick = async (event) => {
  event.preventDefault();
  const next = new DOMParser().parseFromString(await (await fetch(event.target.href)).text(), 'text/html');
  document.querySelector('.peek').append(next.body.firstElementChild);
  document.querySelector('.peek').classList.add('shown');
}</script>`;
const ITEM = '<article class=Product id=cart data-stock=3><table><td>9</table></article>';
const paths = ['/', '/item'];

test('where a page takes in others, a selector whose names are each on some page is possible', async () => {
  const expected = {
    '.peek .Product': 'other-page',
    '.peek.shown > #cart[data-stock]': 'other-page',
    '.peek tbody td:not(.relic)': 'other-page',
    ':is(.relic, .peek) article::before': 'other-page',
    '.peek .relic': 'unused',
    '.peek #relic': 'unused',
    '.peek [data-relic]': 'unused',
    '.peek blockquote': 'unused',
  };
  const routes = { '/': linked(QUICK_VIEW), '/item': html(ITEM), '/s.css': rulesFor(Object.keys(expected)) };
  expect((await judge(routes, { paths })).outcomes).toEqual(expected);
  const { report } = await judge(routes, { paths, selectors: Object.keys(expected) });
  expect(report.selectors.map(outcomeOf)).toEqual(Object.values(expected));
});

test('the pages of a site without a router stay apart, and so does a stylesheet that only such a page has', async () => {
  const { outcomes } = await judge(
    {
      '/': linked(QUICK_VIEW),
      '/item': linked(ITEM, '/item.css'),
      '/s.css': '.peek #cart {}',
      '/item.css': '.peek .Product {}',
    },
    { paths },
  );
  expect(outcomes).toEqual({ '.peek #cart': 'other-page', '.peek .Product': 'unused' });
});

test('a stylesheet is also judged against the pages that could load it later, which add no counts', async () => {
  const { outcomes, report, origin } = await judge(
    {
      '/plain': html('<noscript><link rel=stylesheet href=/outer.css></noscript><p class="a plain">'),
      '/zoom': html(`<p class=zoomed><script>onclick = () => {
        for (const href of ['/s.css', '/chunk.css', '/missing.css'])
          document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href }));
        document.body.classList.add('wide', 'only-in-chunk');
      }</script>`),
      '/apart': html('<p class=apart>'),
      '/': linked('<p class=a>'),
      '/s.css': `${rulesFor(['.a', '.plain', '.zoomed', '.wide', '.apart'])} @keyframes pop {} @keyframes old {}`,
      '/outer.css': '@import "s.css";',
      '/chunk.css': '.only-in-chunk { animation: pop 1s }',
    },
    { paths: ['/plain', '/zoom', '/apart', '/'] },
  );
  expect(outcomes).toEqual({
    '.a': 1,
    '.plain': 'late-stylesheet',
    '.zoomed': 'late-stylesheet',
    '.wide': 'script',
    '.apart': 'unused',
  });
  expect(report.stylesheets).toMatchObject([{ url: `${origin}/s.css`, pageCount: 1, firstPage: `${origin}/` }]);
  expect(report.classes.map(({ name, status }) => `${name} ${status}`)).toEqual([
    'a used',
    'apart used',
    'plain used',
    'wide possible',
    'zoomed used',
  ]);
  expect(report.definitions?.map(({ name, status }) => `${name} ${status}`)).toEqual(['pop possible', 'old unused']);
  expect(report.pages.flatMap(({ warnings, gaps }) => [...warnings, ...gaps])).toEqual([]);
});

test('a stylesheet that a page could load later leaves a gap if its server fails', async () => {
  const { report, origin } = await judge(
    {
      '/': html('<noscript><link rel=stylesheet href=/down.css><link rel=stylesheet href=/missing.css></noscript>'),
      '/down.css': { status: 503 },
    },
    { paths: ['/'] },
  );
  expect(report.pages[0].gaps).toEqual([
    {
      code: 'resource-failed',
      message: `The stylesheet ${origin}/down.css could not be read. The server answered 503.`,
    },
  ]);
});
