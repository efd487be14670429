import { expect, test } from 'vitest';
import { safelistedNames } from '../../../lib/css/safelist.ts';
import { audit } from '../../../lib/index.ts';
import { openRunIn } from '../../../lib/store/stored-run.ts';
import { selectorFacts } from '../../../lib/report/model/selector-facts.ts';
import { judge, outcomeOf } from '../../support/judged.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const BANNERS = ['Hero_banner__Qm7_d', '_banner_x1y2z_3'];
const routes = {
  '/': html(`<style>._late_x1y2z_9, ._dead_x1y2z_12, ._banner_x1y2z_3 b { color: red }</style>
    <p class="_banner_x1y2z_3"><b></b></p><p class="Hero_banner__Qm7_d"></p>
    <p class="banner-16x9 banner__title _bannerTop_x1y2z_5 top_banner"></p>
    <script>onclick = () => document.body.classList.add('_late_x1y2z_9')</script>`),
};

test('a class is counted and judged by the name that it was written with', async () => {
  const { report } = await judge(routes, { selectors: ['.banner', '.banner > b', 'p:not(.banner)', '.late', '.dead'] });
  expect(report.selectors.map((verdict) => [outcomeOf(verdict), verdict.builtNames])).toEqual([
    [2, BANNERS],
    [1, BANNERS],
    [1, BANNERS],
    ['script', ['_late_x1y2z_9']],
    ['unused', ['_dead_x1y2z_12']],
  ]);
});

test('so it is in the served HTML', async () => {
  const { report } = await judge(routes, { selectors: ['.banner'], static: true });
  expect(report.selectors).toMatchObject([{ count: 2, builtNames: BANNERS }]);
});

test('a stored run answers to the written name', async () => {
  const folder = scratchFolder();
  await audit({ urls: [(await serve(routes)).origin], path: folder, screenshots: false });
  const run = await openRunIn(folder);
  expect(await selectorFacts(run, '.banner')).toMatchObject({
    builtNames: BANNERS,
    class: { status: 'used' },
    pages: [{ count: 2 }],
    rules: [{ selector: '._banner_x1y2z_3 b' }],
  });
  expect((await selectorFacts(run, '.banner b')).pages).toMatchObject([{ count: 1 }]);
});

test('the safelist takes the written name', () => {
  expect([...safelistedNames(['.banner'], [...BANNERS, 'banner-16x9', '_bannerTop_x1y2z_5'])]).toEqual(BANNERS);
});
