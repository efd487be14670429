import { expect, test } from 'vitest';
import { flattenStylesheet } from '../../lib/css/edits/declarations.ts';
import { findEdits } from '../../lib/css/edits/find-edits.ts';
import { compete } from '../../lib/css/edits/related-rules.ts';

const declarationsOf = (text: string) => flattenStylesheet(text, 'a.css').declarations;
const editsBetween = (before: string, after: string) =>
  findEdits(declarationsOf(before), declarationsOf(after)).map(({ kind }) => kind);

test.each(['\n', '\r\n', '\r'])('declarations have the lines of their rules, where lines end in %j', (lineEnd) => {
  const text = ['.a { top: 0 }', '.b { top: 0;', '@media print { top: 1px } }', '@keyframes spin {}'].join(lineEnd);
  expect(declarationsOf(text).map(({ subject }) => subject.line)).toEqual([1, 2, 3, 4]);
});

test.each([
  ['a { top: calc(var(--a) + var(--b)) }', 'a { top: calc(var(--a)+var(--b)) }', ['edited']],
  ['a { top: calc( 1px  +\n2px * 3 ) }', 'a{top:calc(1px + 2px*3)}', []],
  ['a { content: "a" "b" }', `a { content: 'a" "b' }`, ['edited']],
  ['a { content: "\\"" }', `a { content: '"' }`, []],
  ['[a="b i"] { top: 0 }', '[a=b i] { top: 0 }', ['added', 'removed']],
  ['[a="b" i] { top: 0 }', '[a=b i] { top: 0 }', []],
])('from %j to %j the edits are %j', (before, after, expected) => {
  expect(editsBetween(before, after)).toEqual(expected);
});

test.each([
  ['all', 'color', true],
  ['word-wrap', 'overflow-wrap', true],
  ['page-break-after', 'break-after', true],
  ['-webkit-column-break-inside', 'break-inside', true],
  ['grid-gap', 'row-gap', true],
  ['border-start-start-radius', 'border-top-left-radius', true],
  ['-webkit-margin-start', 'margin-left', true],
  ['all', '--ink', false],
  ['grid-column-gap', 'row-gap', false],
  ['margin-top', 'margin-left', false],
])('whether the order of %s and %s matters: %s', (first, second, matters) => {
  const [a, b] = [`.a { ${first}: initial }`, `.b { ${second}: inherit }`];
  expect(editsBetween(a + b, b + a)).toEqual(matters ? ['reordered', 'reordered'] : []);
  expect([compete([first], [second]), compete([second], [first])]).toEqual([matters, matters]);
});
