import { expect, test } from 'vitest';
import { withinTime } from '../../lib/css/time-limit.ts';

test('endless work is stopped, and later work gives its result or its error', () => {
  expect(withinTime(20, () => /^(a+)+$/.test(`${'a'.repeat(100)}-`))).toBeUndefined();
  expect(withinTime(60_000, () => 7)).toBe(7);
  expect(() => withinTime(60_000, () => BigInt('seven'))).toThrow(SyntaxError);
});
