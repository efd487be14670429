import { expect, test } from 'vitest';
import { analyzeScript } from '../../lib/evidence/analyze.ts';
import { indexFacts } from '../../lib/evidence/fact-index.ts';

const KEYS = ['card', 'is-open', 'size-s', 'relic'];
const built = (key) => `_${key}_vlob7_1`;
const MAP = `{${KEYS.map((key) => `"${key}":"${built(key)}"`).join()}}`;
const indexOf = (code) => indexFacts([{ file: 'a.js', firstLine: 1, role: 'code', facts: analyzeScript(code).facts }]);

test.each([
  ['use(s.card, s["is-open"])', 'card is-open'],
  ['const { card: c } = s; use(c)', 'card'],
  ['const t = s; use(t?.card)', 'card'],
  ['use(s[`size-${x}`])', 'size-s'],
  ['use(s["size-" + x], s[x ? "card" : "is-open"])', 'card is-open size-s'],
  ['use(s["size-".concat(x)])', 'size-s'],
  ['use(s[x])', KEYS.join(' ')],
  ['const { card, ...rest } = s; use(rest)', KEYS.join(' ')],
])('a map keeps what is read: %s', (code, kept) => {
  const { adds, exports } = indexOf(`import "x"; const s = ${MAP}; ${code}`);
  expect(KEYS.filter((key) => adds('class', built(key)))).toEqual(kept.split(' '));
  expect(KEYS.filter((key) => exports(built(key)))).toEqual([]);
});

test.each([
  `const s = ${MAP}; export { s }`,
  `import "x"; const s = ${MAP}; bind(s)`,
  `import "x"; const s = ${MAP}; use({ ...s })`,
  `import "x"; const s = ${MAP}; eval(text)`,
  `var s = ${MAP}`,
  `load({ 7: (e) => { e.exports = ${MAP} } })`,
  `load((e) => { e.v(${MAP}) })`,
])('a map that is handed on keeps all: %s', (code) => {
  const { adds, exports } = indexOf(code);
  expect(KEYS.filter((key) => adds('class', built(key)) ?? exports(built(key)))).toEqual(KEYS);
});

test('a named import, a second key and composing keep a class', () => {
  const { adds } = indexOf(`import "x";
    const a = "_a_vlob7_1", b = "_b-c_vlob7_2", d = "_d_vlob7_3 _e_vlob7_4", f = "_f_vlob7_5";
    const s = { a, "b-c": b, bC: b, d, f }; use(a, s.bC);`);
  const classes = ['_a_vlob7_1', '_b-c_vlob7_2', '_d_vlob7_3', '_e_vlob7_4', '_f_vlob7_5'];
  expect(classes.filter((name) => adds('class', name))).toEqual(['_a_vlob7_1', '_b-c_vlob7_2', '_e_vlob7_4']);
});

test('names that are all hash are told by their keys', () => {
  const [card, relic] = ['Xk3bQ9zLm0PaR7tYw2Ce', 'p0QwZ8rTn4VbH1sKd6Ua'];
  const { adds } = indexOf(`(() => { const s = { card: "${card}", relic: "${relic}" }; use(s.card) })()`);
  expect([card, relic].filter((name) => adds('class', name.toLowerCase()))).toEqual([card]);
});

test("the variables of Vite's only chunk are its own", () => {
  const polyfill = '(function(){let e=document.createElement(`link`).relList;e.supports(`modulepreload`)})();';
  const { adds, exports } = indexOf(`${polyfill}var s = ${MAP}; use(s.card)`);
  expect(KEYS.filter((key) => adds('class', built(key)) ?? exports(built(key)))).toEqual(['card']);
});
