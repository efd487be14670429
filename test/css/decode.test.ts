import { expect, test } from 'vitest';
import { decodeStylesheet } from '../../lib/css/decode.ts';

test.each(['charset', 'Charset'])("the header's %s says how a stylesheet is read", (parameter) => {
  expect(decodeStylesheet(Uint8Array.of(0x2e, 0xe4), `text/css; ${parameter}=windows-1251`, 'utf-8')).toBe('.д');
});
