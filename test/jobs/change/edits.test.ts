// What each kind of edit changes. In the stylesheets `«old|new»` is the edit.
import { test } from 'vitest';
import { expectChanges } from '../../support/swapped.ts';

const B = '<b class=a>x</b><b>y</b>';
const CARD = '<div class=card><a href=#>x</a></div><a href=#>y</a>';

test('the states and media that an edit needs are tried, and named', () =>
  expectChanges({
    ancestor: [CARD, '.card:hover a { order: «1|2» }', '.card:hover a order: 1 → 2 ×1 (hover)'],
    'two states': [
      CARD,
      '.card:hover a:focus-visible { order: «1|2» } .card:focus-within:active { z-index: «1|2» }',
      '.card:focus-within:active z-index: 1 → 2 ×1 (active and focus-within)',
      '.card:hover a:focus-visible order: 1 → 2 ×1 (focus-visible and hover)',
    ],
    has: [CARD, 'div:has(a:hover) { order: «1|2» }', 'div:has(a:hover) order: 1 → 2 ×1 (hover)'],
    sibling: [B, '.a:hover + b:not(:hover) { order: «1|2» }', '.a:hover + b:not(:hover) order: 1 → 2 ×1 (hover)'],
    'states that rule each other out': [
      CARD,
      '.card:hover a:not(:hover) { order: «1|2» } .card a:hover { z-index: «1|2» }',
      '.card a:hover z-index: 1 → 2 ×1 (hover)',
      '.card:hover a:not(:hover) order: 1 → 2 ×1 (hover)',
    ],
    'hover for a mouse': [
      B,
      '@media (hover: hover) and (width < 500px) { .a:hover { order: «1|2» } }',
      '.a:hover order: 1 → 2 ×1 (hover, 499px wide)',
    ],
    scope: [CARD, '@scope (.card) { a:hover { order: «1|2» } }', 'a:hover order: 1 → 2 ×1 (hover)'],
    part: [
      '<div><template shadowrootmode=open><b part=p></b></template></div>',
      'div::part(p):hover { order: «1|2» }',
      'div::part(p):hover order: 1 → 2 ×1 (hover)',
    ],
    nested: [B, '.a { &:hover { @media print { order: «1|2» } } }', '.a:hover order: 1 → 2 ×1 (hover, print)'],
    'dark and narrow': [
      B,
      '@media (prefers-color-scheme: dark) and (width < 30em) { .a { order: «1|2» } }',
      '.a order: 1 → 2 ×1 (479px wide, dark)',
    ],
    'a moved breakpoint': [B, '@media (max-width: «600|700»px) { .a { order: 1 } }', '.a order: 0 → 1 ×1 (700px wide)'],
    'mobile first': [
      B,
      '.a { order: «1|2» } @media (min-width: 768px) { .a { order: 3 } }',
      '.a order: 1 → 2 ×1 (767px wide)',
    ],
    'overridden by another selector': [
      B,
      '.a { order: «1|2» } @media (min-width: 768px) { body b { order: 3 !important } }',
      '.a order: 1 → 2 ×1 (767px wide)',
    ],
    container: [
      `<div style="container-type: inline-size">${B}</div>`,
      '@container (max-width: 400px) { .a { order: «1|2» } }',
      '.a order: 1 → 2 ×1 (containers 400px wide)',
    ],
    'a variable used on hover': [
      B,
      ':root { --n: «1|2»; --m: var(--n) } .a:hover { order: var(--m) }',
      ':root order: 1 → 2 ×1 (hover)',
    ],
    'a variable in a style attribute': [
      '<b style="order: var(--n)"></b>',
      ':root { --n: «1|2» }',
      ':root order: 1 → 2 ×1',
    ],
    layers: [B, '@layer «x, y|y, x»; @layer x { .a { order: 1 } } @layer y { .a { order: 2 } }', '.a order: 2 → 1 ×1'],
    'pseudo-element': [B, '«|.a::after { content: "!" }»', '.a::after content: none → "!" ×1'],
    inherited: [
      '<p><b>x</b></p>',
      'p { word-spacing: «1|2»px }',
      'p word-spacing: 1px → 2px ×1',
      'follows word-spacing: 1px → 2px ×1',
    ],
    'layout only shifts': ['<div><p>x</p></div>', 'p { height: «10|20»px }', 'p height: 10px → 20px ×1'],
  }));

