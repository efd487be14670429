// Which edits lie between two stylesheets. In the stylesheets `«old|new»` is the difference.
import { expect, test } from 'vitest';
import { findEdits, findRejectedEdits } from '../../lib/css/edits/find-edits.ts';
import { flattener } from '../support/flattened.ts';

const flatten = flattener();

async function editsIn(css: string) {
  const [before, after] = await Promise.all(
    [0, 1].map((index) => flatten(css.replace(/«(.*?)\|(.*?)»/gs, (_, ...sides) => sides[index]))),
  );
  const edits = [
    ...(await findEdits(before.declarations, after.declarations)),
    ...findRejectedEdits(before.rejected, after.rejected),
  ];
  return edits.map(({ kind, subject }) => `${kind} ${subject.selector}`);
}

const traded = (first: string, second: string) => `«${first} ${second}|${second} ${first}»`;

test.each(['\n', '\r\n', '\r'])('declarations have the lines of their rules, where lines end in %j', async (end) => {
  const text = [
    '.a { top: 0 } :-moz-x { top: 0 }',
    '.b { top: 0;',
    '@media print { top: 1px } }',
    '@keyframes spin {}',
  ];
  const { declarations } = await flatten(text.join(end));
  expect(declarations.map(({ subject }) => subject.line)).toEqual([1, 2, 3, 4]);
});

test.each([
  ['a { top: calc(var(--a)« + |+»var(--b)) }', 'edited a'],
  [`a { content: «"a" "b"|'a" "b'» }`, 'edited a'],
  ['[a=«"b i"|b i»] { top: 0 }', 'added [a=b i]', 'removed [a="b i"]'],
  ['a { background: linear-gradient(red, tan« 40%|», blue) }', 'edited a'],
  ['a { background-position: «right|left» 1px top 0 }', 'edited a'],
  ['a { box-shadow: 0 1px «0|» 2px red }', 'edited a'],
  ['a { transform: translate(«0, 1px|1px, 0») }', 'edited a'],
  ['a { top: 0 «|!important» }', 'edited a'],
  ['a { top: 1px; top: «2px|2» }', 'edited a'],
  ['a { border: 1px solid var(--«a|b»); border-top: 0 }', 'edited a'],
  ['a { font: «menu|caption» }', 'edited a'],
  ['a { all: «unset|revert»; --a: 1 }', 'edited a'],
  ['a { all: unset; --a: «1|2» }', 'edited a'],
  [`a { ${traded('all: unset;', 'top: 0;')} }`, 'reordered a'],
  ['a« { top: 0 }|,» a:-moz-x { top: 0 }', 'removed a'],
  ['a { top: 0 }«|}» b { top: 0 }', 'removed b'],
  ['@media print { a { top: 0 } «}|» b { top: 0 }', 'added b', 'removed b'],
  ['@scope (a) { top: «0|1px» }', 'edited :where(:scope)'],
  ['@scope (a) { «|:scope» b { top: 0 } }', 'added :scope b', 'removed b'],
  ['@scope (a) to (.b« |».c) { b { top: 0 } }', 'added b', 'removed b'],
  ['a { b { top: 0 } top: «0|1px» }', 'edited a'],
  [`a { ${traded('top: 0;', '@media print { top: 1px }')} }`, 'reordered a', 'reordered a'],
  ['@property --a { syntax: "*"; inherits: «true|false» }', 'edited @property --a'],
  ['@property --a { syntax: "*"; «inherits: true|» }', 'removed @property --a'],
  ['@function --f(--a«|: 1») { result: var(--a) }', 'edited @function --f'],
  ['@keyframes k { to { border: var(--«a|b»); border-top: 0 } }', 'edited @keyframes k'],
  [
    '@layer «x, y|y, x»; @layer x { a { top: 0 } b { left: 0 } } @layer y { #c { top: 1px } }',
    'reordered a',
    'reordered #c',
  ],
  [traded('@layer { a { top: 0 } }', '@layer { #b { top: 1px } }'), 'reordered #b', 'reordered a'],
  ['«@layer y {}|» @layer x.z { a { top: 0 } } @layer y { a { top: 1px } }', 'reordered a', 'reordered a'],
  ['«@media print { @layer y; }|» @layer x, y; @layer y { a { top: 0 } }', 'removed @layer y'],
  ['a::-moz-range-thumb { top: «0|1px» }', 'edited a::-moz-range-thumb'],
])('%j has edits', async (css, ...expected) => expect(await editsIn(css)).toEqual(expected));

