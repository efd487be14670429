import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Decimal, OMIT, parseJson, readJson, readJsonValues, writeJson } from '../../lib/codecs/index.ts';
import { bytes, collect, oneByOne, thrownBy } from './support.ts';

/** An option that changes nothing, but keeps the native parser out. */
const OWN_PARSER = { keyFn: (key: string) => key };

describe.each([
  ['no options', {}],
  ['our own parser', OWN_PARSER],
])('with %s', (_name, options) => {
  test('integers past 2^53 are BigInts, and numbers past the doubles are decimals', () => {
    expect(parseJson('[9007199254740991, 9007199254740993, -9007199254740992, 1e20, -0, 1e999]', options)).toEqual([
      9007199254740991,
      9007199254740993n,
      -9007199254740992n,
      1e20,
      -0,
      new Decimal('1e999'),
    ]);
  });

  test('__proto__ and a/b are ordinary keys', () => {
    const value: any = parseJson('{"__proto__": {"admin": true}, "a/b": 1}', options);
    expect(Object.entries(value)).toEqual([
      ['__proto__', { admin: true }],
      ['a/b', 1],
    ]);
    expect(value.admin).toBeUndefined();
  });

  test.each([
    ['{\r\n  "a": 1,\r\n  "b" 2}', 3, 7, 'expected ":", but found "2"'],
    ['[1,\n\n]', 3, 1, 'expected a value, but found "]"'],
    ['[1,\r2 3]', 2, 3, 'expected "," or "]", but found "3"'],
    ["{'a': 1}", 1, 2, 'expected a key in double quotes or "}", but found "\'"'],
    ['[01]', 1, 2, 'expected a value or "]", but found "01"'],
    ['{"a": NaN}', 1, 7, 'expected a value, but found "NaN", which only the non-finite option allows'],
    ['[\u00a01]', 1, 2, 'expected a value or "]", but found U+00A0'],
    ['"C:\\data"', 1, 4, '"\\d" is no escape; a backslash itself is written "\\\\"'],
    ['["a\n"]', 1, 4, 'the line ends inside a string'],
    ['"abc', 1, 5, 'the input ends inside a string'],
    ['{"a": [1', 1, 9, 'expected "," or "]", but the input ends'],
  ])('%j is refused with its place', (text, line, column, problem) => {
    expect(thrownBy(() => parseJson(text, options))).toMatchObject({
      code: 'invalid-json',
      line,
      column,
      message: `Cannot read the JSON at line ${line}, column ${column}: ${problem}.`,
    });
  });

  test('nesting is limited to 1,000 levels', () => {
    const nested = (depth: number) => '[[],'.repeat(depth - 1) + '[]' + ']'.repeat(depth - 1);
    expect(writeJson(parseJson(nested(1000), options))).toBe(nested(1000));
    expect(thrownBy(() => parseJson(nested(1001), options)).code).toBe('nesting-too-deep');
    expect(thrownBy(() => parseJson('{"a":'.repeat(1e6), options))).toMatchObject({
      code: 'nesting-too-deep',
      column: 5001,
    });
  });

  test('a number is limited to 5,000 characters, wherever it stands', () => {
    expect(parseJson('9'.repeat(5000), options)).toBe(10n ** 5000n - 1n);
    for (const padding of [0, 1, 1234, 2499]) {
      const text = `${' '.repeat(padding)}0.${'1'.repeat(4999)}`;
      expect(thrownBy(() => parseJson(text, options)).code).toBe('number-too-long');
    }
  });
});

test('keyFn, valueFn and arrayFn shape the value', () => {
  const value = parseJson('{"A": 1, "SECRET": 2, "TAGS": ["x", "x", [1]], "LIST": [{"A": 5}]}', {
    keyFn: (key) => key.toLowerCase(),
    valueFn: (key, field) => (key === 'secret' ? OMIT : key === 'a' ? Number(field) * 2 : field),
    arrayFn: (key) => (key === 'tags' ? 'set' : 'array'),
  });
  expect(value).toStrictEqual({ a: 2, tags: new Set(['x', [1]]), list: [{ a: 10 }] });
});

test('bigDecimal keeps every digit, and NaN is read on request', () => {
  const text = '[0.10000000000000000000001,1.50,2E+3,7]';
  expect(writeJson(parseJson(text, { bigDecimal: true }))).toBe(text);
  expect(parseJson('[NaN, Infinity, -Infinity]', { allowNonFinite: true })).toEqual([NaN, Infinity, -Infinity]);
});

