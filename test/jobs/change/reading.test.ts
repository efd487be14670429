// Both sides are read as two plain loads would show them.
import { expect, test } from 'vitest';
import { spellProperty, swapEach } from '../../support/swapped.ts';

const drawing = (path: string) =>
  `url("data:image/svg+xml,%3csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 4'%3e%3cpath d='${path}'/%3e%3c/svg%3e")`;
const pseudoElements = (color: string) =>
  `li::marker, ::-webkit-input-placeholder, ::file-selector-button, ::backdrop, p::first-line, i::selection { color: ${color} }`;
const ROWS = '<b class=r></b>'.repeat(1100);

test('pseudo-elements, layers of other stylesheets, imports, drawings and one element among thousands', async () => {
  const { changes, report } = await swapEach(
    [
      {
        body: '<li>a</li><input placeholder=a><input type=file><dialog></dialog><p>a</p><i>a</i>',
        before: pseudoElements('red'),
        after: pseudoElements('blue'),
      },
      {
        body: '<style>@layer y { b { order: 1 } } @layer x { b { order: 2 } }</style><b></b>',
        before: '@layer x, y;',
        after: '',
      },
      {
        body: '<b></b>',
        before: '@import "part.css" layer(x); @layer y { b { order: 2 } }',
        after: '@layer y; @import "part.css" layer(x); @layer y { b { order: 2 } }',
      },
      {
        body: '<b></b><i></i>',
        before: `b, .gone { background: ${drawing('M0 0L4 4L0 4z')} } i { background: ${drawing('M0 0h2v2z')} }`,
        after: `b, .gone { background: ${drawing('m0 0 4 4H0z')} } i { background: ${drawing('M0 0h2v2.01z')} }`,
      },
      {
        body: `${ROWS}<b class=r></b><b class=r lang=x></b>${ROWS}`,
        before: 'b { order: 1 }',
        after: 'b { order: 1 } [lang] { all: unset }',
      },
      { body: '<b></b>', before: '@import "part.css";', after: '@import "part.css" supports(a: b);' },
    ],
    { '/part.css': 'b { order: 1 }' },
  );
  expect(changes.map(({ elementCount }) => elementCount)).toEqual([6, 1, 1, 1, 1, 1]);
  expect(changes.slice(1, 3).flatMap(({ properties }) => properties.map(spellProperty))).toEqual([
    'b order: 1 → 2 ×1',
    'b order: 2 → 1 ×1',
  ]);
  expect(changes[3].properties.map(({ selector }) => selector)).toEqual(['i']);
  expect(report.change!.untested.map(({ selector }) => selector)).toEqual(['@import url("part.css")']);
});
