// How much of a script is read, at each limit and one past it.
import { expect, test } from 'vitest';
import { wantedBy } from '../../lib/evidence/addresses.ts';
import { evidenceFrom } from '../../lib/evidence/evidence.ts';
import { readScript } from '../../lib/evidence/script.ts';

test('a script of 8,388,608 characters is parsed, and in a longer one even a comment counts', () => {
  const countsComments = (length: number) => {
    const { clues } = readScript('// remark'.padEnd(length));
    return evidenceFrom([{ file: 'a.js', firstLine: 1, role: 'code', clues }]).adds('class', 'remark') !== undefined;
  };
  expect([2 ** 23, 2 ** 23 + 1].map(countsComments)).toEqual([false, true]);
});

test('500 strings of a script are tried as addresses', () => {
  const triedOf = (length: number) => {
    const { references } = readScript(Array.from({ length }, (_, index) => `f('/n${index}.js')`).join());
    const page = { baseUrl: 'https://a.test/', importMap: [], chunkIds: references.chunkIds };
    return wantedBy(references, 'https://a.test/main.js', page).length;
  };
  expect([500, 501].map(triedOf)).toEqual([500, 500]);
});
