// How values are worked out, where they go, and how strong that makes them.
import { expect, test } from 'vitest';
import { analyzeScript, ANALYZERS, analyzeText } from '../../lib/evidence/analyze.ts';
import { analyzeInWorker } from '../../lib/page/gather/evidence/analysis-workers.ts';
import { evidenceFor, evidenceOf, indexOfFacts } from '../support/facts.ts';

const TIP = `class Tip { prefix() { return 'tip' } show(el, x) { el.classList.add(this.prefix() + '-' + (x ? 'top' : 'end')) } }`;

/** The scripts of one page, and the strength of each name, or null if it cannot appear. */
const CASES: [string | string[], Record<string, string | null>][] = [
  // Scopes, parameters, results and tables
  [`{ const a = 'x' } { const a = 'y'; e.className = a + '-on' }`, { '.y-on': 'name', '.x-on': null }],
  [`{ const side = (n) => (n ? 'top' : 'end'); e.className = 'at-' + side(k) }`, { '.at-top': 'name', '.at-x': null }],
  [`{ const sizes = { s: 'sm', l: 'lg' }; e.className = 'is-' + sizes[k] }`, { '.is-lg': 'name', '.is-xl': null }],
  [`{ const sizes = { s: 'sm' }; sizes[a] = b; e.className = 'is-' + sizes[k] }`, { '.is-xl': 'pattern' }],
  [`{ const sizes = { s: 'sm' }; extend(sizes); e.className = 'is-' + sizes[k] }`, { '.is-xl': 'pattern' }],
  [`var size = 'sm'; e.className = 'is-' + size`, { '.is-sm': 'name', '.is-xl': 'pattern' }],
  [`['a', 'b'].forEach((n) => e.classList.add('tab-' + n))`, { '.tab-b': 'name', '.tab-c': null }],
  [`e.className = 'col-' + (i * 2)`, { '.col-4': 'pattern', '.col-auto': null }],
  [`e.className = 'btnSIZE'.replace('SIZE', x)`, { '.btnlarge': 'pattern' }],
  [[TIP, `f('card')`], { '.tip-top': 'name', '.card-top': null }],
  [[TIP, `class Pop extends Tip { prefix() { return 'pop' } }`], { '.pop-end': 'guess' }],

  // Where a value goes
  [`e.id = 'tab-' + n; e.textContent = 'note-' + n`, { '#tab-x': 'pattern', '.tab-x': null, '.note-x': null }],
  [`localStorage.setItem('theme-' + n, 1); fetch('/user-' + n)`, { '.theme-x': null, '.user-x': null }],
  ['e.innerHTML = `<a href="#go-${a}" class="tab-${b}">`', { '.tab-x': 'pattern', '.go-x': null }],
  [`f('size-' + n); o.kind = 'tone-' + n`, { '.size-x': 'pattern', '.tone-x': 'pattern' }],
  [`{ const s = f(); switch (s) { case 'err': e.className = s } }`, { '.err': 'name' }],
  [`if (kind === 'alert') f(kind)`, { '.alert': 'guess' }],
  [
    `f('<p class="lead">Some heading</p>', 'The menu is not open')`,
    { '.lead': 'name', '.heading': null, '.menu': null },
  ],
  [`f('{"a":"Hides the old menu.","b":"Is out of stock"}')`, { '.menu': null, '.is-out-of-stock': 'guess' }],

  // Names that are made on the way to a class
  [`e.className = 'Hello World'.toLowerCase().replace(/ /g, '-')`, { '.hello-world': 'guess' }],
  [`e.className = 'xx-sub'.substring(3)`, { '.sub': 'guess' }],
  [`class Widget {} e.className = Widget.name.toLowerCase()`, { '.widget': 'name' }],
  [`new Proxy({}, { get: (_, key) => () => (e.className = key) }).success()`, { '.success': 'guess' }],
  [`try { throw new Error('oops') } catch (x) { e.className = x.message }`, { '.oops': 'guess' }],
  [[`e.className = L.a + L.b + L.c`, `var L = { a: 'pre', b: '-', c: 'fix' }`], { '.pre-fix': 'guess' }],

  // Unknown values joined
  [`export const name = (a, b) => a + '-' + b; f('tag', 'red')`, { '.tag-red': 'guess', '.tag-blue': null }],
  [`e.className = a + '-' + b; f('tag', 'size-' + n)`, { '.tag-size-xl': 'guess', '.tag-width-xl': null }],
  [
    `{ const block = (a) => (b) => a + '-' + b + '-' + c; e.className = block(x)(y); f('a', 'b') }`,
    { '.a-b-b': 'guess' },
  ],
  [`class A { key(a, b) { return a + '-' + b } } f([it.key(x, y)], 'tag', 'red')`, { '.tag-red': 'guess' }],
  [`o.placement = a + '-' + b; f('tag', 'red')`, { '.tag-red': null }],
  [`o.placement = a + '-' + b; e.className = o.placement; f('tag', 'red')`, { '.tag-red': 'guess' }],
  [`const S = 'start'; o.placement = a + '-' + S; f('tag')`, { '.tag-start': 'guess', '.text-start': null }],
  [`f({ variant: row.status + '-tone' })`, { '.paid-tone': 'pattern' }],
  [`f(Math.random().toString(36).slice(2) + '-' + b, 'tag', 'red')`, { '.tag-red': null }],
  [`f(a + '-' + b + '-' + c + '-' + d, 'tag')`, { '.tag-tag-tag-tag': null }],

  // CSS and code in strings
  [`sheet.replaceSync('.relic { top: 0 }')`, { '.relic': null }],
  ['css`.relic { top: ${top}px }`', { '.relic': null }],
  [`const __vite__css = '.relic { top: 0 } } broken {'`, { '.relic': null }],
  [`x.push([module.id, '.a{top:0}', '', { sourcesContent: ['$n: 1; .relic { top: $n }'] }])`, { '.relic': null }],
  [
    `eval("// relic\\nf('lit')"); a.href = "java\\nscript:f('linked')"`,
    { '.lit': 'name', '.linked': 'name', '.relic': null },
  ],
  [`a.href = "javascript:show('" + id + "')"; f('tag', 'red')`, { '.tag-red': null, '.tagred': null }],
  [`f('${btoa('<p class="coded">')}', '%3Cp%20class%3D%22escaped%22%3E')`, { '.coded': 'name', '.escaped': 'name' }],

  // Libraries
  [`$('.a').addClass('b').attr('id', 'c').css('top', 'd')`, { '.a': null, '.b': 'name', '#c': 'name', '.d': null }],
  [`function t(rf, c) { if (rf & 2) { map('row col', c.n, '') } }`, { '.col6': 'pattern' }],
];
const strengthsIn = (index, expected) =>
  Object.fromEntries(Object.keys(expected).map((name) => [name, evidenceFor(index, name)?.strength ?? null]));

