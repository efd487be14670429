import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanStylesheet } from '../../../lib/css/scan.ts';
import { sourceRows } from '../../../lib/report/viewer/source-lines.ts';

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
