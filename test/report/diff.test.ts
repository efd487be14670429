import { expect, test } from 'vitest';
import { diffSchema } from '../../lib/contracts/results/diff.ts';
import { diffReports } from '../../lib/report/diff/diff.ts';
import { DIFF_RENDERERS } from '../../lib/report/diff/diff-formats.ts';
import { asked, judgedClass, page, report, rule, sheet } from '../support/reports.ts';

const withRules = (...rules) => report({ stylesheets: [sheet('https://a.test/app.css', ...rules)] });

function selectorChanges(before, after) {
  const { selectors } = diffSchema.parse(diffReports(before, after));
  const lists = Object.entries(selectors).filter(([, changes]) => changes.length > 0);
  return Object.fromEntries(
    lists.map(([kind, changes]) => [kind, changes.map(({ context, selector }) => [...context, selector].join(' | '))]),
  );
}

test('moved lines, a hashed name, minifying and another host are no change', () => {
  const before = report({
    pages: [page('http://localhost:3000/'), page('http://localhost:3000/a?x=1')],
    stylesheets: [
      sheet(
        'http://localhost:3000/app.1f3c.css',
        rule({ '.a > .b': 2, '.dead': 'unused' }),
        rule({ ':is( a, b )': 'unused' }, { line: 2, atRules: ['@media (min-width: 700px)'] }),
      ),
    ],
  });
  const after = report({
    pages: [page('https://a.test/a?x=1'), page('https://a.test/')],
    stylesheets: [
      sheet('https://cdn.test/b.77aa.css', rule({ ':is(a,b)': 'unused' }, { atRules: ['@media(min-width:700px)'] })),
      sheet('https://a.test/app.9e0d.css', rule({ '.dead': 'unused' }, { line: 40 }), rule({ '.a>.b': 2 })),
    ],
  });
  expect(diffReports(before, after)).toMatchObject({ changed: false, complete: true });
});

test('spaces that mean something are a change', () => {
  const before = withRules(rule({ 'a :hover': 1, '[x="a > b"]': 1 }));
  expect(selectorChanges(before, withRules(rule({ 'a:hover': 1, '[x="a>b"]': 1 })))).toEqual({
    added: ['a:hover', '[x="a>b"]'],
    gone: ['a :hover', '[x="a > b"]'],
  });
});

test('sorts each changed selector into one list', () => {
  const before = withRules(rule({ same: 1, dies: 3, back: 'unused', more: 1, odd: 'unused', cut: 'unused' }));
  const after = withRules(rule({ same: 1, dies: 'unused', back: 2, more: 5, odd: 'unknown', born: 'unused', new: 1 }));
  expect(selectorChanges(before, after)).toEqual({
    newlyUnused: ['dies', 'born'],
    revived: ['back'],
    recounted: ['more', 'odd'],
    added: ['new'],
    gone: ['cut'],
  });
  expect(diffReports(before, after).selectors.newlyUnused[0]).toEqual({
    selector: 'dies',
    context: [],
    place: { stylesheet: 'https://a.test/app.css', line: 1, column: 1 },
    before: { status: 'used', count: 3, pageCount: 1 },
    after: { status: 'unused', count: 0, pageCount: 0 },
  });
});

test('tells one selector apart by its at-rules and parents', () => {
  const nested = (inCard) => [
    rule({ '.menu': 1 }),
    rule({ '& a': 'unused' }, { parent: 0 }),
    rule({ '.card': 1 }),
    rule({ '& a': inCard }, { parent: 2, atRules: ['@media print'] }),
  ];
  expect(selectorChanges(withRules(...nested(1)), withRules(...nested('unused')))).toEqual({
    newlyUnused: ['@media print | .card | & a'],
  });
});

test('sees a selector die in one stylesheet while it lives in another', () => {
  const run = (about) =>
    report({ stylesheets: [sheet('home.css', rule({ h1: 1 })), sheet('x.css', rule({ h1: about }))] });
  expect(diffReports(run(1), run('unused')).selectors.newlyUnused).toMatchObject([{ place: { stylesheet: 'x.css' } }]);
  expect(selectorChanges(run('unused'), run(1))).toEqual({ revived: ['h1'] });
});

test('lists the counts and impact of asked selectors and classes', () => {
  const run = (count, impact) =>
    report({
      selectors: [asked('.btn', count, { impact })],
      classes: [judgedClass('btn', { count, impact }), judgedClass('same')],
    });
  const diff = diffReports(run(1, 'local'), run(9, 'critical'));
  const change = { before: { count: 1, impact: 'local' }, after: { count: 9, impact: 'critical' } };
  expect(diff.selectors.recounted).toMatchObject([{ selector: '.btn', place: null, ...change }]);
  expect(diff.classes).toMatchObject([{ name: 'btn', ...change }]);
});

