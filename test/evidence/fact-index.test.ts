import { expect, test } from 'vitest';
import type { Fact } from '../../lib/contracts/results/fact.ts';
import { indexFacts } from '../../lib/evidence/fact-index.ts';

const fact = (pattern, more = {}): Fact => ({ kind: 'class', pattern, strength: 'name', line: 1, text: '', ...more });
const indexOf = (facts: Fact[], ignored: string[] = []) =>
  indexFacts([{ file: 'https://a.test/kit.js', firstLine: 1, role: 'code', facts }], ignored);

test.each([
  [['btn-', { hole: 'any' }], 'btn-a btn-a-b', 'btn btn- a-btn-a'],
  [['col', { hole: 'any' }], 'col6', 'col-6'],
  [['p-', { hole: 'number' }], 'p-2 p-0.5', 'p-a'],
  [[['is', 'has'], '-', ['a', 'b']], 'is-a has-b', 'is-c was-a'],
  [[{ hole: 'name' }, '-', { hole: 'word' }], 'tag-red tag-2 tag-red-red', 'tag-blue pill-red'],
])('%j', (pattern, yes, no) => {
  const { adds } = indexOf([fact(pattern), fact(['tag']), fact(['red'])]);
  expect(`${yes} ${no}`.split(' ').filter((name) => adds('class', name))).toEqual(yes.split(' '));
});

test('the strongest fact answers, and a guess makes no class scripted', () => {
  const any = { hole: 'any' };
  const index = indexOf([
    fact(['a', any], { strength: 'guess' }),
    fact(['ab-', any], { strength: 'pattern' }),
    fact(['ab-c']),
  ]);
  const names = ['ab-c', 'ab-d', 'ax'];
  expect(names.map((name) => index.adds('class', name)?.strength)).toEqual(['name', 'pattern', 'guess']);
  expect(names.map((name) => index.scriptsName(name))).toEqual([true, true, false]);
});

test('a line that is set aside says nothing of the other lines', () => {
  const facts = [fact(['open'], { line: 2, otherLines: [9] })];
  const lineWithout = (ignored: string[]) => indexOf(facts, ignored).adds('class', 'open')?.line;
  expect([[], ['kit.js:2'], ['kit.js:2', 'kit.js:9'], ['kit.js']].map(lineWithout)).toEqual([
    2,
    9,
    undefined,
    undefined,
  ]);
});