test.each(CASES)('%s', (scripts, expected) => {
  expect(strengthsIn(evidenceOf(...[scripts].flat()), expected)).toEqual(expected);
});

test('a script that is not parsed keeps all that a parsed one keeps', () => {
  const lost = CASES.flatMap(([scripts, expected]) => {
    const index = indexOfFacts(...[scripts].flat().map((code) => ANALYZERS.words(code).facts));
    return Object.keys(expected).filter((name) => expected[name] !== null && !evidenceFor(index, name));
  });
  expect(lost).toEqual([]);
});

test('what is spelled out is a guess in code with a syntax error, but not in code that only took too long', () => {
  const slow = analyzeScript(`f('lit');${'f(a + b);'.repeat(20_000)}`, 1);
  expect([slow.readOnly, indexOfFacts(slow.facts).adds('class', 'lit')?.strength]).toEqual(['words', 'name']);
  expect(evidenceOf(`f('lit', <b />)`).adds('class', 'lit')?.strength).toBe('guess');
});

test.each([
  [`zone.append(document.querySelector('.card'))`, 'name'],
  [`export const put = (zone, card) => zone.append(card)`, 'guess'],
  [`document.head.append(x)`, undefined],
  [`$('<p>').addClass('a').appendTo(zone)`, undefined],
  [`$('.card').insertAfter($('<hr>'))`, 'name'],
  [`export function place(fiber, parent) { fiber = fiber.stateNode; parent.appendChild(fiber) }`, undefined],
  [`f({ insert: (child, parent, at) => parent.insertBefore(child, at), insertStaticContent() {} })`, undefined],
  [`f(class { appendChild(parent, child) { parent.appendChild(child) } selectRootElement() {} })`, undefined],
])('how sure it is that %s moves an element', (code, strength) => {
  expect(evidenceOf(code).does('moves')?.strength).toBe(strength);
});

test.each([
  [`async function go() { main.innerHTML = await (await fetch(a.href)).text() }`, true],
  [`fetch(a.href).then((r) => r.text()).then((html) => new DOMParser().parseFromString(html, 'text/html'))`, true],
  [`$.get(url, (html) => $('main').html(html))`, true],
  [`$('main').load(url)`, true],
  [`xhr.onload = () => main.insertAdjacentHTML('beforeend', xhr.responseText)`, true],
  ['fetch(url).then((r) => r.json()).then((user) => (main.innerHTML = `<b>${user.name}</b>`))', false],
  [`jQuery.fn.load = function (url) { jQuery.ajax({ url }).done((text) => this.html(text)) }`, false],
])('whether %s takes in other pages', (code, expected) => {
  expect(evidenceOf(code).does('takes-in-pages') !== undefined).toBe(expected);
});

test('keyframes, fonts and custom properties are mentioned by any string or pattern', () => {
  const { mentions } = evidenceOf(
    `e.style.animation = 'spin 1s'; e.style.fontFamily = '"Fira Sans"'; e.style.setProperty('--tone-' + x, 1);
    sheet.replaceSync('.fade { top: var(--gap) }')`,
  );
  const names = ['spin', 'Fira Sans', '--tone-a', '--gap', 'fade', 'Fira Code', '--size'];
  expect(names.filter((name) => mentions(name))).toEqual(['spin', 'Fira Sans', '--tone-a', '--gap']);
});

test('an excerpt marks where it was cut, and of fetched data only the name is quoted', () => {
  const text = `${'a'.repeat(40)} lit ${'b'.repeat(80)}`;
  expect(evidenceOf(`f('${text}')`).adds('class', 'lit')?.text).toBe(`…${'a'.repeat(14)} lit ${'b'.repeat(41)}…`);
  const { facts } = analyzeText('{"token":"s3cr3t",\n"state":"open"}');
  expect(indexOfFacts(facts).adds('class', 'open')).toMatchObject({ line: 2, text: 'open' });
});

test('an analysis is plain data, and the same from a worker thread', async () => {
  const scripts = CASES.slice(0, 5).map(([code]) => `import('./a.js'); ${String(code)}`.padEnd(20_000));
  const fromWorkers = await Promise.all(scripts.map((code) => analyzeInWorker('script', code)));
  expect(fromWorkers).toStrictEqual(scripts.map((code) => JSON.parse(JSON.stringify(analyzeScript(code)))));
});
