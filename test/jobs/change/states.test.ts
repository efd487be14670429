// The states that other rules and the page's own elements bring into a swap. `«old|new»` is the edit.
import { expect, test } from 'vitest';
import { expectChanges, spellProperty, swapEach } from '../../support/swapped.ts';

const B = '<b class=a>x</b>';
const script = (code: string) => `<script>function later(node) { ${code} }</script>`;
const OPENS = script(`node.classList.toggle('open')`);

test('an edit is tried in the states of the rules that it competes with or depends on', () =>
  expectChanges({
    important: [
      B,
      '.a { order: 1 «|!important» } @media print { .a:hover { order: 2 } }',
      '.a order: 2 → 1 ×1 (hover, print)',
    ],
    'three rules at once': [
      `<div class=card><p class="card row"><button class=row>x</button></p></div>${OPENS}`,
      `.card:not(.open) «button|:where(button)» { orphans: inherit } .row:active { orphans: 3 }
       .card.open { orphans: 4 !important }`,
      '.card:not(.open) button orphans: 4 → 3 ×1 (.open and active)',
    ],
    inherited: [
      `<p>${B}</p>`,
      'p { orphans: 3 } p:hover { orphans: 4 } «.a { orphans: 3 }|»',
      '.a orphans: 3 → 4 ×1 (hover)',
    ],
    'hidden by a checked box': [
      '<input type=checkbox checked>',
      'input { order: «1|2» } :checked { order: 3 }',
      'input order: 1 → 2 ×1 (not checked)',
    ],
    neighbours: [
      '<i>x</i><i>y</i>',
      'i:hover + i { order: «1|2» } i:hover { order: 3 !important } i:first-child:hover { z-index: 1 }',
      'i:hover + i order: 1 → 2 ×1 (hover)',
    ],
    'the upper bound of a fluid size': [
      B,
      '.a { top: min(2vw, «40|50»px) }',
      '.a top: 40px → 40.16px ×1 (2008px wide)',
    ],
    if: [B, '.a { order: if(media(width < 500px): «1|2»; else: 3) }', '.a order: 1 → 2 ×1 (499px wide)'],
    sharp: [B, '@media (min-resolution: 2dppx) { .a { order: «1|2» } }', '.a order: 1 → 2 ×1 (2x)'],
    'touch and upright': [
      B,
      '@media (hover: none) and (max-aspect-ratio: 1/2) { .a { order: «1|2» } }',
      '.a order: 1 → 2 ×1 (400px wide, touch)',
    ],
    "the browser's own states": [
      '<button>x</button><dialog></dialog>',
      '«button { outline-style: none }|» «|dialog { display: none }»',
      'button outline-style: none → auto ×1 (focus-visible)',
      'dialog display: block → none ×1 (open)',
    ],
    'could show on a visited link': [
      '<a href=#>x</a>',
      'a { color: red «|!important» } a:visited { color: blue }',
      'a is untested: partly',
    ],
    'now also for a visited link': ['<a href=#>x</a>', 'a«:link|» { color: red }', 'a:link is untested: partly'],
    'what a script adds to a link or a field': [
      `<a>x</a><input>${script(`node.setAttribute('aria-current', 'page'); node.readOnly = true`)}`,
      'a, input { order: 1 «|!important» } a[aria-current=page], input:read-only { order: 2 }',
      'a order: 2 → 1 ×1 (aria-current="page")',
      'input order: 2 → 1 ×1 (readonly)',
    ],
    'a phone has other viewport units': [B, '.a { height: «100vh|100dvh» }', '.a is untested: partly'],
    'a variable whose reader is missing': [
      B + script(`node.innerHTML = '<u class=toast>'`),
      ':root { --n: «1|2» } .toast { order: var(--n) }',
      ':root is untested: unread',
    ],
  }));

