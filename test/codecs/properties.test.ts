import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  parseJson,
  parseSmile,
  ReadError,
  readJson,
  readJsonValues,
  readSmile,
  readSmileValues,
  writeJson,
  writeJsonValuesTo,
  writeSmile,
  writeSmileValuesTo,
} from '../../lib/codecs/index.ts';
import { bytes, collect, cut, everyCut, jsonValue, oneByOne, SEEDED, smileValue, written } from './support.ts';

const OWN_CODE = { keyFn: (key: string) => key };
const switches = (...names: string[]) => fc.record(Object.fromEntries(names.map((name) => [name, fc.boolean()])));
const jsonOptions = switches('pretty', 'escapeNonAscii', 'escapeLineSeparators', 'escapeSlashes');
const smileOptions = switches('sharedNames', 'sharedValues', 'rawBinary', 'endMarker');
const places = fc.array(fc.nat(), { maxLength: 12 });

/** The value, or the code and place of our own error. Any other error fails the test. */
async function outcome(read: () => unknown) {
  try {
    return { value: await read() };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return { code: error.code, offset: error.offset, line: error.line, column: error.column };
  }
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(fc.nat(255), { maxLength: 2 })), {
  minLength: 1,
  maxLength: 3,
});
function damage(input: Uint8Array, changes: [number, number, number[]][]) {
  const damaged = [...input];
  for (const [place, removed, inserted] of changes) damaged.splice(place % (damaged.length + 1), removed, ...inserted);
  return Uint8Array.from(damaged);
}

test('JSON comes back as it was written, whole or in chunks', async () => {
  const property = fc.asyncProperty(jsonValue, jsonOptions, places, async (value, options, cuts) => {
    const text = writeJson(value, options);
    assert.deepEqual(parseJson(text), value);
    assert.deepEqual(await readJson(cut(text, cuts)), value);
    assert.deepEqual(await readJson(oneByOne(Buffer.from(text))), value);
  });
  await fc.assert(property, SEEDED);
});

test('our own writer gives the text that the native one gives', () => {
  const property = fc.property(fc.json(), fc.boolean(), (text, pretty) => {
    const value = JSON.parse(text);
    assert.equal(writeJson(value, { ...OWN_CODE, pretty }), JSON.stringify(value, null, pretty ? 2 : 0));
  });
  fc.assert(property, SEEDED);
});

test('SMILE comes back as it was written, whole or in chunks', async () => {
  const property = fc.asyncProperty(smileValue, smileOptions, places, async (value, options, cuts) => {
    const output = writeSmile(value, options);
    assert.deepEqual(parseSmile(output), value);
    assert.deepEqual(await readSmile(cut(output, cuts)), value);
    assert.deepEqual(await readSmile(oneByOne(output)), value);
  });
  await fc.assert(property, SEEDED);
});

test('sequences come back in both formats', async () => {
  const property = fc.asyncProperty(fc.array(jsonValue, { maxLength: 5 }), places, async (values, cuts) => {
    const lines = await written((to) => writeJsonValuesTo(to, values));
    const smile = await written((to) => writeSmileValuesTo(to, values));
    assert.deepEqual(await collect(readJsonValues(cut(lines, cuts))), values);
    assert.deepEqual(await collect(readSmileValues(cut(smile, cuts))), values);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 100 });
});

test.each(['"\\u00e9\\\\é"', '[-1e5,true]', '{"😀":\r\n0}', '[1,\r\n\r\ntru]', '12 "ab'])(
  'every way of cutting %j reads as the whole does',
  async (text) => {
    const whole = await outcome(() => parseJson(text));
    for (const chunks of everyCut(Buffer.from(text))) assert.deepEqual(await outcome(() => readJson(chunks)), whole);
  },
);

test.each(['f8 80c3a9 01 2401a0 f9', 'fa 3461fc e46162fc fb', 'e8 82 7f4001 ff 21', '2a 84 82 0025'])(
  'every way of cutting the SMILE %s reads as the whole does',
  async (tokens) => {
    const header = bytes('3a290a03');
    const whole = await outcome(() => parseSmile(Buffer.concat([header, bytes(tokens)])));
    for (const chunks of everyCut(bytes(tokens)))
      assert.deepEqual(await outcome(() => readSmile([header, ...chunks])), whole);
  },
);

test('damaged JSON is refused just when the native parser refuses it', async () => {
  const marks = [...Buffer.from('{}[]",:\\ue.+-0 \n1tfn')];
  const property = fc.asyncProperty(
    fc.json({ stringUnit: 'grapheme-ascii' }),
    edits,
    places,
    async (json, changes, cuts) => {
      const asMarks = changes.map(([place, count, added]) => [place, count, added.map((n) => marks[n % marks.length])]);
      const text = Buffer.from(damage(Buffer.from(json), asMarks as typeof changes)).toString();
      const ours = await outcome(() => parseJson(text, OWN_CODE));
      assert.deepEqual(await outcome(() => parseJson(text)), ours);
      assert.deepEqual(await outcome(() => readJson(cut(text, cuts))), ours);
      if ('code' in ours) expect(() => JSON.parse(text)).toThrow(SyntaxError);
      else assert.deepEqual(JSON.parse(writeJson(ours.value)), JSON.parse(text));
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 2000 });
});

test('damaged bytes only ever give our own errors', async () => {
  const property = fc.asyncProperty(jsonValue, smileValue, edits, places, async (plain, rich, changes, cuts) => {
    const json = damage(Buffer.from(writeJson(plain)), changes);
    assert.deepEqual(
      (await outcome(() => readJson(cut(json, cuts)))).value,
      (await outcome(() => parseJson(json))).value,
    );
    const smile = damage(writeSmile(rich), changes);
    assert.deepEqual(await outcome(() => readSmile(cut(smile, cuts))), await outcome(() => parseSmile(smile)));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1500 });
});
