// How much of a script is read, at each limit and one past it.
import { expect, test } from 'vitest';
import { wantedBy } from '../../lib/evidence/addresses/wanted.ts';
import { analyzeScript } from '../../lib/evidence/analyze.ts';
import { indexOfFacts } from '../support/facts.ts';

test('a script of 8,388,608 characters is parsed, and in a longer one even a comment counts', () => {
  const countsComments = (length: number) => {
    const { facts } = analyzeScript('// remark'.padEnd(length));
    return indexOfFacts(facts).adds('class', 'remark') !== undefined;
  };
  expect([2 ** 23, 2 ** 23 + 1].map(countsComments)).toEqual([false, true]);
});

test('500 strings of a script are tried as addresses', () => {
  const triedOf = (length: number) => {
    const { references } = analyzeScript(Array.from({ length }, (_, index) => `f('/n${index}.js')`).join());
    const page = { baseUrl: 'https://a.test/', importMap: [], chunkIds: new Set(references.chunkIds) };
    return wantedBy(references, 'https://a.test/main.js', page).length;
  };
  expect([500, 501].map(triedOf)).toEqual([500, 500]);
});

test('50 names of a script are tried in an address with an unknown part, in 100 addresses', () => {
  const triedOf = ([nameCount, addressCount]: number[]) => {
    const names = Array.from({ length: nameCount }, (_, index) => `load('n${index}');`);
    const addresses = Array.from({ length: addressCount }, (_, index) => `fetch('/${index}/' + name + '.html');`);
    const { references } = analyzeScript([...names, ...addresses].join(''));
    const page = { baseUrl: 'https://a.test/', importMap: [], chunkIds: new Set(references.chunkIds) };
    return wantedBy(references, 'https://a.test/main.js', page).filter(({ urls }) => /\/n\d+\.html$/.test(urls[0]))
      .length;
  };
  expect(
    [
      [50, 1],
      [51, 1],
      [50, 2],
      [1, 101],
    ].map(triedOf),
  ).toEqual([50, 50, 100, 100]);
});

test('in a script that takes too long to read, even a comment counts', () => {
  const countsComments = (limitMs: number) => {
    const { facts } = analyzeScript(`// remark\n${'f(a + "-" + b);'.repeat(20_000)}`, limitMs);
    return indexOfFacts(facts).adds('class', 'remark') !== undefined;
  };
  expect([60_000, 1].map(countsComments)).toEqual([false, true]);
});
