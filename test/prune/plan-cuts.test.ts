import { expect, test } from 'vitest';
import { plan, pruned } from './cut-css.ts';

test.each([
  ['a rule', 'a{x:1}.dead{x:2}b{x:3}', 'a{x:1}b{x:3}'],
  ['its lines', 'a {}\r\n\r\n.dead {\r\n}\r\n.dead {}\r\n\r\nb {}\r\n.dead {}\r\n', 'a {}\r\n\r\nb {}\r\n'],
  ['lines that end in a lone CR', 'a {}\r.dead {}\r\rb {}\r', 'a {}\r\rb {}\r'],
  ['indented lines', '@media x {\n  .dead {}\n\n  a {}\n  .dead {}\n}', '@media x {\n  a {}\n}'],
  ['selectors of a list', '.dead,\na,\n.dead>b , i,.dead, #dead {x:1}', 'a,\ni {x:1}'],
  ['common selectors', 'a,.dead:not(.b):hover+i[x="y"]::before,.dead:nth-child(2n + 1),.dead\\:\\31 0{}', 'a{}'],
  ['emptied at-rules', '@supports (x:y){@media x{/* why */.dead{}}}a{}@scope (a){.dead{}}', 'a{}'],
  ['a dead parent with all inside', '.dead{x:1;.dead &{x:2}@media x{x:3}}a{}', 'a{}'],
  ['a nested rule', 'a{x:1;.dead{x:2}y:3;@media x{.dead{}}}', 'a{x:1;y:3;}'],
  ['the contents of a layer', '@layer a{.dead{}}@layer b{i{}}@layer a{.dead{}}', '@layer a{}@layer b{i{}}'],
  ['a layer declared before', '@layer a, b;@layer b{.dead{}}', '@layer a, b;'],
  ['an anonymous layer', '@layer{.dead{}}a{}', 'a{}'],
  [
    'the contents of inner layers',
    '@layer b;@media x{@layer a{@layer b{.dead{}}}}',
    '@layer b;@media x{@layer a{@layer b{}}}',
  ],
  ['all but licences', '@media x{/*! A */.dead{/* b */x:1/* @license C */}}', '/*! A *//* @license C */'],
  ['a rule that the file ends in', 'a{}@media x{.dead{x:"}', 'a{}'],
  ['rules after the imports', '@import "a";.dead{}', '@import "a";'],
  ['rules that no late @import needs', '.dead{}a{}.dead{}@import "a";', 'a{}@import "a";'],
  ['all but one rule before a late @import', '.dead{}.dead2{}@import "a";.dead{}', '.dead{}@import "a";'],
  ['the contents of a block before one', '@media x{.dead{}}@namespace "a";', '@media x{}@namespace "a";'],
])('removes %s', (_, css, expected) => {
  expect(pruned(css)).toBe(expected);
});

test.each([
  [
    'what is no style rule',
    '@font-face{x:dead}@keyframes dead{to{x:1}}@property --dead{x:1}:root{--dead:{}}@media x{}',
  ],
  ['the list of a parent', '#dead,a{b{x:1}}'],
  ['a dead parent with a live rule inside', '.dead{x:1;:not(&){x:2}}'],
  ['a dead parent that orders a layer', '.dead{@layer a{x:1}}'],
  ['a dead parent with a scope inside', '.dead{@scope (:not(&)){x:1}}'],
  ['a list with a selector that cannot be judged', '.dead,.odd,a{}'],
  ['a selector that would become a custom property', 'a{.dead,--b:hover{}}'],
  ['a late @charset in its place', '.dead{}@charset "latin1";'],
  ['rules that may be invalid before a late @import', '.dead:x{}.dead:y{}@import "a";'],
  ...[
    '.dead::-moz-selection',
    '.dead:-webkit-autofill',
    '_:-ms-lang(dead)',
    '.dead:focus-visible',
    '.dead:has(a)',
    '.dead:not(a b)',
    '.dead..a',
    '.dead > > a',
    '.dead >',
    '.dead#',
    '.dead #1a',
    '.dead.1a',
    '.dead[a=1]',
    '.dead:nth-child(x)',
    '.dead::before a',
    '.dead:hovered',
    'x|dead',
    '.dead[a]b',
  ].map((selector) => [`${selector}, which may be why a browser drops the rule`, `a,${selector}{x:1}`]),
])('keeps %s', (_, css) => {
  expect(pruned(css)).toBe(css);
});

test('counts what went and what had to stay', () => {
  expect(plan('.dead{.dead{}}@media x{.dead,.dead{}}.dead,a,.dead,.dead:has(a){}#dead,a{b{}}')).toMatchObject({
    removedRules: 3,
    removedSelectors: 2,
    keptSelectors: 2,
  });
});
