import { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import {
  createCodec,
  Decimal,
  OMIT,
  parseSmile,
  streamed,
  WRITE_SELF,
  writeJson,
  writeJsonTo,
  writeJsonValuesTo,
} from '../../lib/codecs/index.ts';
import { oneByOne, thrownBy, written } from './support.ts';

test.each([
  [{ indent: '\t', lineBreak: '\r\n' }, '{\r\n\t"a": [\r\n\t\t1,\r\n\t\t{\r\n\t\t\t"b": []\r\n\t\t}\r\n\t]\r\n}'],
  [{ inlineArrays: true }, '{\n  "a": [1, {\n    "b": []\n  }]\n}'],
  [{ indent: 0, lineBreak: '', keySeparator: ' : ', itemSeparator: ' , ' }, '{"a" : [1 , {"b" : []}]}'],
])('pretty printing with %j', (pretty, expected) => {
  expect(writeJson({ a: [1, { b: [] }] }, { pretty })).toBe(expected);
});

test('a layout that would not be JSON is refused', () => {
  expect(() => writeJson({}, { pretty: { keySeparator: '=' } })).toThrow('The key separator may hold only one ":"');
});

test.each([
  [{}, '{"/é":"😀\u2028</\\n\\ud800"}'],
  [{ escapeNonAscii: true }, '{"/\\u00e9":"\\ud83d\\ude00\\u2028</\\n\\ud800"}'],
  [{ escapeLineSeparators: true }, '{"/é":"😀\\u2028</\\n\\ud800"}'],
  [{ escapeSlashes: true }, '{"\\/é":"😀\u2028<\\/\\n\\ud800"}'],
])('escaping with %j', (options, expected) => {
  expect(writeJson({ '/é': '😀\u2028</\n\ud800' }, options)).toBe(expected);
});

test('keyFn and valueFn see each field, also of a Map', () => {
  const text = writeJson(
    { secret: 1, a: new Map([['b', 2]]), gone: undefined, list: [undefined] },
    {
      keyFn: (key) => key.toUpperCase(),
      valueFn: (key, value) => (key === 'secret' ? OMIT : key === 'b' ? new Set([value]) : value),
    },
  );
  expect(text).toBe('{"A":{"B":[2]},"LIST":[null]}');
});

test('built-in types', () => {
  const value = [
    new Date(0),
    new URL('https://example.com'),
    new Set([1]),
    new Map<unknown, number>([
      [2, 1],
      [1n, 2],
      [new Date(0), 3],
    ]),
    2n ** 64n,
    new Decimal('1.50'),
    Symbol('a/b'),
    Buffer.from('hi'),
    Uint8Array.of(255).buffer,
  ];
  expect(writeJson(value)).toBe(
    '["1970-01-01T00:00:00.000Z","https://example.com/",[1],{"2":1,"1":2,"1970-01-01T00:00:00.000Z":3},' +
      '18446744073709551616,1.50,"a/b","aGk=","/w=="]',
  );
});

test.each([
  ['epoch-ms', '1709168523004'],
  ['epoch-seconds', '1709168523'],
  ["dd.MM.yyyy 'at' HH:mm:ss.SSS", '"29.02.2024 at 01:02:03.004"'],
  [(date: Date) => date.getUTCFullYear(), '2024'],
])('the date format %s', (dateFormat, expected) => {
  expect(writeJson(new Date('2024-02-29T01:02:03.004Z'), { dateFormat })).toBe(expected);
});

test.each([
  ['null', '[null,null]'],
  ['string', '["NaN","-Infinity"]'],
  ['literal', '[NaN,-Infinity]'],
] as const)('non-finite numbers as %s', (nonFinite, expected) => {
  expect(writeJson([NaN, -Infinity], { nonFinite })).toBe(expected);
});

class Point {
  x = 1;
}

test.each([
  [new Point(), 'there is no encoder for its type, Point'],
  [() => {}, 'there is no encoder for its type, Function'],
  [NaN, 'JSON has no NaN'],
  [new Date(NaN), 'it is an invalid Date'],
  [new Map([[{}, 1]]), 'a key of this Map'],
  [Readable.from([]), 'it is a stream'],
])('what cannot be written is named with its path (%#)', (value, problem) => {
  const error = thrownBy(() => writeJson({ a: [0, { 'b c': value }] }));
  expect(error).toMatchObject({ code: 'unwritable-value', path: ['a', 1, 'b c'] });
  expect(error.message).toContain(`Cannot write $.a[1]["b c"]: ${problem}`);
});

test('a fallback encodes unknown types', () => {
  expect(writeJson({ a: new Point() }, { fallback: (_value, { path }) => path })).toBe('{"a":["a"]}');
});

test('a cycle is named with its path, but a value may occur twice', () => {
  const set = new Set<unknown>();
  set.add({ again: set });
  expect(thrownBy(() => writeJson({ set }))).toMatchObject({ code: 'circular-value', path: ['set', 0, 'again'] });
  const plain: any = {};
  plain.b = plain.a = plain;
  expect(thrownBy(() => writeJson(plain))).toMatchObject({ code: 'circular-value', path: ['a'] });
  const twice = new Set([1]);
  expect(writeJson([twice, twice])).toBe('[[1],[1]]');
});

test('nothing is written that is too deep to be read', () => {
  const nested = Array.from({ length: 1000 }).reduce((inner) => [inner], []);
  expect(thrownBy(() => writeJson(nested)).code).toBe('nesting-too-deep');
});

test('an object writes itself, by the nearest method', () => {
  class Tags extends Set {
    toJSON = (key: string) => `${key}: ${this.size}`;
  }
  const own = { toJSON: () => 'plain', [WRITE_SELF]: ({ format }: any) => new Set([format]) };
  expect(writeJson({ tags: new Tags([1]), own })).toBe('{"tags":"tags: 1","own":["json"]}');
  expect(writeJson([{ [WRITE_SELF]: () => 1n }])).toBe('[1]');
});

describe('a codec', () => {
  test('keeps its encoders and options to itself', () => {
    class Pixel extends Point {}
    const codec = createCodec({ dateFormat: 'yyyy' }).addEncoder(Point, ({ x }) => [x, new Date(0)]);
    expect(codec.writeJson(new Pixel())).toBe('[1,"1970"]');
    expect(parseSmile(codec.writeSmile(new Pixel()))).toEqual([1, '1970']);
    expect(() => createCodec().writeJson(new Point())).toThrow('no encoder');
    expect(() => writeJson(new Point())).toThrow('no encoder');
    expect(() => codec.removeEncoder(Point).writeJson(new Point())).toThrow('no encoder');
  });

  test('replaces and removes built-in encoders', () => {
    const codec = createCodec()
      .addEncoder(Number, Math.round)
      .addEncoder(BigInt, String)
      .addEncoder(Map, (map) => [...map]);
    expect(codec.writeJson(new Map([[1.6, 2n]]))).toBe('[[2,"2"]]');
    expect(() => codec.removeEncoder(Date).writeJson(new Date(0))).toThrow('no encoder for its type, Date');
    expect(() => codec.removeEncoder(BigInt).writeJson(1n)).toThrow('no encoder for its type, BigInt');
  });

  test('stops encoders that go round in a circle', () => {
    const codec = createCodec().addEncoder(Number, String).addEncoder(String, Number);
    expect(() => codec.writeJson(1)).toThrow('never arrive');
  });
});

describe('to a stream', () => {
  test('streamed fields are text, bytes or arrays, however they are cut', async () => {
    const value = {
      text: Readable.from(oneByOne(Buffer.from('é"😀'))),
      halves: streamed(oneByOne('😀'), 'text'),
      bytes: streamed(oneByOne(Buffer.from('hello')), 'bytes'),
      list: streamed([1, { inner: streamed([], 'array') }], 'array'),
    };
    expect(String(await written((to) => writeJsonTo(to, value)))).toBe(
      '{"text":"é\\"😀","halves":"😀","bytes":"aGVsbG8=","list":[1,{"inner":[]}]}',
    );
  });

  test('a field that is not text says what to do', async () => {
    await expect(written((to) => writeJsonTo(to, { a: Readable.from([Buffer.of(0xff)]) }))).rejects.toThrow(
      "Cannot write $.a: its stream is not UTF-8 text; wrap it in streamed(source, 'bytes')",
    );
  });

  test('a field that fails before its turn fails the write', async () => {
    const late = streamed(new Readable().destroy(new Error('gone')), 'text');
    await nextTurn();
    await expect(written((to) => writeJsonTo(to, { late }))).rejects.toThrow('gone');
  });

  test('a destination that stalls holds the source back, and one that fails closes it', async () => {
    let piecesRead = 0;
    const source = new Readable({ read: () => void (piecesRead++, source.push('x'.repeat(100_000))) });
    const stalled = new Writable({ write: () => {} });
    const writing = writeJsonTo(stalled, { source });
    for (let turn = 0; turn < 50; turn++) await nextTurn();
    expect(piecesRead).toBeGreaterThan(0);
    expect(piecesRead).toBeLessThan(5);
    stalled.destroy(new Error('disk full'));
    await expect(writing).rejects.toThrow('disk full');
    expect(source.destroyed).toBe(true);
  });

  test('a large value goes out in chunks', async () => {
    const value = Array.from({ length: 100_000 }, (_, index) => index);
    const lengths: number[] = [];
    await writeJsonTo(new Writable({ write: (chunk, _, done) => (lengths.push(chunk.length), done()) }), value);
    expect(lengths.reduce((a, b) => a + b)).toBe(JSON.stringify(value).length);
    expect(Math.max(...lengths)).toBeLessThan(70_000);
  });

  test('JSON Lines has one value on each line', async () => {
    expect(String(await written((to) => writeJsonValuesTo(to, [{ a: [1] }, 'b\n', null])))).toBe(
      '{"a":[1]}\n"b\\n"\nnull\n',
    );
  });
});
