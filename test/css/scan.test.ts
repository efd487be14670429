import { expect, test } from 'vitest';
import { addressIn, MAX_RULE_DEPTH, scanStylesheet } from '../../lib/css/scan.ts';
import { splitSelectorList } from '../../lib/css/selector-list.ts';

const selectorsOf = (css) => scanStylesheet(css).rules.map((rule) => rule.selectors.map(({ selector }) => selector));

test('a rule has its place, its at-rules and a size that leaves out nested rules', () => {
  const css = '/* é */\r\n@media  print {\r\n  .a, .b { top: 0; > i { content: "é" } }\n}';
  const { rules, atRules } = scanStylesheet(css);
  expect(rules).toMatchObject([
    { line: 3, column: 3, bytes: 19, atRules: ['@media print'], container: atRules[0] },
    { line: 3, column: 20, bytes: 21, atRules: ['@media print'], parent: 0 },
  ]);
  expect(css.slice(rules[1].start, rules[1].end)).toBe('> i { content: "é" }');
  expect(css.slice(atRules[0].start, atRules[0].blockStart)).toBe('@media  print ');
  expect(atRules[0].end).toBe(css.length);
});

test.each([
  ['@keyframes k { from { top: 0 } } @font-face { src: url(a{b) } .a {}', [['.a']]],
  ['.a { content: "open\n; } .b { top: 0', [['.a'], ['.b']]],
  ['.a { --x: { b { } }; a:hover { top: 0 } }', [['.a'], ['a:hover']]],
  ['.a {} } .b {} .c {}', [['.a'], ['} .b'], ['.c']]],
  ['<!-- .a {} -->', [['.a']]],
  ['@scope (.a) { color: red; b {} }', [['b']]],
])('%j is read as a browser reads it', (css, expected) => {
  expect(selectorsOf(css)).toEqual(expected);
});

test('nesting is refused one level past the limit', () => {
  expect(selectorsOf('a{'.repeat(MAX_RULE_DEPTH))).toHaveLength(MAX_RULE_DEPTH);
  expect(() => scanStylesheet('a{'.repeat(MAX_RULE_DEPTH + 1))).toThrow('more than 64 deep');
  expect(selectorsOf(`a{top:${'('.repeat(100_000)}`)).toEqual([['a']]);
});

test('a list is split at its own commas only', () => {
  expect(splitSelectorList(' a[b=","] /* , */, :is(c, d),.e\\,f ,')).toEqual([
    { selector: 'a[b=","]', start: 1, end: 9 },
    { selector: ':is(c, d)', start: 19, end: 28 },
    { selector: '.e\\,f', start: 29, end: 34 },
    { selector: '', start: 36, end: 36 },
  ]);
});

test.each([
  ['"a.css" layer(x)', 'a.css'],
  ['url( a\\ b.css ) print', 'a b.css'],
  ["URL('http://s')", 'http://s'],
  ['print "a.css"', undefined],
  ['12 "a.css"', undefined],
])('the address in %s', (prelude, expected) => {
  expect(addressIn(prelude)).toEqual(expected);
});
