import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linked, plainTab } from '../../support/judged.ts';
import { serve } from '../../support/site.ts';
import { swapEach } from '../../support/swapped.ts';

const CASE_COUNT = 24;
const BODY = `<div class="a"><p class="b" id="x">1<b class="a">2</b></p><p><i class="b c">3</i></p></div>
  <ul class="c"><li>4</li><li class="a b">5</li></ul>`;
const SELECTORS = ['.a', '.b', '.c', '#x', 'p', ':root', '.a .b', 'li + li', '.a:not(.b)', '.b::before', '.gone', '*'];
const DECLARATIONS = {
  color: ['red', 'blue', 'var(--ink, green)', 'inherit'],
  '--ink': ['red', 'teal'],
  'font-size': ['16px', '1.5em', '2rem'],
  padding: ['0', '1em', '2px 4px'],
  'padding-left': ['4px', '1rem'],
  'margin-inline-start': ['0', '3px'],
  border: ['1px solid', '0 none'],
  display: ['flex', 'block', 'none'],
  content: ['"x"', 'none'],
  'z-index': ['1', '2 !important'],
};
/** Every condition holds at the audit's width, so that the plain loads need no other. */
const GROUPS = ['', '', '', '@layer x', '@layer y', '@supports (top: 0)', '@media all'];

const declaration = fc.constantFrom(
  ...Object.entries(DECLARATIONS).flatMap(([name, values]) => values.map((value) => `${name}: ${value}`)),
);
const rule = fc
  .tuple(
    fc.constantFrom(...GROUPS),
    fc.array(fc.constantFrom(...SELECTORS), { minLength: 1, maxLength: 2 }),
    fc.array(declaration, { minLength: 1, maxLength: 3 }),
  )
  .map(([group, selectors, body]) => [group, `${selectors.join()} { ${body.join('; ')} }`])
  .map(([group, text]) => (group ? `${group} { ${text} }` : text));

/** The new side takes one rule out, and puts it or another back in at any place. */
const edit = fc
  .tuple(fc.array(rule, { minLength: 6, maxLength: 10 }), fc.nat(9), fc.nat(9), fc.option(rule, { freq: 2 }))
  .map(([rules, from, to, other]) => ({
    body: BODY,
    before: rules.join('\n'),
    after: rules
      .toSpliced(from, 1)
      .toSpliced(to, 0, other ?? rules[from] ?? '')
      .join('\n'),
  }));

/** All computed values of each element. A box that is not displayed has no layout to stand in for them. */
function computedStyles() {
  const hidden = Object.assign(document.documentElement.style, { cssText: 'display: none !important' });
  const valuesOf = (style: CSSStyleDeclaration) =>
    [...style].flatMap((name) => (name.startsWith('--') ? [] : `${name}: ${style.getPropertyValue(name)}`));
  const styles = [...document.querySelectorAll('*')].map((element) =>
    ['', '::before', '::after']
      .map((pseudoElement) => getComputedStyle(element, pseudoElement))
      .map((style, index) => (index > 0 && style.content === 'none' ? '' : valuesOf(style).join())),
  );
  hidden.cssText = '';
  styles[0].push(getComputedStyle(document.documentElement).display);
  return styles.map((parts) => parts.join('\n'));
}

test('the changed elements are those that differ between two plain loads', async () => {
  const cases = fc.sample(edit, { seed: 17, numRuns: CASE_COUNT });
  const { changes } = await swapEach(cases);

  let css = '';
  const { origin } = await serve({ '/': linked(BODY), '/s.css': () => css });
  const tab = await plainTab();
  async function stylesWith(text: string) {
    css = text;
    await tab.goto(origin);
    return tab.evaluate(computedStyles);
  }
  const expected: number[] = [];
  for (const { before, after } of cases) {
    const [old, current] = [await stylesWith(before), await stylesWith(after)];
    expected.push(old.filter((style, index) => style !== current[index]).length);
  }
  const wrong = cases.map((each, index) => ({
    ...each,
    found: changes[index].elementCount,
    expected: expected[index],
  }));
  expect(wrong.filter((each) => each.found !== each.expected)).toEqual([]);
  expect(new Set(expected).size).toBeGreaterThan(4);
});