test('an edit is untested if it trades ranks with a rule that only a script could bring to its element', () => {
  const PANEL = '<p id=p class=panel>x</p>';
  const HIDES = script(`node.classList.add('hidden')`);
  const HIDDEN = '.hidden { display: none }';
  const SHOWN = '{ display: flex }';
  return expectChanges({
    id: [PANEL + HIDES, `«.panel|#p» ${SHOWN} ${HIDDEN}`, '#p is untested: partly', '.panel is untested: partly'],
    important: [PANEL + HIDES, `.panel { display: flex «|!important» } ${HIDDEN}`, '.panel is untested: partly'],
    'the class itself': [
      `${PANEL}<i class=hidden></i>${HIDES}`,
      `#p ${SHOWN} .hidden { display: none «!important|» }`,
      '.hidden is untested: partly',
    ],
    attribute: [PANEL + script('node.hidden = true'), '«|p { display: block }»', 'p is untested: partly'],
    markup: [
      PANEL + script(`node.innerHTML = '<div id=toast><p class=panel>'`),
      '.panel { order: 1 «|!important» } #toast > .panel { order: 2 }',
      '.panel is untested: partly',
    ],
    'a style attribute': [
      PANEL + script(`node.style.display = 'none'`),
      '.panel { display: flex «|!important» }',
      '.panel is untested: partly',
    ],
    emptied: [
      PANEL + script(`node.innerHTML = ''`),
      '.panel { order: 1 «|!important» } p:empty { order: 2 }',
      '.panel is untested: partly',
    ],
    'a toggled colour': [
      PANEL + script(`const BAD = 'error'; $(node).addClass(BAD)`),
      '.panel { color: gray «|!important» } .error { color: red }',
      '.panel is untested: partly',
    ],
    'a mere word': [
      PANEL + script(`node.on('error', later)`),
      '.panel { color: gray «|!important» } .error { color: red }',
    ],
    'it loses either way': [PANEL + HIDES, `${HIDDEN} «.panel|#p» ${SHOWN}`],
    'it wins either way': [PANEL + HIDES, `«.panel|#p» ${SHOWN} .hidden { display: none !important }`],
    'no script adds it': [PANEL + OPENS, `«.panel|#p» ${SHOWN} ${HIDDEN}`],
    'it goes elsewhere': [PANEL + HIDES, `«.panel|#p» ${SHOWN} nav .hidden, i.hidden { display: none }`],
    'its twin comes with it': [
      `<ul class=menu><li class=on><li></ul>${script(`node.classList.add('on')`)}`,
      'li { order: 1 } .menu «li|».on { order: 2 }',
    ],
    'a size that a script sets': [
      PANEL + script(`document.querySelector('.panel').style.height = node.size`),
      '.panel { height: 0 «|!important» }',
      '.panel is untested: partly',
    ],
  });
});

test('an edit is untested if a value now comes from one that a script could change', () => {
  const NOTE = '<div><p class=note>x</p></div>';
  const adds = (name: string) => NOTE + script(`node.classList.add('${name}')`);
  const [PARTLY, INK] = ['.note is untested: partly', ':root { --ink: black }'];
  const toVariable = `${INK} .note { color: «black|var(--ink)» }`;
  return expectChanges({
    inherited: [adds('error'), '.error { color: red } «.note { color: black }|»', PARTLY],
    variable: [adds('sepia'), `${toVariable} .sepia { --ink: brown }`, PARTLY],
    'set by hand': [NOTE + script(`node.style.setProperty('--ink', node.value)`), toVariable, PARTLY],
    em: [adds('large'), '.large { font-size: 20px } .note { top: «16px|1em» }', PARTLY],
    formula: [adds('on'), ':root { --n: 0 } .on { --n: 1 } .note { order: calc(var(--n) * «2|3») }', PARTLY],
    theme: [
      adds('dark'),
      `${toVariable} .dark { --ink: white }`.replaceAll('color', 'fill'),
      '.note fill: rgb(0, 0, 0) → rgb(255, 255, 255) ×1 (.dark)',
    ],
    direction: [
      NOTE + script(`document.dir = 'rtl'`),
      '.note { «left|inset-inline-start»: 1px }',
      '.note inset-inline-start: auto → 1px ×1 (dir="rtl")',
      '.note left: 1px → auto ×1 (dir="rtl")',
    ],
    ':dir()': [
      NOTE + script(`document.dir = 'rtl'`),
      '.note { order: 1 «|!important» } p:dir(rtl) { order: 2 } «[dir=rtl] p|p:dir(rtl)» { z-index: 1 }',
      '.note order: 2 → 1 ×1 (dir="rtl")',
    ],
    'harmless edits': [
      adds('on') + script(`node.walk('dir')`),
      `:root { --ink: black; «|--gap: 1px» } .on { --ink: red; font-size: 20px }
       .note { «|--alias: var(--ink);» color: «var(--ink)|var(--alias)»; top: «16px|1rem»; «left: 1px|inset-inline-start: var(--gap)» }`,
    ],
  });
});

test('an edit is untested if it shows on content that a script orders or nests in another way', () => {
  const LIST = '<ul class=list><li class=item><b>x</b></ul>';
  const GROWS = script(`node.innerHTML += '<li class=item><b>y</b>'`);
  return expectChanges({
    'a second item': [
      LIST + GROWS,
      '.item { order: 1 «|!important» } li + .item { order: 2 }',
      '.item is untested: partly',
    ],
    'no longer the last': [LIST + GROWS, 'b { order: «1|2» } li:last-child b { order: 3 }', 'b is untested: partly'],
    deeper: [
      LIST + GROWS,
      '.list «>|» .item { order: 1 }',
      '.list .item is untested: partly',
      '.list > .item is untested: partly',
    ],
    'an empty place': [
      `${LIST}<ol class=cart></ol>${GROWS}`,
      '.item { order: 1 «|!important» } .cart .item { order: 2 }',
      '.item is untested: partly',
    ],
    'the same in other words': [
      `${LIST.replace('</ul>', '<li class=item></ul>')}${GROWS}`,
      '«li + li|li:not(:first-child)» { order: 1 } .list «li|» b { order: 1 }',
    ],
    'no script makes it': [
      LIST + script(`node.innerHTML = '<u class=other>'`),
      '.list «>|» .item:last-child { order: 1 }',
    ],
  });
});

