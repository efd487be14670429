import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanStylesheet } from '../../../lib/css/scan.ts';
import { rowsOfRules, sourceRows } from '../../../lib/report/viewer/source-lines.ts';

const rowsOf = (css: string) => sourceRows(css, scanStylesheet(css).rules);
const drawn = (css: string) =>
  rowsOf(css).map(
    ({ start, end, line = '', indent = 0, rule = '-' }) =>
      `${line}|${rule}|${' '.repeat(indent)}${css.slice(start, end)}`,
  );

test('leaves a written file as it is', () => {
  expect(drawn('/* a */\r\na {\r\n  x: 1;\r\n  b { y: 2 }\r\n}\r\n\r\n')).toEqual([
    '1|-|/* a */',
    '2|0|a {',
    '3|0|  x: 1;',
    '4|1|  b { y: 2 }',
    '5|0|}',
    '6|-|',
    '7|-|',
  ]);
});

test('breaks up a minified one, but not its strings and functions', () => {
  expect(drawn('@media x{a,:is(b,c){x:"};";y:url(d;e),f}}i{}')).toEqual([
    '1|-|@media x{',
    '|0| a,',
    '|0| :is(b,c){',
    '|0|  x:"};";',
    '|0|  y:url(d;e),f',
    '|0| }',
    '|-|}',
    '|1|i{',
    '|1|}',
  ]);
});

test('a choice of rules keeps the at-rules and rules around them, and no others', () => {
  const css = `@import "x";
/* note */
@media print,
  tv {
  .no { top: 0 }
  @supports (a: b) {
    .no { content: "}" }
  }
  @layer c {
    .outer {
      top: 0;
      .yes { top: 0 }
    }
  }
}
@font-face { src: x }
@container (width > 0) {
  .yes { top: 0 }`;
  const { rules } = scanStylesheet(css);
  const rows = rowsOfRules(css, rowsOf(css), rules, (rule) => rules[rule].selectors[0].selector.endsWith('.yes'));
  expect(rows.map(({ line }) => line)).toEqual([3, 4, 9, 10, 12, 13, 14, 15, 17, 18]);
});

test('loses nothing but white space', () => {
  const piece = fc.constantFrom('a', '{', '}', ';', ',', '(', ')', '"', '/*', '*/', '\\', '\n', '\r\n', ' ', 'b{x:1}');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const css = pieces.join('');
      const shown = rowsOf(css).map(({ start, end }) => css.slice(start, end));
      expect(shown.join('').replace(/\s/g, '')).toBe(css.replace(/\s/g, ''));
    }),
    { seed: 1, numRuns: 500 },
  );
});
