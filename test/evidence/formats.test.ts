// What only looks like a joined name keeps nothing, and what is one keeps its strength.
import { expect, test } from 'vitest';
import { evidenceFor, evidenceOf } from '../support/facts.ts';

const strengthOf = (name: string, ...scripts: string[]) => evidenceFor(evidenceOf(...scripts), name)?.strength;
const WORDS = `f('shade', 'dark')`;

test.each([
  ['.m-auto', undefined, `f('%d.%m-%Y %H:%M')`],
  ['.day-mon', 'pattern', `f('day-%a-%H')`],
  ['.new-badge', 'pattern', `f('%s-badge')`],
  ['.shade-dark', undefined, `f('Rows {0}-{1} of {2}')`],
  ['.shade-dark', undefined, `f('{"range":"{{ from }}-{{ to }} von {{ total }}"}')`],
  ['.shade-dark', undefined, `f('%s-%s из %s')`],
  ['.shade-dark', undefined, 'f(`${from}-${to} of ${total}`)'],
  ['.shade-dark', 'guess', `f('tile {0}-{1} wide {2}')`],
  ['.shade-dark', 'guess', `f('<b class="{0}-{1}">{2} of {3}</b>')`],
  ['.shade-dark', undefined, `const sign = n < 0 ? '-' : ''; f('' + unit + sign + digits)`],
  ['.shade-dark', undefined, `f(time + (isWest ? '-' : '+') + zone)`],
  ['.shade-dark', 'guess', `f(stem + (tone.length > 0 ? '-' : '') + tone)`],
  ['.shade-dark', 'guess', `e.className = stem + (n < 0 ? '-' : '') + tone`],
  ['.shade-dark', undefined, `{ const axes = { row: 1, col: 2 }; for (const axis in axes) f(axis + '-' + x) }`],
  ['.col-wide', 'pattern', `{ const axes = { row: 1, col: 2 }; for (const axis in (g(), axes)) f(axis + '-' + x) }`],
  ['.shade-dark', 'guess', `{ const axes = { row: 1 }; g(axes); for (const axis in axes) f(axis + '-' + x) }`],
  ['.shade-dark', undefined, `{ const parts = locale.split('-'); parts.splice(-1, 1); f(parts.join('-')) }`],
  ['.shade-dark', 'guess', `{ const parts = name.split('-'); parts[1] = tone; f(parts.join('-')) }`],
  ['.shade-dark', 'guess', `{ const parts = name.split('-'); parts.pop(); e.className = parts.join('-') }`],
  ['.shade-dark', undefined, `{ const cache = new Map(); cache.set(a + '-' + b, 1); f(cache.get(c)) }`],
  ['.shade-dark', 'guess', `{ const cache = new Map(); cache.set(a + '-' + b, 1); f(cache.keys()) }`],
  ['[data-v-1f]', 'pattern', `export const scope = (options, id) => { options._scopeId = 'data-v-' + id }`],
  ['.shade__dark', 'guess', `configure({ between: '__' })`],
  ['.shade_dark', 'guess', `configure({ e: '__', m: '_' })`],
  ['.shade-dark', 'guess', `configure({ modifierSeparator: '-' })`],
  ['.shade-dark', undefined, `configure({ rangeSeparator: '-' }); name.startsWith('--')`],
  ['.shade-dark', 'guess', `const marks = { glue: '-' }; export const name = (a, b, m = marks) => a + m.glue + b`],
  ['.shade-dark', 'guess', `const o = { pair: (a, b) => a + '-' + b }; f(o.pair(x, y))`],
  ['.shade-dark', 'guess', `const o = { p: (a, b) => a + '-' + b, q: (a) => o.p(a, y) }; f(o.q(x))`],
  ['.shade-dark', undefined, `const o = { pair: (a, b) => a + '-' + b }; f(o.pair('fill', y))`],
  ['.fill-red', 'pattern', `const o = { pair: (a, b) => a + '-' + b }; f(o.pair('fill', y))`],
])('%s is %s in %s', (name, strength, code) => expect(strengthOf(name, code, WORDS)).toBe(strength));

test('a pattern that is only the namespace of a library is a guess', () => {
  const names = 'abcdefghijklmnopqrst'.split('').map((letter) => `kit-${letter}x`);
  const joins = `e.className = 'kit-' + a; e.className = 'kit-size-' + b;`;
  const library = joins + names.map((name) => `e.closest('.${name}');`).join('');
  expect(strengthOf('.kit-other', library)).toBe('guess');
  expect(strengthOf('.kit-size-lg', library)).toBe('pattern');
  // A list of icons is no library.
  expect(strengthOf('.kit-other', `${joins} f(${JSON.stringify(names)})`)).toBe('pattern');
});

test.each([
  [`text.substring(text.indexOf('<body'))`, 'name'],
  [`/<main>(.*)<.main>/s.exec(text)[1]`, 'name'],
  [`'<div>' + clean(text) + '</div>'`, 'name'],
  [`'<b>' + text.length + '</b>'`, undefined],
])('markup that is %s of a fetched page takes it in: %s', (piece, strength) => {
  const code = `async function show(url) { const text = await (await fetch(url)).text(); box.innerHTML = ${piece} }`;
  expect(evidenceOf(code).does('takes-in-pages')?.strength).toBe(strength);
});
