import { Writable } from 'node:stream';
import fc from 'fast-check';
import { Decimal } from '../../lib/codecs/index.ts';

export const SEEDED = { seed: 20_261_221, numRuns: 300 };

export const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
export const hex = (data: Uint8Array) => Buffer.from(data).toString('hex');

export function thrownBy(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

export async function collect<T>(values: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const value of values) all.push(value);
  return all;
}

/** What a function writes to a stream. */
export async function written(write: (destination: Writable) => Promise<void>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await write(new Writable({ write: (chunk, _encoding, done) => (chunks.push(chunk), done()) }));
  return Buffer.concat(chunks);
}

export function cut<T extends string | Uint8Array>(input: T, places: number[]): T[] {
  const ends = [...places.map((place) => place % (input.length + 1)).sort((a, b) => a - b), input.length];
  return ends.map((end, index) => input.slice(ends[index - 1] ?? 0, end) as T);
}

/** All 2 ** (length - 1) ways to cut a short input. */
export function everyCut<T extends string | Uint8Array>(input: T): T[][] {
  const places = Array.from({ length: input.length - 1 }, (_, index) => index + 1);
  return Array.from({ length: 2 ** places.length }, (_, mask) =>
    cut(
      input,
      places.filter((place) => mask & (1 << (place - 1))),
    ),
  );
}

export const oneByOne = <T extends string | Uint8Array>(input: T) => cut(input, [...Array(input.length).keys()]);

const codeUnit = fc.oneof(fc.nat(0x7f), fc.nat(0xffff), fc.integer({ min: 0xd800, max: 0xdfff }));
const anyText = fc.oneof(
  fc.string({ maxLength: 80, size: 'max' }),
  fc.string({ unit: 'binary', maxLength: 30, size: 'max' }),
  fc.string({ unit: codeUnit.map((code) => String.fromCharCode(code)) }),
  fc.constantFrom('__proto__', 'constructor', 'a/b', '', '\ufeff', '\ufffd'),
);

const bigInteger = fc.bigInt({ min: -(2n ** 200n), max: 2n ** 200n }).filter((n) => !Number.isSafeInteger(Number(n)));
const nearInt64 = fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n }).chain((n) => fc.constantFrom(n, -n));

function nested(...scalars: fc.Arbitrary<unknown>[]) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        anyText,
        fc.maxSafeInteger(),
        fc.integer(),
        bigInteger,
        nearInt64,
        fc.boolean(),
        fc.constant(null),
        ...scalars,
      ),
      fc.array(tie('value'), { maxLength: 5 }),
      fc.array(fc.tuple(anyText, tie('value')), { maxLength: 5 }).map(Object.fromEntries),
    ),
  })).value;
}

/** A double from 2 ** 53 to 1e21 is written as digits alone, which are read as a BigInt. */
export const jsonValue = nested(
  fc.double({ noNaN: true, noDefaultInfinity: true }).filter((n) => Math.abs(n) < 2 ** 53 || Math.abs(n) >= 1e21),
);
export const smileValue = nested(
  fc.double(),
  fc.uint8Array({ maxLength: 30 }),
  fc.tuple(fc.bigInt(), fc.integer({ min: -40, max: 40 })).map((parts) => Decimal.fromParts(...parts)),
);
