import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { pruned } from './cut-css.ts';

const BODY = '<div id=a class=a><p class=b><b class=a></b></p></div><p></p>';
const LIVE = ['p', '.a', '.b', '#a', 'div p', ':not(&)', '& b', '*'];
const DEAD = ['.dead', '#dead', '#dead #dead', 'p.dead:hover', '.dead::-moz-x', '.dead:nothing', '.dead..x', '.dead >'];
const GROUPS = ['@media all', '@media print', '@layer', '@layer x', '@layer y', '@layer x.y', '@scope (div)'];
const OTHERS = ['@layer y, x;', '@import "data:text/css,";', '@namespace "x";', '/*! c */', '\n', ';', '}', '<!--'];

const declaration = fc.tuple(fc.constantFrom('z-index', 'order'), fc.nat(999)).map(([name, n]) => `${name}:${n};`);
const list = fc.array(fc.constantFrom(...LIVE, ...DEAD, ...DEAD.slice(0, 3)), { minLength: 1, maxLength: 3 });
const { items } = fc.letrec<{ items: string; item: string }>((tie) => ({
  items: fc.array(tie('item'), { maxLength: 4 }).map((parts) => parts.join('')),
  item: fc.oneof(
    { maxDepth: 3 },
    { weight: 6, arbitrary: fc.tuple(list, declaration).map(([selectors, body]) => `${selectors.join()}{${body}}`) },
    {
      weight: 2,
      arbitrary: fc.tuple(list, declaration, tie('items')).map(([s, body, inner]) => `${s.join()}{${body}${inner}}`),
    },
    {
      weight: 4,
      arbitrary: fc.tuple(fc.constantFrom(...GROUPS), tie('items')).map(([group, inner]) => `${group}{${inner}}`),
    },
    { weight: 2, arbitrary: fc.constantFrom(...OTHERS) },
  ),
}));

test('in the browser, generated CSS styles a page the same before and after', async () => {
  const sheets = fc.sample(fc.tuple(items, items), { seed: 1, numRuns: 3000 }).map((halves) => halves.join(''));
  const pairs = sheets.map((css) => [css, pruned(css)]).filter(([before, after]) => before !== after);
  expect(pairs.length).toBeGreaterThan(1500);

  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setContent(`<!doctype html><style></style>${BODY}`);
  const differing = await page.evaluate((all) => {
    const style = document.querySelector('style')!;
    const effectOf = (css) => {
      style.textContent = css;
      const imports = [...style.sheet!.cssRules].filter((rule) => rule instanceof CSSImportRule);
      const styles = [...document.querySelectorAll('*')].map((element) => getComputedStyle(element));
      return [imports.length, styles.map(({ zIndex, order }) => [zIndex, order])].join();
    };
    return all.filter(([before, after]) => effectOf(before) !== effectOf(after));
  }, pairs);
  expect(differing.sort(([a], [b]) => a.length - b.length).slice(0, 3)).toEqual([]);
});
