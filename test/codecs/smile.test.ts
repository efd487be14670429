import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { z } from 'zod';
import {
  Decimal,
  OMIT,
  parseSmile,
  readSmile,
  readSmileValues,
  streamed,
  writeSmile,
  writeSmileTo,
  writeSmileValuesTo,
} from '../../lib/codecs/index.ts';
import { bytes, collect, hex, oneByOne, thrownBy, written } from './support.ts';

const HEADER = '3a290a03';

test.each([
  [[null, false, true, ''], 'f8 21 22 23 20 f9'],
  [[15, -16, 16], 'f8 de df 24a0 f9'],
  [2 ** 31, '25 20000000 80'],
  [-(2n ** 63n), '25 03 7f7f7f7f7f7f7f7f bf'],
  [2n ** 63n, '26 89 0020 0000 0000 0000 0000 00'],
  [1.5, '29 00 3f7c 00 00 00 00 00 00 00'],
  [new Decimal('1.50'), '2a 84 82 002502'],
  [Uint8Array.of(0xff, 0x01), 'e8 82 7f4001'],
  [[{ a: 'é' }, { a: 'é', '': 0 }], 'f8 fa 8061 80c3a9 fb fa 40 01 20 c0 fb f9'],
  ['x'.repeat(65), `e0 ${'78'.repeat(65)} fc`],
])('writes and reads token %#', (value, tokens) => {
  expect(hex(writeSmile(value))).toBe(hex(bytes(HEADER + tokens)));
  expect(parseSmile(bytes(HEADER + tokens))).toStrictEqual(value);
});

test('reads tokens that we never write', () => {
  expect(parseSmile(bytes(`${HEADER} 28 037e000000`))).toBe(1.5);
  expect(parseSmile(bytes(`${HEADER} f8 bf ${'c3a9'.repeat(32)}78 01 f9`))).toEqual(
    Array(2).fill(`${'é'.repeat(32)}x`),
  );
  expect(parseSmile(bytes('f8 fa 8061 c2 fb fa 40 c4 fb f9'), { requireHeader: false })).toEqual([{ a: 1 }, { a: 2 }]);
});

test('the header tells the options', () => {
  const options = { sharedNames: false, sharedValues: false, rawBinary: true, endMarker: true };
  const value = [{ a: 'b' }, { a: 'b' }, Uint8Array.of(0xff)];
  const output = writeSmile(value, options);
  expect(output).toEqual(bytes('3a290a04 f8 fa80614062fb fa80614062fb fd81ff f9 ff'));
  expect(parseSmile(output)).toEqual(value);
});

test('no reference looks like a marker, across table resets', () => {
  const value = Array.from({ length: 5000 }, (_, index) => ({ [`k${index >> 1}`]: `v${index >> 1}` }));
  const output = writeSmile(value);
  expect(output.filter((byte) => byte >= 0xfe)).toHaveLength(0);
  expect(parseSmile(output)).toEqual(value);
});

test('key, value and schema options apply as in JSON', () => {
  const output = writeSmile(
    { at: new Date(5), tags: new Set(['a']), secret: 1 },
    { keyFn: (key) => key.toUpperCase(), valueFn: (key, value) => (key === 'secret' ? OMIT : value) },
  );
  expect(parseSmile(output)).toEqual({ AT: '1970-01-01T00:00:00.005Z', TAGS: ['a'] });
  const schema = z.object({ at: z.date(), tags: z.set(z.string()) });
  expect(parseSmile(output, { keyFn: (key) => key.toLowerCase(), schema })).toEqual({
    at: new Date(5),
    tags: new Set(['a']),
  });
});

test.each([
  ['', 'empty-input', 0],
  ['7b7d', 'invalid-smile', 0],
  ['3a290a13 21', 'invalid-smile', 0],
  [`${HEADER} f8 05`, 'invalid-smile', 5],
  [`${HEADER} fa f9`, 'invalid-smile', 5],
  [`${HEADER} f8 ff`, 'invalid-smile', 5],
  [`${HEADER} 80 c328`, 'invalid-smile', 4],
  [`${HEADER} 24 7f7f7f7f bf`, 'invalid-smile', 4],
  [`${HEADER} e0 6162`, 'invalid-smile', 4],
  [`${HEADER} 21 21`, 'trailing-data', 5],
  [`${HEADER} ${'f8'.repeat(1001)}`, 'nesting-too-deep', 1004],
  [`${HEADER} 26 7f7f80`, 'number-too-long', 4],
  [`${HEADER} fd 7f7f80 00`, 'length-past-end', 4],
  [`${HEADER} e8 7f7f7f7f7f80 00`, 'value-too-long', 4],
])('refuses bad input %#', async (input, code, offset) => {
  expect(thrownBy(() => parseSmile(bytes(input)))).toMatchObject({ code, offset });
  await expect(readSmile(oneByOne(bytes(input)))).rejects.toMatchObject({ code, offset });
});

test('the deepest nesting and the longest number are read', () => {
  const deepest = bytes(HEADER + 'f8'.repeat(1000) + 'f9'.repeat(1000));
  expect(writeSmile(parseSmile(deepest))).toEqual(deepest);
  expect(parseSmile(writeSmile(10n ** 5000n - 1n))).toBe(10n ** 5000n - 1n);
});

test('an exponent that SMILE cannot hold is refused', () => {
  expect(() => writeSmile([new Decimal('1e9999999999')])).toThrow('Cannot write $[0]: the exponent');
});

test('a sequence runs on across end markers and new headers, which reset the tables', async () => {
  const first = await written((to) => writeSmileValuesTo(to, ['a', 'a'], { endMarker: true }));
  expect(hex(first)).toBe(`${HEADER}406101ff`);
  const joined = Buffer.concat([first, writeSmile(['b', 'b'])]);
  expect(await collect(readSmileValues(oneByOne(joined)))).toEqual(['a', 'a', ['b', 'b']]);
});

test('streamed fields are written', async () => {
  const value = { text: Readable.from(['é', 'a']), data: streamed([Uint8Array.of(1), Uint8Array.of(2)], 'bytes') };
  expect(parseSmile(await written((to) => writeSmileTo(to, value)))).toEqual({ text: 'éa', data: Uint8Array.of(1, 2) });
});
