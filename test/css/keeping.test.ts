import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { keptFinder } from '../../lib/css/keep-comments.ts';
import { positionFinder } from '../../lib/css/positions.ts';
import { definitionKey, keysNamedIn } from '../../lib/css/references.ts';
import { resolveList } from '../../lib/css/resolve.ts';
import { safelistedSelectors } from '../../lib/css/safelist.ts';
import { keysNamedInSource } from '../../lib/css/source-references.ts';

test.each([
  ['.A{} /* check-css keep */ .B{} .C{}', 'B'],
  ['/*! purgecss ignore */ /* why */ @media print { .A{} .B{} } .C{}', 'AB'],
  ['.A{} .B{ top: 0; /* purgecss ignore current */ .C{} } .D{}', 'BC'],
  ['.A{} /* purgecss start ignore */ .B{} .C{} /* purgecss end ignore */ .D{}', 'BC'],
  ['.A{} /* purgecss start ignore */ .B{} .C{}', 'BC'],
  ['.A{ .B{} /* check-css keep */ .C{} .D{} } .E{}', 'AC'],
  ['.A{ /* check-css keep */ } .B{}', 'A'],
  ['.A{ content: "/* check-css keep */" } .B{}', ''],
  ['.A{ top: url(//x/{) }\r\n// check-css keep\r\n.B-#{$x} { .C{} }\r\n.D{}', 'BC'],
])('%s keeps "%s"', (text, kept) => {
  const [isKept, positionOf] = [keptFinder(text, 'a.scss'), positionFinder(text)];
  const rules = [...text.matchAll(/\.([A-E])/g)].filter(({ index }) => isKept(positionOf(index)));
  expect(rules.map(([, name]) => name).join('')).toBe(kept);
});

test.each([
  ['[data-state]', [true, true, true, false]],
  ['data-*', [true, true, true, false]],
  ['[data-state="open"]', [true, false, true, false]],
  ['.data-state', [false, false, false, false]],
])('the safelist %s takes attributes', (pattern, expected) => {
  const selectors = resolveList('[data-state=open], [data-state=shut], a[DATA-STATE], a:not([data-state])');
  expect(safelistedSelectors([pattern], selectors)).toEqual(expected);
});

test.each([
  ['a:not(svg|a) {}', true],
  ['a:not([xlink|href]) {}', true],
  [':nth-child(2 of |a) {}', true],
  ['svg|a { b:not(&) {} }', true],
  ['@scope (p) to (svg|a) { a {} }', true],
  ['@namespace url(x); *|*:not(a) {}', true],
  ['svg|a:not(*|b, [lang|=en]) {}', false],
])('a namespace never narrows %s', (css, isUnjudged) => {
  expect(analyseStylesheet(css).selectors.at(-1) === 'too-complex').toBe(isUnjudged);
});

test.each(['@function --f(--n: k) { result: var(--n) }', '@mixin --m(--n: k) {}', '@apply --m(k);'])(
  '%s names keyframes',
  (css) => expect(keysNamedIn(css)).toContain(definitionKey('keyframes', 'k')),
);

test.each([
  ['a.scss', "// it's\n$motion: k;"],
  ['a.scss', '.a { @include move(k); }'],
  ['a.less', '.a { .move(k); }'],
  ['a.sass', '.a\n  top: 0\n  animation: k 1s'],
])('%s names keyframes in %s', (file, text) => {
  expect(keysNamedInSource(text, file)).toContain(definitionKey('keyframes', 'k'));
});
