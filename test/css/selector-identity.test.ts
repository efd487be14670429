import { expect, test } from 'vitest';
import { asWritten } from '../../lib/css/hashed-names.ts';
import { selectorIdentity } from '../../lib/css/selector-identity.ts';

test.each([
  ['DIV > *:before', 'div>::before'],
  ['a/* b */:HOVER ,\n b', 'a:hover,b'],
  [`[ a ^= 'b' ]`, '[a^=b]'],
  ['[a="b"i]', '[a=b i]'],
  [String.raw`.sm\3a a`, String.raw`.sm\:a`],
  [String.raw`.\31  a`, String.raw`.\000031  a`],
  ['li:nth-child( odd )', 'li:nth-child(2n + 1)'],
  ['li:nth-child(2n - 1 of .a)', 'li:nth-child(2n-1 of .a)'],
])('%s is %s, and its identity is its own', (one, other) => {
  const identity = selectorIdentity(one);
  expect([selectorIdentity(other), selectorIdentity(identity)]).toEqual([identity, identity]);
});

test.each([
  ['a b', 'a>b'],
  ['a :hover', 'a:hover'],
  ['a *.b', 'a.b'],
  ['a::hover', 'a:hover'],
  ['.A', '.a'],
  ['linearGradient', 'lineargradient'],
  ['[a="b i"]', '[a=b i]'],
  ['[a="" i]', '[a=i]'],
  ['[a="b C"]', '[a="b c"]'],
  ['[a="b > c"]', '[a="b>c"]'],
  ['::part(a B)', '::part(a b)'],
  [String.raw`.a\:B`, String.raw`.a\:b`],
  [String.raw`.a\:before`, '.a:before'],
  [String.raw`.\31  a`, String.raw`.\31 a`],
])('%s is not %s', (one, other) => {
  expect(selectorIdentity(one)).not.toBe(selectorIdentity(other));
});

test.each([
  ['.a[data-v-7ba5bd90] b[data-astro-cid-j7pv25f6]', '.a b'],
  ['[_nghost-ng-c12] .a[_ngcontent-ng-c12]', ':host .a'],
  ['.a.svelte-1x2y3z b:where(.svelte-1x2y3z)', '.a b'],
  ['.a.astro-J7PV25F6 .b.jsx-123456', '.a .b'],
  ['._card_vlob7_12 .card__title[data-value]', '.card .card__title[data-value]'],
])('%s was written as %s', (built, written) => {
  expect(asWritten(built)).toBe(written);
});
