import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { MAX_SEARCH_DEPTH, MAX_SELECTOR_PARTS } from '../../lib/css/resolve.ts';
import { MAX_SELECTOR_DEPTH } from '../../lib/css/selector.ts';

const outcomeOf = (selector: string) => {
  const [resolved] = analyseStylesheet(`${selector} {}`).selectors;
  return typeof resolved === 'string' ? resolved : 'read';
};

test('a selector is read up to its limits, and not judged past them', () => {
  const nested = (depth) => `${':is('.repeat(depth)}a${')'.repeat(depth)}`;
  expect([MAX_SELECTOR_DEPTH, MAX_SELECTOR_DEPTH + 1, 50_000].map(nested).map(outcomeOf)).toEqual([
    'read',
    'invalid',
    'invalid',
  ]);
  expect([MAX_SELECTOR_PARTS, MAX_SELECTOR_PARTS + 1].map((parts) => outcomeOf('.a'.repeat(parts)))).toEqual([
    'read',
    'too-complex',
  ]);
});

test('a small stylesheet whose nesting stands for millions of parts is refused', () => {
  const sheet = (children) => `${'.a'.repeat(4000)} { ${'b {}'.repeat(children)} }`;
  expect(analyseStylesheet(sheet(1200)).rules).toHaveLength(1201);
  expect(() => analyseStylesheet(sheet(1300))).toThrow('more than 5000000 parts');
});

test('searches inside each other are judged up to their limit, and plain nesting needs none', () => {
  const innermost = (head, depth) => analyseStylesheet(`${head} {`.repeat(depth)).selectors.at(-1);
  expect(innermost('.a, .b', MAX_SEARCH_DEPTH + 1)).toBeTypeOf('object');
  expect(innermost('.a, .b', MAX_SEARCH_DEPTH + 2)).toBe('too-complex');
  expect(innermost('.a', 60)).toMatchObject({ selector: { length: 60 } });
});
