import { expect, test } from 'vitest';
import { expectOutcomes, judge, linked, outcomeOf } from '../../support/judged.ts';
import { html, serve } from '../../support/site.ts';

test('states are taken away, and the other way round under :not', async () => {
  await expectOutcomes(
    '<a class=tab></a><input class=box type=checkbox checked><details class=faq open></details><ul><li></ul><form><b></b></form>',
    {
      '.tab:hover': 'state',
      ':hover > .tab': 'state',
      '.ghost:hover': 'unused',
      '.tab:hover .box': 'unused',
      '.tab:not(:hover)': 1,
      '.box:not(:checked)': 'state',
      '.box:not(:checked, input)': 'unused',
      '.tab:not(:not(:focus))': 'state',
      '.faq:not([open])': 'state',
      'form:has(> b:hover)': 'state',
      'form:has(> i:hover)': 'unused',
      'li:nth-child(2)': 'unused',
      'li:nth-child(1 of :hover)': 'state',
      ':is(.ghost, .tab:active) + .box': 'state',
    },
  );
});

test('pseudo-elements, escapes, namespaces, prefixes and invalid selectors', async () => {
  await expectOutcomes('<p class="a w-1/2 2x a1"><b></b><i></i></p><svg><a xlink:href=#></a></svg>', {
    '.a > ::after': 2,
    '.a:first-line': 1,
    '.a::-webkit-scrollbar-thumb:hover': 'state',
    '.w-1\\/2': 1,
    '.\\32 x': 1,
    '.a\\31:hover b': 'state',
    'svg|a[xlink|href]': 1,
    '.a::-moz-range-thumb': 1,
    '.a:-moz-focusring': 'other-browser',
    '.a:not(:-ms-input-placeholder)': 'other-browser',
    '.ghost:-moz-focusring': 'unused',
    '.ghost:bogus': 'unknown',
    '.ghost[=x]': 'unknown',
    '> .a': 'unknown',
    '#1': 'unknown',
  });
});

test('nested and scoped rules are judged in their context', async () => {
  const css = `
    .card, .ghost { > b {} &:focus {} .away & {} @media print { i {} } & + & {} }
    @scope (.card) to (.slot) { img {} :scope {} u {} u:hover {} @scope (b) { & > s {} } }
    @scope (.card) to (.slot:not(:hover)) { .slot u {} }
    & {} p:bogus { em {} }`;
  const body = `<div class=card><b><s></s></b><img><div class=slot><img><u></u></div></div><img><i></i>
    <nav><style>@scope { q {} }</style><q></q></nav><q></q>`;
  const { outcomes } = await judge({ '/': linked(body), '/s.css': css });
  expect(outcomes).toMatchObject({ '> b': 1, '&:focus': 'state', '.away &': 'unused', i: 'unused', '& + &': 'unused' });
  expect(outcomes).toMatchObject({ img: 1, ':scope': 1, u: 'unused', '& > s': 1, '.slot u': 'state', '&': 1, q: 1 });
});

test.each(['chrome', 'firefox'])('shadow trees in %s', async (browser) => {
  const inside = {
    ':host': 2,
    ':host(.wide) > p': 1,
    ':host(:hover)': 'state',
    ':host(.ghost)': 'unused',
    '::slotted(b)': 1,
    '::slotted(i)': 'unused',
    '.outer': 'unused',
  };
  const card = (attributes, content) => `<x-card ${attributes}><template shadowrootmode=open>
    <style>${Object.keys(inside).join('{}')}{}</style><p class=in part=label></p><slot></slot>
    <x-icon exportparts="svg: icon"><template shadowrootmode=open><i part=svg></i></template></x-icon></template>${content}</x-card>`;
  const adopt = `<div id=late></div><script>const sheet = new CSSStyleSheet(); sheet.replaceSync(':host:not(p), em {}');
    const root = late.attachShadow({ mode: 'closed' }); root.adoptedStyleSheets = [sheet]; root.append(document.createElement('em'))</script>`;
  const { outcomes } = await judge(
    {
      '/': linked(`${card('class=wide', '<b></b>')}${card('', '')}<p class=outer>`),
      '/adopt': html(adopt),
      '/s.css': '.in {} ::part(label) {} .wide::part(icon) {} ::part(svg) {}',
    },
    { browsers: [browser], paths: ['/', '/adopt'] },
  );
  expect(outcomes).toMatchObject({
    ...inside,
    '.in': 'unused',
    '::part(label)': 2,
    '.wide::part(icon)': 1,
    '::part(svg)': 'unused',
    em: 1,
  });
});

