import { expect, test } from 'vitest';
import { rehashedNames } from '../../lib/css/edits/rehashed-names.ts';
import { differOnlyInUrlHashes, withUrlsFromRoot } from '../../lib/css/edits/rehashed-urls.ts';
import { flattener } from '../support/flattened.ts';

const flatten = flattener();

test.each([
  ['._card_vlob7_12 { top: 0 }', '._card_k3x9a_14 { top: 1px }', '_card_k3x9a_14=_card_vlob7_12'],
  ['.css-1x2y3z { top: 0 }', '.css-abcdef { top: 0 }', 'css-abcdef=css-1x2y3z'],
  ['.Xk3bQ9zLm0PaR7tYw2Ce { top: 0 }', '.b7Hq2LmZ0aPx9WcT4nRd { top: 0 }', 'b7Hq2LmZ0aPx9WcT4nRd=Xk3bQ9zLm0PaR7tYw2Ce'],
  [
    '@keyframes spin-7ba5bd90 { to { top: 0 } }',
    '@keyframes spin-0c1d2e3f { to { top: 0 } }',
    'spin-0c1d2e3f=spin-7ba5bd90',
  ],
  [':root { --x1a2b3c: 0 }', ':root { --x9z8y7w: 0 }', '--x9z8y7w=--x1a2b3c'],
  [
    'a[data-v-1111aaaa] { top: 0; left: 0 } b[data-v-2222bbbb] { top: 0; left: 0 }',
    'b[data-v-3333cccc] { top: 0; left: 1px } a[data-v-4444dddd] { top: 0; left: 1px }',
    'data-v-3333cccc=data-v-2222bbbb data-v-4444dddd=data-v-1111aaaa',
  ],
  ['.modal { top: 0 }', '.dialog { top: 0 }', ''],
  ['.col-4, .h1, .ratio-16x9 { top: 0 }', '.col-6, .h2, .ratio-21x9 { top: 0 }', ''],
  ['.card__title { top: 0 }', '.card__image { top: 0 }', ''],
  ['.is-open { top: 0 }', '.isOpen { top: 0 }', ''],
  ['a { transform: scale3d(1, 1, 1) }', 'a { transform: translate3d(0, 0, 0) }', ''],
])('%s and %s pair as "%s"', async (before, after, expected) => {
  const [old, current] = [await flatten(before), await flatten(after)];
  const pairs = [...rehashedNames(old.declarations, current.declarations)];
  expect(pairs.map((pair) => pair.join('=')).join(' ')).toBe(expected);
});

test.each([
  ['/assets/logo-B7x_2mZa.svg', '/pr/assets/logo-Ck93jd-a.svg', true],
  ['../logo.3f2a9c1b.png?v=1', '../logo.0a1b2c3d.png?v=2', true],
  ['/_next/media/a34f9d1faa5f3315-s.p.woff2', '/_next/media/0484562807a97172-s.p.woff2', true],
  ['/assets/logo-B7x_2mZa.svg', '/assets/icon-Ck93jd-a.svg', false],
  ['/hero-1920x1080.png', '/hero-2560x1440.png', false],
  ['/photo-20240101.jpg', '/photo-20250202.jpg', false],
  ['/arrow-down.svg', '/arrow-left.svg', false],
  ['/a.png?w=100', '/a.png?w=200', false],
  ['/a.png', 'https://cdn.test/a.png', false],
])('%s and %s are one file: %s', (before, after, expected) => {
  const old = withUrlsFromRoot(`url("${before}") 0 0`, 'https://a.test/css/s.css', 'https://a.test');
  const current = withUrlsFromRoot(`url("${after}") 0 0`, 'https://b.test/pr/css/s.css', 'https://b.test/pr');
  expect(differOnlyInUrlHashes(old, current)).toBe(expected);
});