test('follows each of several sites to its new host', () => {
  const before = ['http://s:1/', 'http://s:1/cart', 'http://s:2/', 'http://s:2/post', 'http://s:2/old'];
  const after = ['https://blog.test/', 'https://blog.test/post', 'https://shop.test/', 'https://shop.test/new'];
  const diff = diffReports(
    report({ pages: before.map((url) => page(url)) }),
    report({
      complete: false,
      pages: [...after.map((url) => page(url)), page('https://shop.test/cart', { status: 'failed' })],
    }),
  );
  expect(diff.complete).toBe(false);
  expect(diff.pages).toEqual({
    added: ['https://shop.test/new'],
    gone: ['http://s:2/old'],
    statusChanged: [{ url: 'https://shop.test/cart', before: 'ok', after: 'failed' }],
  });
});

const dead = (...selectors: string[]) => withRules(...selectors.map((selector) => rule({ [selector]: 'unused' })));

test.each([
  ['._dead_vlob7_3', '._dead_vfphq_14'],
  ['.Card_title__a1B-c .card__body', '.Card_title__Xy_9z .card__body'],
  ['.Card_title__a1B2c', '.Card_title__kwxyz'],
  ['.page-module__E0kJGG__main', '.page-module__abc-ef__main'],
  ['.card-module--title--78b04:hover', '.card-module--title--c1d2e:hover'],
  ['.title_f1Hy', '.title_K9zz'],
  ['.EgL3uq_logo', '._8Z4fiW_logo'],
  ['.a[data-v-7ba5bd90]', '.a[data-v-12345678]'],
  ['.a.svelte-1x2y3z', '.a.svelte-urs9w7'],
])('%s and %s differ only in a hash', (before, after) => {
  expect(selectorChanges(dead(before), dead(after))).toEqual({});
});

test.each([
  ['.card__title', '.card__image'],
  ['.btn--small', '.btn--large'],
  ['.col_span1', '.col_span2'],
  ['.header_logo', '.footer_logo'],
  ['._dead_vlob7_3', '._other_vlob7_3'],
  ['.a__x1Y2z .card__title', '.a__q9W8e .card__image'],
])('%s and %s are two selectors', (before, after) => {
  expect(selectorChanges(dead(before), dead(after))).toEqual({ newlyUnused: [after], gone: [before] });
});

test('a class that dies while its hash changes is newly unused, also beside a dead one of the same name', () => {
  const before = withRules(rule({ '._a_aaaa1_1': 1 }), rule({ '._a_bbbb1_1': 'unused' }), rule({ '._a_cccc1_1': 1 }));
  const after = withRules(
    rule({ '._a_aaaa2_1': 1 }),
    rule({ '._a_bbbb2_1': 'unused' }),
    rule({ '._a_cccc2_1': 'unused' }),
  );
  expect(selectorChanges(before, after)).toEqual({ newlyUnused: ['._a_cccc2_1'] });
  const classes = (name) => report({ classes: [judgedClass(name)] });
  expect(diffReports(classes('_a_aaaa1_1'), classes('_a_aaaa2_1')).changed).toBe(false);
});

test('two explained runs differ in the declarations that came, went or fare otherwise', () => {
  const declared = (selector: string, property: string, wins: boolean, line = 1) => ({
    selector,
    atRules: [],
    property,
    value: '0',
    isImportant: false,
    stylesheet: 'https://a.test/s.css',
    line,
    column: 1,
    winCount: Number(wins),
    overriddenCount: Number(!wins),
    noEffectCount: 0,
    untriedCount: 0,
    firstPage: 'https://a.test/',
    pageCount: 1,
    noEffect: [],
    overriddenBy: [],
  });
  const explained = (...declarations) => report({ selectors: [{ ...asked('.a', 1), declarations }] });
  const twins = [declared('.a', 'right', false), declared('.a', 'right', true)];
  const before = explained(
    declared('.a', 'top', true),
    declared('._box_1ba3h_1', 'top', true),
    declared('.a', 'left', true),
    ...twins,
  );
  const after = explained(
    declared('.a', 'top', false, 7),
    declared('._box_9x2k1_1', 'top', true, 8),
    declared('.b', 'top', true, 9),
    ...twins.toReversed(),
  );
  expect(DIFF_RENDERERS.text(diffSchema.parse(diffReports(before, after)), false)).toMatchInlineSnapshot(`
    "Declarations (3)
      .a { top: 0 }   always wins → never wins  s.css:7
      .b { top: 0 }   absent → always wins      s.css:9
      .a { left: 0 }  always wins → absent      s.css:1
    "
  `);
  expect(diffReports(before, before)).toMatchObject({ changed: false, declarations: [] });
  expect(diffReports(report({ selectors: [asked('.a', 1)] }), after)).not.toHaveProperty('declarations');
});