test('empty input is an error or the given value', async () => {
  expect(thrownBy(() => parseJson(' \n')).code).toBe('empty-input');
  expect(parseJson('', { emptyValue: undefined })).toBeUndefined();
  expect(await readJson(Readable.from([]), { emptyValue: [] })).toEqual([]);
});

test('trailing data is an error that carries it, or goes to a callback', async () => {
  const error = { code: 'trailing-data', remainder: '[2] x', line: 2, column: 1 };
  expect(thrownBy(() => parseJson('[1]\n[2] x'))).toMatchObject(error);
  await expect(readJson(oneByOne('[1]\n[2] x'))).rejects.toMatchObject(error);

  const calls: unknown[] = [];
  const onTrailing = (...args: unknown[]) => calls.push(args);
  expect([parseJson('1 two', { onTrailing }), await readJson(oneByOne('3 four'), { onTrailing })]).toEqual([1, 3]);
  expect(calls).toEqual([
    ['two', 1],
    ['four', 3],
  ]);
});

describe('bytes', () => {
  const text = '{"é": "€ 😀"}';
  const utf16 = Buffer.from(text, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('in %s are read whole or byte by byte', async (_name, input) => {
    expect(parseJson(input)).toEqual({ é: '€ 😀' });
    expect(await readJson(oneByOne(input))).toEqual({ é: '€ 😀' });
  });

  test('that are not UTF-8 are refused, and so is what is no bytes', async () => {
    expect(() => parseJson(bytes('22 e9 80 22'))).toThrow('at byte 1: this is not UTF-8; save the text again');
    expect(() => parseJson(undefined as any)).toThrow('must be a Uint8Array, or text if it is JSON, not undefined');
    const damaged = bytes('22 c3a9 ff 61 61 61 61 22');
    expect(thrownBy(() => parseJson(damaged))).toMatchObject({ code: 'invalid-json', offset: 3 });
    await expect(readJson(oneByOne(damaged))).rejects.toMatchObject({ code: 'invalid-json', offset: 3 });
  });
});

describe('a sequence', () => {
  test('is read only as far as it is asked for, and its source is closed', async () => {
    let sent = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield `{"n": ${++sent}}\n`;
      } finally {
        isClosed = true;
      }
    }
    for await (const value of readJsonValues(endless())) if ((value as any).n === 3) break;
    expect({ sent, isClosed }).toEqual({ sent: 3, isClosed: true });
  });

  test('can be the items of an array', async () => {
    expect(await collect(readJsonValues('[1, [2], {"a": []}]', { items: true }))).toEqual([1, [2], { a: [] }]);
  });

  test('gives the values before a fault', async () => {
    const values = readJsonValues('1\n2\n{oops}\n');
    expect([(await values.next()).value, (await values.next()).value]).toEqual([1, 2]);
    await expect(values.next()).rejects.toMatchObject({ line: 3, column: 2 });
  });
});

describe('a schema', () => {
  const schema = z.object({
    id: z.uuid(),
    at: z.date(),
    page: z.instanceof(URL),
    status: z.enum(['used', 'unused']),
    days: z.set(z.date()).optional(),
    sizes: z.map(z.number(), z.bigint()),
    content: z.instanceof(Uint8Array),
    either: z.array(z.union([z.date(), z.string()])),
    large: z.number(),
  });

  test('brings back what was written', () => {
    const value = {
      id: '3f2b8a52-7d0c-4c1e-9a55-0e6f1b2c3d4e',
      at: new Date('2024-02-29T10:00:00.123Z'),
      page: new URL('https://example.com/a?b'),
      status: 'used',
      days: new Set([new Date(0)]),
      sizes: new Map([[1.5, 2n]]),
      content: Uint8Array.of(1, 2, 255),
      either: [new Date(5), 'chapter 1'],
      large: 1e20,
    };
    expect(parseJson(writeJson(value), { schema })).toStrictEqual(value);
  });

  test('names each field that does not fit', () => {
    const text = '{"id": "7", "at": "2023-02-30", "status": "gone"}';
    const error = thrownBy(() => parseJson(text, { schema: schema.pick({ id: true, at: true, status: true }) }));
    expect(error.code).toBe('invalid-request');
    expect(error.message.split('\n').map((line: string) => line.split(':')[0])).toEqual(['id', 'at', 'status']);
  });
});
