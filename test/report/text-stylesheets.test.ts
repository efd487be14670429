import { expect, test } from 'vitest';
import { renderText } from '../../lib/report/formats/text.ts';
import { judgedClass, page, report, rule, sheet } from '../support/reports.ts';

const pages = [page('https://a.test/'), page('https://a.test/b')];
const textOf = (fields) => renderText(report({ pages, ...fields }), { color: false });

test('the summary has each stylesheet, the advice with its reasons, and what it rests on', () => {
  const stylesheets = [
    sheet('https://a.test/css/site.css', rule({ a: 1, b: 'unused' }), rule({ c: 'possible' }), rule({ d: 'unused' })),
    sheet(null, rule({ e: 'unused' })),
  ];
  const classes = [
    judgedClass('old\x1b[2J', { status: 'unused', count: 0, pageCount: 0, impact: 'none' }),
    judgedClass('promo'),
    judgedClass('nav', { pageCount: 2, count: 2, impact: 'critical' }),
    judgedClass('open', { scripted: true }),
    judgedClass('bare', { styled: false }),
  ];
  expect(textOf({ stylesheets, classes })).toMatchInlineSnapshot(`
    "Rules in                 used   possible    unused
    css/site.css          1  10 B    1  10 B   1  10 B
    1 inline stylesheet   0   0 B    0   0 B   1  10 B
    Total                 1  10 B    1  10 B   2  20 B

    Largest unused rules
          10 B  d  css/site.css:1
          10 B  e  inline (/):1
      If css/site.css is built from other files,
      serve a source map (as from sass --source-map), or pass --source DIR.

    Change freely: 1 class
          1  on no page         .old�[2J
    Do not touch: 2 classes
          1  on every page      .nav
          1  named by a script  .open

    50% of the rules' 40 B are unused, judging by 2 pages. Other pages may need them.
    Two pages are too few to call a used class "change freely".
    No stylesheet styles 1 class in the markup.
    Every rule and class: add -p DIR or -f json. Where one is used: -s SELECTOR.
    "
  `);
});

test('it fits one screen, however many stylesheets and classes there are', () => {
  const many = Array.from({ length: 300 }, (_, n) => n);
  const stylesheets = many.map((n) =>
    sheet(n % 2 ? `https://cdn.test/${'long/'.repeat(20)}${n}.css` : null, rule({ a: 1 })),
  );
  const classes = many.map((n) => judgedClass(`${'long-'.repeat(20)}${n}`, { scripted: n % 2 === 0 }));
  const lines = textOf({ stylesheets, classes }).split('\n');
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(lines.filter(({ length }) => length > 100)).toEqual([]);
  expect(lines.join('\n')).toMatch(/146 smaller files .*\n150 inline stylesheets .*\nTotal +300 /);
});
