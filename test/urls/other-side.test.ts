import { expect, test } from 'vitest';
import { onOtherSide, onOwnSide, sideRoots } from '../../lib/urls/other-side.ts';

const full = (text: string) => new URL(`https://${text}`);

test.each([
  ['a.test/docs/', 'b.test', 'a.test/docs/x?q=1#/route', 'b.test/docs/x?q=1#/route'],
  ['a.test/', 'b.test/pr-1', 'a.test/x/', 'b.test/pr-1/x/'],
  ['a.test/', 'b.test/pr-1/', 'a.test/', 'b.test/pr-1/'],
  ['a.test/docs/', 'b.test/pr-1/docs/', 'a.test/blog', 'b.test/pr-1/blog'],
  ['a.test/docs/', 'a.test/next/', 'a.test/docs/x', 'a.test/next/x'],
  ['a.test/docs/x', 'b.test/pr-1/', 'a.test/docs/x', 'b.test/pr-1/docs/x'],
  ['a.test/v1/x.html', 'a.test/v2/', 'a.test/v1/x.html', 'a.test/v2/x.html'],
  ['a.test/pricing', 'b.test/pricing', 'a.test/about', 'b.test/about'],
  ['a.test/old.html', 'a.test/new.html', 'a.test/old.html', 'a.test/new.html'],
  ['a.test/blog/ a.test/shop/cart', 'b.test/pr-1/', 'a.test/shop/cart', 'b.test/pr-1/shop/cart'],
  ['a.test/', 'a.test/?theme=new', 'a.test/x?q=a%20b', 'a.test/x?q=a%20b&theme=new'],
])('with %s against %s, %s is at %s, and back', (named, other, page, expected) => {
  const roots = sideRoots(named.split(' ').map(full), full(other));
  expect(onOtherSide(full(page), roots)).toBe(full(expected).href);
  expect(onOwnSide(full(expected), roots, 'https://a.test/')).toBe(full(page).href);
});

test('a path that only starts like the root is not below it', () => {
  const roots = sideRoots([full('a.test/docs/')], full('b.test/next/'));
  expect(onOtherSide(full('a.test/docs-old/x'), roots)).toBe('https://b.test/docs-old/x');
  expect(onOwnSide(full('b.test/next-year'), roots, 'https://a.test/')).toBeUndefined();
});
