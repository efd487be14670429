import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Decimal, parseJson, parseSmile, writeJson, writeSmile } from '../../lib/codecs/index.ts';
import { scratchFolder } from '../support/scratch.ts';

// Debian's libcheshire-clojure brings these. `.ci/run` installs it, so there the test cannot be skipped.
const JARS = ['clojure', 'jackson-core', 'jackson-dataformat-smile'].map((name) => `/usr/share/java/${name}.jar`);

const COPY_WITH_JACKSON = `
(import '(com.fasterxml.jackson.core JsonFactory)
        '(com.fasterxml.jackson.dataformat.smile SmileFactory SmileGenerator$Feature))
(defn smile [] (doto (SmileFactory.) (.enable SmileGenerator$Feature/CHECK_SHARED_STRING_VALUES)))
(defn copy [reader from writer to]
  (with-open [parser (.createParser reader (java.io.FileInputStream. from))
              generator (.createGenerator writer (java.io.FileOutputStream. to))]
    (.nextToken parser)
    (.copyCurrentStructure generator parser)))
(copy (smile) "texts.smile" (JsonFactory.) "texts-read.json")
(copy (JsonFactory.) "texts.json" (smile) "texts-written.smile")
(copy (smile) "numbers.smile" (JsonFactory.) "numbers-read.json")
(copy (smile) "numbers-raw.smile" (smile) "numbers-written.smile")
(copy (smile) "numbers.smile" (doto (smile) (.disable SmileGenerator$Feature/ENCODE_BINARY_AS_7BIT)) "numbers-written-raw.smile")
`;

const range = (length: number) => [...Array(length).keys()];

test.skipIf(!process.env.CI && !JARS.every(existsSync))('Jackson reads our SMILE, and we read its', () => {
  const strings = [...range(70), 300, 20_000].flatMap((length) =>
    ['', 'é', '€', '😀'].map((end) => 'x'.repeat(length) + end),
  );
  const texts = {
    everyLength: [...strings, ...strings].map((text) => ({ [text]: text })),
    shared: range(7000).map((index) => ({ [`name${index % 1500}`]: `value${index >> 1}`, [`n${index >> 1}`]: 'same' })),
  };
  const integers = range(130).flatMap((bits) => [2n ** BigInt(bits), 2n ** BigInt(bits) - 1n, -(2n ** BigInt(bits))]);
  const numbers = {
    integers: integers.map((integer) => (Number.isSafeInteger(Number(integer)) ? Number(integer) : integer)),
    doubles: [0.1, -1.5e300, 5e-324, -0],
    decimals: ['1.50', '-0.001', '123456789012345678901234567890.123456789', '1.2e+30'].map(
      (text) => new Decimal(text),
    ),
    binary: range(20).map((length) => Uint8Array.from(range(length), (index) => 255 - index * 13)),
  };
  const folder = scratchFolder({
    'texts.smile': writeSmile(texts),
    'texts.json': writeJson(texts),
    'numbers.smile': writeSmile(numbers),
    'numbers-raw.smile': writeSmile(numbers, { rawBinary: true, sharedNames: false, endMarker: true }),
  });

  execFileSync('java', ['-cp', JARS.join(':'), 'clojure.main', '-e', COPY_WITH_JACKSON], { cwd: folder });

  const read = (name: string) => readFileSync(path.join(folder, name));
  expect(parseJson(read('texts-read.json'))).toEqual(texts);
  expect(parseSmile(read('texts-written.smile'))).toEqual(texts);
  expect(parseJson(read('numbers-read.json'))).toEqual(parseJson(writeJson(numbers)));
  expect(parseSmile(read('numbers-written.smile'))).toEqual(numbers);
  expect(parseSmile(read('numbers-written-raw.smile'))).toEqual(numbers);
});
