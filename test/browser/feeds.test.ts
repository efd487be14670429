import { expect, test } from 'vitest';
import { auditSite, codesOf } from '../support/browsers.ts';
import { html } from '../support/site.ts';

const feed = (itemPixels: number, batchCount: number, inPane = false) =>
  html(`<div style="${inPane ? 'height:500px;overflow:auto' : ''}"><div style="height:1000px"></div>
    <main id=feed></main><i id=end></i><footer style="height:2000px"></footer></div>
    <script>let batches = 0; new IntersectionObserver(async ([{ isIntersecting }]) => {
      if (!isIntersecting || batches++ >= ${batchCount}) return;
      await fetch('/more');
      feed.insertAdjacentHTML('beforeend', '<p class=post style="height:${itemPixels}px">');
    }).observe(end)</script>`);
const more = { body: '', delayMs: 150 };

test('a feed above a tall footer is followed to its end', async () => {
  const routes = { '/tall': feed(1500, 4), '/short': feed(60, 4), '/pane': feed(700, 4, true), '/more': more };
  const { report } = await auditSite(routes, { selectors: ['.post'], concurrency: 1 }, ['/tall', '/short', '/pane']);
  expect(report.pages.map(({ counts, warnings }) => [counts['.post'], ...codesOf(warnings)])).toEqual([[4], [4], [4]]);
});

test('such a feed without an end is a warning', async () => {
  const { page } = await auditSite(
    { '/': feed(1500, 1e6), '/more': more },
    { selectors: ['.post'], timeoutSeconds: 6 },
  );
  expect(codesOf(page.warnings)).toEqual([expect.stringMatching(/^(endless-scroll|never-settled)$/)]);
});