test('the media of an iframe go by its own size', async () => {
  const css = (importance: string) => `.a { order: 1 ${importance} } @media (width > 400px) { .a { order: 2 } }`;
  const frame = `<link rel=stylesheet href=/0.css>${B}`;
  const { changes } = await swapEach([
    { body: `<iframe width=300 srcdoc="${frame}"></iframe>`, before: css(''), after: css('!important') },
  ]);
  expect(changes[0].properties.map(spellProperty)).toEqual(['.a order: 2 → 1 ×1 (frames 401px wide)']);
});

test('timeouts and frames that fall due in a staged state are made up for', async () => {
  const body = `<details></details><button>go</button><script>
    let isClicked = false;
    const loop = (name, again) => (isClicked ? fetch('/alive?' + name) : again(() => loop(name, again)));
    loop('timeouts', (next) => setTimeout(next, 15));
    loop('frames', (next) => requestAnimationFrame(next));
    document.querySelector('button').onclick = () => (isClicked = true);
  </script>`;
  const css = (order: number) => `details[open] { order: ${order} }`;
  const { requests } = await swapEach([{ body, before: css(1), after: css(2) }], {}, { steps: [{ click: 'button' }] });
  expect(
    requests
      .map(({ url }) => url)
      .filter((url) => url.includes('alive'))
      .sort(),
  ).toEqual(['/alive?frames', '/alive?timeouts']);
});

test('elements are put in the states that they can be in', () =>
  expectChanges({
    fields: [
      '<input type=radio><input placeholder=p value=v><button>x</button><input id=r required>',
      `:checked { order: «1|2» } button:disabled { order: «1|2» } [placeholder]:placeholder-shown { order: «1|2» }
       #r:valid { order: «1|2» } [value]:user-invalid { z-index: «1|2» }`,
      '#r:valid order: 1 → 2 ×1 (not invalid)',
      ':checked order: 1 → 2 ×1 (checked)',
      '[placeholder]:placeholder-shown order: 1 → 2 ×1 (placeholder-shown)',
      '[value]:user-invalid z-index: 1 → 2 ×1 (user-invalid)',
      'button:disabled order: 1 → 2 ×1 (disabled)',
    ],
    'what opens': [
      '<details></details><dialog></dialog><p popover></p><i id=t></i>',
      'details[open] { order: «1|2» } :modal { order: «1|2» } :popover-open { order: «1|2» } i:target { order: «1|2» }',
      ':modal order: 1 → 2 ×1 (modal)',
      ':popover-open order: 1 → 2 ×1 (popover-open)',
      'details[open] order: 1 → 2 ×1 (open)',
      'i:target order: 1 → 2 ×1 (target)',
    ],
    scripted: [
      `${B}<button aria-expanded=false></button><u></u>${OPENS}
       ${script(`node.setAttribute('aria-expanded', 'true'); document.documentElement.classList.add('dark')`)}`,
      '.a.open:hover { order: «1|2» } [aria-expanded=true] { order: «1|2» } .dark u { order: «1|2» } .a.gone { top: «0|1px» }',
      '.a.open:hover order: 1 → 2 ×1 (.open and hover)',
      '.dark u order: 1 → 2 ×1 (.dark)',
      '[aria-expanded=true] order: 1 → 2 ×1 (aria-expanded="true")',
      '.a.gone is untested: no-match',
    ],
  }));

test('the page hears nothing of a staged state, and is as it was for the next step', async () => {
  const body = `<x-menu class=menu></x-menu><details></details><dialog></dialog><input type=checkbox><button>go</button>
    <script>
      const tell = (what) => () => void fetch('/heard?' + what);
      function later(node) { node.classList.add('open') }
      customElements.define('x-menu', class extends HTMLElement {
        static observedAttributes = ['class'];
        attributeChangedCallback(name, old) { if (old !== null) tell('attribute')() }
      });
      new MutationObserver(tell('mutation')).observe(document.body, { attributes: true, subtree: true });
      new IntersectionObserver(([entry]) => entry.isIntersecting && tell('seen')()).observe(document.querySelector('dialog'));
      for (const type of ['toggle', 'beforetoggle', 'close', 'change', 'transitionrun', 'transitionend', 'transitioncancel'])
        addEventListener(type, ({ target }) => fetch('/heard?' + type), true);
      document.querySelector('button').onclick = () =>
        fetch('/clicked?' + document.querySelectorAll('.open, [open], :checked').length + matchMedia('(hover)').matches);
    </script>`;
  const css = (order: number) =>
    `.menu.open, details[open], :modal, :checked { order: ${order} } @media (hover: none) { button { order: ${order} } }
     .menu { transition: order 1s }`;
  const { changes, requests } = await swapEach(
    [{ body, before: css(1), after: css(2) }],
    {},
    { steps: [{ click: 'button' }] },
  );
  expect(changes[0].properties.map(spellProperty)).toHaveLength(5);
  expect(requests.map(({ url }) => url).filter((url) => /heard|clicked/.test(url))).toEqual(['/clicked?0true']);
});
