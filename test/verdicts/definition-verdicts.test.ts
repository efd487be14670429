import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { analyzeMarkup } from '../../lib/evidence/markup/analyze-markup.ts';
import { definitionVerdicts } from '../../lib/verdicts/definition-verdicts.ts';

const GUESS = { file: 'a.js', line: 1, text: '', strength: 'guess' };

/** A selector's status is what it says, as in `.unused`. Any other is used. */
function judge(texts: string[], html = '') {
  const analyses = new Map(texts.map((text, index) => [String(index), analyseStylesheet(text)]));
  const verdictOf = ({ selector }: { selector: string }) =>
    selector.includes('guess')
      ? { selector, status: 'possible', evidence: GUESS }
      : { selector, status: /unused|possible|unknown/.exec(selector)?.[0] ?? 'used' };
  const sheets: any = [...analyses].map(([id, { rules }]) => ({
    id,
    rules: rules.map((rule) => ({ ...rule, selectors: rule.selectors.map(verdictOf) })),
  }));
  const uses: any = analyzeMarkup(html)
    .styleReferences()
    .keys.map((key) => [key, { status: 'used', count: 0, reason: 'markup' }]);
  return definitionVerdicts(sheets, analyses, uses)!;
}

const DEFINED = `:root { --x: 0 } @keyframes k { to { top: 0 } } @font-face { font-family: "Text Face"; src: local(a) }`;
const alive = (css: string, html?: string) =>
  judge([DEFINED, css], html)
    .filter(({ status, stylesheet }) => status !== 'unused' && stylesheet === '0')
    .map(({ name }) => name)
    .join();

test.each([
  ['.a { top: var(--y, calc(1px + VAR( --x ))) }', '--x'],
  ['.a { top: var(--\\78) }', '--x'],
  ['.a { transition: --x 1s }', '--x'],
  ['.a { top: var(--X); top: var(--xx); content: "var(--x)" /* var(--x) */; --x: 1 }', ''],
  ['@container style(--x: 1) { .a { top: 0 } }', '--x'],
  ['.a { animation: if(style(--x: 1): none; else: k) }', '--x,k'],
  ['@page { margin: var(--x); @top-left { font: 1em Text Face } }', '--x,Text Face'],
  ['@function --f() { result: k }', 'k'],
  ['.a { -webkit-animation: 1s ease k, 2s other }', 'k'],
  ['.a { ANIMATION-NAME: "k" !important }', 'k'],
  ['.a { animation: K; color: k; grid-area: k; font-family: k }', ''],
  ['.a { animation: var(--none, k) 1s }', 'k'],
  ['.a { --m: var(--n) } .b { --n: k 1s; animation: var(--m) }', 'k'],
  ['.a { --m: k }', ''],
  ['.unused { --m: k } .a { animation: var(--m) }', ''],
  ['@property --m { syntax: "*"; inherits: false; initial-value: k } .a { animation: var(--m) }', 'k'],
  ['.a { animation-name: attr(data-motion type(<custom-ident>)) }', 'k'],
  ['.a { --label: attr(title); content: var(--label) }', ''],
  ['.a { font: bold 1em/2 text   FACE, serif }', 'Text Face'],
  [".a { *font-family: Other, 'TEXT face' }", 'Text Face'],
  ['.a { font-family: Text, Face, "Text Face Two" }', ''],
  ['.a { --f: Text Face, serif; font: 1em var(--f) }', 'Text Face'],
  ['@keyframes j { to { top: var(--x); font-family: Text Face } } .a { animation: j }', '--x,Text Face'],
  ['@keyframes j { to { top: var(--x) } } .unused { animation: j }', ''],
  ['.a { --p: var(--q); --q: var(--p) var(--x) }', ''],
  ['.a { --p: var(--q); --q: var(--p) var(--x); top: var(--p) }', '--x'],
  ['.a { .unused { top: var(--x) } animation: k; @media print { font-family: Text Face } }', 'k,Text Face'],
  ['.unused { top: var(--x); @media print { animation: k } :not(&) { font-family: Text Face } }', 'Text Face'],
  ['.unused, .a { top: var(--x) }', '--x'],
  ['@scope (.a) { top: var(--x) }', '--x'],
  ['.a { top: var(--x', '--x'],
])('%s keeps "%s"', (css, names) => expect(alive(css)).toBe(names));

test.each([
  ['<p style="top: var(--x); animation: k; font-family: &quot;Text Face&quot;">', '--x,k,Text Face'],
  ['<p style="--x: 1" class=k title="Text Face">', ''],
  ['<p style="--m: k">', 'k'],
  ['<svg><text fill="var(--x)" font-family="Text Face, serif"/></svg>', '--x,Text Face'],
  ['<svg><set attributeName="font-family" to="Text Face"/></svg>', 'Text Face'],
  ['<font face="text face">', 'Text Face'],
  ['<template><style>b { animation: k }</style></template><noscript><p style="top: var(--x)"></noscript>', '--x,k'],
  ['<style>.unused { animation: k }</style>', ''],
])('the markup %s keeps "%s"', (html, names) => expect(alive('', html)).toBe(names));

test('a definition is as alive as the weakest link of its strongest chain', () => {
  const verdicts = judge([
    `:root { --a: var(--b); --b: 0; --c: 0; --d: 0; --e: 0 } .possible { --f: var(--c) }
     .used { top: var(--f) } .possible { top: var(--a) } .guess { top: var(--b) var(--d) var(--e) } .unknown { top: var(--e) }`,
  ]);
  expect(verdicts.map(({ name, status, selector, evidence }) => [name, status, selector, evidence?.strength])).toEqual([
    ['--a', 'possible', '.possible', undefined],
    ['--b', 'possible', '.possible', undefined],
    ['--c', 'possible', '.possible', undefined],
    ['--d', 'possible', '.guess', 'guess'],
    ['--e', 'unknown', '.unknown', undefined],
    ['--f', 'used', '.used', undefined],
  ]);
});

test('each place that defines a name is listed', () => {
  const css = `@-webkit-keyframes "k" { to { --in: 0 } }\n@media print { @font-face { font-family: A  B } }\n@property --p { inherits: false }\n.a { --p : { a: b } }\n@font-face { src: local(a) }`;
  expect(judge([css]).map(({ kind, name, line, start, end }) => [kind, name, line, css.slice(start, end)])).toEqual([
    ['keyframes', 'k', 1, '@-webkit-keyframes "k" { to { --in: 0 } }'],
    ['font-face', 'A B', 2, '@font-face { font-family: A  B }'],
    ['custom-property', '--p', 3, '@property --p { inherits: false }'],
    ['custom-property', '--p', 4, '--p : { a: b }'],
  ]);
});