test('an edit that was in force nowhere is listed, with the reason', () =>
  expectChanges({
    removed: [B, '«.gone { order: 1 }|»', '.gone is untested: no-match'],
    'one of a list': [B, '.a, .gone { order: «1|2» }', '.a order: 1 → 2 ×1', '.gone is untested: no-match'],
    installed: [B, '@media (display-mode: standalone) { .a { order: «1|2» } }', '.a is untested: condition'],
    supports: [B, '@supports (a: b) { .a { order: «1|2» } }', '.a is untested: condition'],
    'needs scripts, which are off in a staged state': [
      '<input type=checkbox class=a>',
      '@media (scripting: enabled) { .a:checked { order: «1|2» } }',
      '.a:checked is untested: condition',
    ],
    'hidden while scripts are off': [
      '<input type=checkbox class=a>',
      '.a:checked { order: «1|2» } @media (scripting: none) { .a.a.a { order: 3 } }',
      '.a:checked is untested: partly',
    ],
    visited: [CARD, 'a:visited { color: «red|blue» }', 'a:visited is untested: not-computed'],
    scrollbar: [B, '.a::-webkit-scrollbar { color: «red|blue» }', '.a::-webkit-scrollbar is untested: not-computed'],
    'no field': [B, '::placeholder { color: «red|blue» }', '::placeholder is untested: no-match'],
    font: [B, '@font-face { font-family: F; src: local(«a|b») }', '@font-face F is untested: not-computed'],
    foreign: [B, '.a:-moz-focusring { order: «1|2» }', '.a:-moz-focusring is untested: unsupported'],
    'another browser': [B, '.a { top: 0; -moz-x: «1|2» }', '.a is untested: unsupported'],
    units: [B, '.gone { top: «16px|1rem» }', '.gone is untested: no-match'],
    'keyframes under a condition': [
      B,
      '.a { animation: k 1s } @supports (a: b) { @keyframes k { to { order: «1|2» } } }',
      '@keyframes k is untested: no-match',
    ],
    unplayed: [B, '@keyframes k { to { order: «1|2» } }', '@keyframes k is untested: no-match'],
  }));

test('time gives no false change, and hides no true one', () =>
  expectChanges({
    restless: [
      `${B}<script>setInterval(() => {
        document.body.append(Object.assign(document.createElement('i'), { style: 'opacity:' + Math.random() }));
        document.body.classList.toggle('on') }, 3)</script>`,
      '.on b { color: red } b { transition: all 9s; animation: k 1s infinite } @keyframes k { to { top: 9px } } «|b { opacity: 1 }»',
    ],
    transition: [
      B,
      '.a { transition: all 99s 9s } .a:hover { opacity: «.2|.4» }',
      '.a:hover opacity: 0.2 → 0.4 ×1 (hover)',
    ],
    'under an animation': [
      B,
      '.a { opacity: «.2|.4»; animation: k 9s infinite } @keyframes k { from { opacity: 0 } }',
      '.a opacity: 0.2 → 0.4 ×1',
    ],
    keyframes: [
      B,
      '.a { animation: k 1ms } @keyframes k { 50% { opacity: «.2|.4» } }',
      '@keyframes k opacity at 50%: 0.2 → 0.4 ×1',
    ],
    'keyframes on hover': [
      B,
      '.a:hover { animation: k 9s } @keyframes k { 50% { opacity: «.2|.4» } }',
      '@keyframes k opacity at 50%: 0.2 → 0.4 ×1 (hover)',
    ],
    'a variable in keyframes': [
      B,
      ':root { --n: «.2|.4» } .a { animation: k 9s infinite } @keyframes k { 50% { opacity: var(--n) } }',
      ':root opacity at 50%: 0.2 → 0.4 ×1',
    ],
    respelled: [
      B,
      `.a { outline: «none|0»; background: linear-gradient(red« 0%|», blue« 100%|») }
       .gone { margin: «1em 1em|1em»; font-family: «"A B"|A B»; «top: 0; right: 0; bottom: 0; left: 0|inset: 0» }
       @media («min-width: 5em|width>=5em») { .gone { top: 0 } } @keyframes k { «from|0%» { top: 0 } }`,
    ],
    minified: [
      B,
      `«/* a */ .a:before, .gone > [x="y"] { content: 'x'; margin: 0px; color: WHITE }
       @media (min-width: 2000px) { .gone { opacity: 0.50 } }|.gone>[x=y],.a::before{content:"x";margin:0;color:#fff}@media(min-width:2000px){.gone{opacity:.5}}»`,
    ],
  }));
