import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  parseJson,
  parseSmile,
  transcode,
  type TranscodeOptions,
  writeJson,
  writeSmile,
} from '../../lib/codecs/index.ts';
import { collect, cut, jsonValue, oneByOne, SEEDED } from './support.ts';

const convert = async (source: any, options?: TranscodeOptions) =>
  Buffer.concat(await collect(transcode(source, options)));

test.each([
  ['{"a": 1}', {}, '{"a":1}\n'],
  ['{"a": 1}\r\n\r\n[2]\r\n', {}, '[{"a":1},[2]]\n'],
  ['{"a": 1}', { sequence: true }, '[{"a":1}]\n'],
  ['', { sequence: true }, '[]\n'],
  ['1\n2', { pretty: true }, '[\n  1,\n  2\n]\n'],
  ['[1, [2]]', { to: 'jsonl' }, '1\n[2]\n'],
  ['[1]\n[2]', { to: 'jsonl' }, '[1]\n[2]\n'],
  ['[1, 2]', { to: 'jsonl', sequence: true }, '[1,2]\n'],
  ['{\n"a": [1]\n}', { to: 'jsonl' }, '{"a":[1]}\n'],
  ['[NaN]', { nonFinite: 'string' }, '["NaN"]\n'],
] as [string, TranscodeOptions, string][])('%j with %j', async (input, options, expected) => {
  expect(String(await convert(input, options))).toBe(expected);
  expect(String(await convert(oneByOne(Buffer.from(`\ufeff${input}`, 'utf16le')), options))).toBe(expected);
});

test('digits, key order and repeated keys survive a trip through SMILE', async () => {
  const text = '{"b":1.50,"1":0.1,"b":[12345678901234567890123,0.10000000000000000000001,1e+400,-0,1.0]}\n';
  expect(String(await convert(text))).toBe(text);
  expect(String(await convert(oneByOne(await convert(text, { to: 'smile' }))))).toBe(text);
  expect(parseSmile(await convert('0.1', { to: 'smile' }))).toBe(0.1);
});

test('any value survives both ways', async () => {
  const property = fc.asyncProperty(jsonValue, fc.array(fc.nat()), async (value, cuts) => {
    const smile = await convert(cut(Buffer.from(writeJson(value)), cuts), { to: 'smile' });
    expect(writeJson(parseJson(await convert(cut(smile, cuts))))).toBe(writeJson(value));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 100 });
});

test('windows-1252 is read on request, and reported once', async () => {
  const input = Buffer.from('"\xe9\x80" 1', 'latin1');
  let calls = 0;
  expect(String(await convert(oneByOne(input), { onWindows1252: () => calls++ }))).toBe('["é€",1]\n');
  expect(calls).toBe(1);
  await expect(convert(input)).rejects.toMatchObject({ code: 'invalid-json', offset: 1 });
});

test('faults are named with their place', async () => {
  await expect(convert(' ')).rejects.toMatchObject({ code: 'empty-input' });
  await expect(convert('1\n{"a" 1}')).rejects.toMatchObject({ code: 'invalid-json', line: 2, column: 6 });
  await expect(convert(writeSmile([NaN]))).rejects.toThrow('Cannot convert the SMILE at byte 5: JSON has no NaN');
  await expect(convert('[\n 1e9999999999]', { to: 'smile' })).rejects.toThrow('the JSON at line 2, column 2');
});

test('a sequence whose first value is past the lookahead must be declared', async () => {
  const lines = (mebibytes: number) => `"${'x'.repeat(mebibytes * 1024 * 1024)}"\n2`;
  expect(String((await convert(lines(15))).subarray(-5))).toBe('",2]\n');
  await expect(convert(lines(17))).rejects.toThrow('line 2, column 1: a second value follows more than 16 MiB');
  expect(String((await convert(lines(17), { sequence: true })).subarray(-5))).toBe('",2]\n');
});

test('output comes before the input ends, and stopping closes the source', async () => {
  let isClosed = false;
  function* endless() {
    try {
      for (;;) yield '{"a": 1}\n';
    } finally {
      isClosed = true;
    }
  }
  for await (const chunk of transcode(endless(), { to: 'jsonl' })) {
    expect(String(Buffer.from(chunk))).toBe('{"a":1}\n');
    break;
  }
  expect(isClosed).toBe(true);
});