test('the safelist keeps what names its classes and ids', async () => {
  const expected = {
    '.cms b': 'safelist',
    '#js-a': 'safelist',
    '.is-2': 'safelist',
    '.is-x': 'unused',
    'i:not(.cms)': 'unused',
  };
  const { report } = await expectOutcomes('', expected, {}, { safelist: ['.cms', 'js-*', '/^IS-\\d$/i'] });
  expect(report.classes.map(({ name, status }) => `${name} ${status}`)).toEqual([
    'cms possible',
    'is-2 possible',
    'is-x unused',
  ]);
  await expect(judge({}, { safelist: ['/(/'] })).rejects.toThrow('Invalid regular expression');
});

test('asked selectors get the same reading', async () => {
  const expected = {
    '.k::before, a': 1,
    '.k::-moz-range-thumb': 1,
    '.ghost, .k:hover': 'state',
    '.k:-moz-focusring': 'other-browser',
    '.k.lit': 'script',
    '.kept': 'safelist',
    '.ghost:hover': 'unused',
  };
  const routes = { '/': html('<a class=k>x</a><script src=/a.js></script>'), '/a.js': `\nonclick = () => f('lit')` };
  const { report, origin } = await judge(routes, { selectors: Object.keys(expected), safelist: ['kept'] });
  expect(report.selectors.map(outcomeOf)).toEqual(Object.values(expected));
  expect(report.selectors[4].evidence).toEqual({
    file: `${origin}/a.js`,
    line: 2,
    column: 19,
    text: 'lit',
    strength: 'name',
    supplies: { change: 'adds', part: '.lit' },
    missingNames: ['.lit'],
  });
  expect(report.pages[0].matches[0].places).toMatchObject([{ tag: '<a class="k">' }]);
});

test('scripts are not followed for asked selectors that match', async () => {
  const { requests } = await judge(
    { '/': html(`<a></a><script>onclick = () => import('/later.js')</script>`) },
    { selectors: ['a'] },
  );
  expect(requests.map(({ url }) => url)).not.toContain('/later.js');
});

test('what a visitor changes without any script is a state', async () => {
  await expectOutcomes('<textarea></textarea><video></video><p class=found hidden=until-found></p>', {
    'textarea[style]': 'state',
    'textarea[style*="height"]': 'state',
    'textarea[style*="color"]': 'unused',
    'textarea[dir=rtl]': 'state',
    'textarea:dir(rtl)': 'state',
    '[dir=rtl] p': 'unused',
    'video[controls]': 'state',
    'p[controls]': 'unused',
    '.found:not([hidden])': 'state',
    '.translated-rtl p': 'state',
    'table[style]': 'unused',
  });
});

test('a page whose CSS hangs the browser is refused by name, and such CSS given by the user is unknown', async () => {
  const [css, body] = ['.a, .b { top: 0;'.repeat(24), '<div class="a b">'.repeat(30)];
  const { report, origin } = await judge({ '/': linked(body), '/s.css': css });
  expect(report.pages[0].error).toEqual({ code: 'too-complex', message: expect.stringContaining(`${origin}/s.css`) });

  const cdn = await serve({ '/s.css': css });
  const { verdicts } = await judge({ '/': html('<div class="a b">'.repeat(7)) }, { css: [`${cdn.origin}/s.css`] });
  expect([verdicts[0], verdicts.at(-1)]).toMatchObject([{ count: 7 }, { status: 'unknown', reason: 'too-complex' }]);
});

test('a stylesheet that is given beside asked selectors is said to be left out', async () => {
  const { report } = await judge({ '/': html('<a>') }, { selectors: ['a'], css: ['http://localhost/a.css'] });
  expect(report.pages[0].warnings).toMatchObject([{ code: 'css-ignored' }]);
});