test.each([
  'a { top: «calc( 1px  +\n2px * 3 )|calc(1px + 2px*3)» }',
  `a { content: «"\\""|'"'» }`,
  '[a=«"b"|b» i] { top: 0 }',
  'a { «top: 1px; top: 2px; -moz-x: 1|top: 2px» } «a::-moz-x { top: 0 } @-moz-keyframes k {}|»',
  'a { «margin: 0 1px|margin: 1px; margin-top: 0; margin-bottom: 0»; «word-wrap|overflow-wrap»: normal }',
  '«a { top: 0 } b { top: 0 }|b, a { top: 0 }»',
  '«a { @media print { top: 0 } }|@media print { a { top: 0 } }»',
  '«@-webkit-keyframes k { to { top: 0 } }|» @keyframes k { to { top: 0 } }',
  '«|@layer x, y;» @layer x { a { top: 0 } } @layer y { a { top: 1px } }',
  'a { background: «none|0 0»; transform: «translate(0, 1px)|translateY(1px)»; box-shadow: 0 1px 2px« 0|» red }',
  'a { background: linear-gradient(red 20%, tan «20%|0», blue« 60%|», red« 100%|») «center|50%» }',
  'a:«first-child|nth-child(1)» { --a: «rgba(255, 0, 0, .5)|hsla(0, 100%, 50%, .5)» }',
  '@keyframes k { to { «top: 0; rotate: 360deg|rotate: 1turn; top: 0» } }',
  traded('a { top: 0 }', 'b { top: 1px }'),
  traded('.a { top: 0 }', '.b.c { top: 1px }'),
  traded('.a::before { top: 0 }', '.a::after { top: 1px }'),
])('%j has none', async (css) => expect(await editsIn(css)).toEqual([]));

test.each([
  ['all', 'color', true],
  ['word-wrap', 'overflow-wrap', true],
  ['page-break-after', 'break-after', true],
  ['-webkit-column-break-inside', 'break-inside', true],
  ['grid-gap', 'row-gap', true],
  ['border-start-start-radius', 'border-top-left-radius', true],
  ['-webkit-margin-start', 'margin-left', true],
  ['inset-inline', 'left', true],
  ['max-inline-size', 'max-width', true],
  ['all', '--ink', false],
  ['grid-column-gap', 'row-gap', false],
  ['margin-top', 'margin-left', false],
])('whether the order of %s and %s matters: %s', async (first, second, matters) => {
  const edits = await editsIn(traded(`.a { ${first}: initial }`, `.b { ${second}: inherit }`));
  expect(edits).toEqual(matters ? ['reordered .b', 'reordered .a'] : []);
});

test('an import counts after a rejected rule, and not after a kept one', async () => {
  const { imports } = await flatten(
    '@layer x; :-moz-x {} @import "a" layer(y) supports(top: 0) print; b {} @import "c";',
  );
  expect(imports).toMatchObject([
    {
      address: 'a',
      atRules: ['@supports (top: 0)', '@media print', '@layer y'],
      layerMentions: [{ text: '@layer x' }, { text: '@layer y' }],
    },
  ]);
});

test('reading and comparing stop when told', async () => {
  await expect(flatten('a { top: 0 }', AbortSignal.abort())).rejects.toThrow('aborted');
  await expect(findEdits([], [], AbortSignal.abort())).rejects.toThrow('aborted');
});
