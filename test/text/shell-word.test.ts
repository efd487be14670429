import { expect, test } from 'vitest';
import { shellWord } from '../../lib/text/shell-word.ts';
import { pretendPlatform } from '../support/platform.ts';

test.each([
  ['linux', 'out/a.patch', 'out/a.patch'],
  ['linux', "Ann's shop", `'Ann'\\''s shop'`],
  ['win32', 'C:/shop/a.patch', 'C:/shop/a.patch'],
  ['win32', "C:/Ann's shop", `"C:/Ann's shop"`],
] as const)('on %s, %s is typed as %s', (platform, word, typed) => {
  pretendPlatform(platform);
  expect(shellWord(word)).toBe(typed);
});
