import { expect, test } from 'vitest';
import { fateOf } from '../../../lib/jobs/explain/fates.ts';
import { expectExplained, explainTogether, spellDeclaration } from '../../support/explained.ts';
import { judge, linked } from '../../support/judged.ts';
import { auditRecorded, el, link } from '../../support/recorded.ts';
import { html, serve } from '../../support/site.ts';

const P = '<p class=X>a</p>';

test('the browser says which declaration wins', async () => {
  const other = await serve({ '/far.css': '.x0.x0 { color: blue }' });
  await expectExplained(
    {
      'another origin': [
        `<link rel=stylesheet href="${other.origin}/far.css">${P}`,
        '.X { color: red }',
        '.X color: red = 1 loses to .X.X',
        '.X.X color: blue = 1 wins',
      ],
      'layers, in the order of their first mention': [
        `<style>@import "/layered.css" layer(Xa);</style>${P}`,
        '@layer Xb, Xa; @layer Xb { p.X { color: red; opacity: 0.5 !important } }',
        'p.X color: red = 1 loses to .X',
        'p.X opacity: 0.5 = 1 wins',
        '.X color: blue = 1 wins',
        '.X opacity: 0.9 = 1 loses to p.X',
      ],
      'the nearer scope': [
        '<div class=Xa><div class=Xb><p class=X></p></div></div><div class=Xb><div class=Xa><p class=X></p></div></div>',
        '@scope (.Xa) { .X { color: red } } @scope (.Xb) { p:where(.X), .X { color: blue } }',
        '.X color: red = 1 wins, 1 loses to .X',
        '.X color: blue = 1 wins, 1 loses to .X',
        'p:where(.X) color: blue = 1 wins, 1 loses to .X',
      ],
      'a scope without a prelude': [
        `<div><style>@scope { .X { color: red } }</style>${P}</div>${P}`,
        '.X { color: blue }',
        '.X color: red = 1 wins',
        '.X color: blue = 1 wins, 1 loses to .X',
      ],
      'nesting, and declarations after a nested rule': [
        P,
        '.X { color: red; @media screen { color: green; tab-size: 1 } tab-size: 2 } #Xnone, body { .X { order: bad; opacity: 1 } } p.X.X { opacity: 0 }',
        '.X color: red = 1 wins (print)',
        '.X color: green = 1 wins',
        '.X tab-size: 1 = 1 loses to .X',
        '.X tab-size: 2 = 1 wins',
        ':is(#Xnone,body) .X order: bad = 1 rejected',
        ':is(#Xnone,body) .X opacity: 1 = 1 wins',
        'p.X.X opacity: 0 = 1 loses to :is(#Xnone,body) .X',
      ],
      shorthands: [
        P,
        '.X { margin: var(--m); padding: 1px; border-top: 0 } p.X { margin-top: 0; padding-block: 0; padding-inline: 0; border: var(--b) }',
        '.X margin: var(--m) = 1 wins',
        '.X padding: 1px = 1 loses to p.X and p.X',
        '.X border-top: 0 = 1 loses to p.X',
        'p.X margin-top: 0 = 1 wins',
        'p.X padding-block: 0 = 1 wins',
        'p.X padding-inline: 0 = 1 wins',
        'p.X border: var(--b) = 1 wins',
      ],
      'all, which spares custom properties': [
        P,
        '.X { color: red; --Ink: red; direction: ltr } p.X { all: unset; --ink: blue }',
        '.X color: red = 1 loses to p.X',
        '.X --Ink: red = 1 wins',
        '.X direction: ltr = 1 wins',
        'p.X all: unset = 1 wins',
        'p.X --ink: blue = 1 wins',
      ],
      'aliases and fallbacks': [
        P,
        '.X { -webkit-transform: none; -moz-transform: none; transform: none; word-wrap: normal } p.X { overflow-wrap: anywhere }',
        '.X -webkit-transform: none = 1 loses to .X',
        '.X transform: none = 1 wins',
        '.X word-wrap: normal = 1 loses to p.X',
        'p.X overflow-wrap: anywhere = 1 wins',
      ],
      'logical properties': [
        `${P}<p class=X dir=rtl></p><div style="writing-mode: vertical-rl">${P}</div>`,
        '.X { margin-left: 1px; height: 1px } p.X { margin-inline-start: 0; inline-size: 0 }',
        '.X margin-left: 1px = 2 wins, 1 loses to p.X',
        '.X height: 1px = 2 wins, 1 loses to p.X',
        'p.X margin-inline-start: 0 = 3 wins',
        'p.X inline-size: 0 = 3 wins',
      ],
      'rolling back': [
        P,
        '@layer X { .X { color: red; opacity: 0 } } .X { color: blue } p.X { color: revert-layer; opacity: revert }',
        '.X color: red = 1 wins',
        '.X color: blue = 1 loses to p.X',
        '.X opacity: 0 = 1 loses to p.X',
        'p.X color: revert-layer = 1 wins',
        'p.X opacity: revert = 1 wins',
      ],
      'a style attribute': [
        '<p class=X style="color: #f00; opacity: 1; tab-size: 1 !important; tab-size: 2; top: 0"></p>',
        '.X { color: blue; opacity: 0 !important; tab-size: 3 !important }',
        'style attribute color: #f00 = 1 wins',
        'style attribute opacity: 1 = 1 loses to .X',
        'style attribute tab-size: 1 = 1 wins',
        'style attribute tab-size: 2 = 1 loses to style attribute',
        'style attribute top: 0 = 1 not-positioned',
        '.X color: blue = 1 loses to style attribute',
        '.X opacity: 0 = 1 wins',
        '.X tab-size: 3 = 1 loses to style attribute',
      ],
      'a host, a slot and a part': [
        `<div class=X style="opacity: 1 !important"><template shadowrootmode=closed><style>:host { color: red; opacity: 0 !important }
          ::slotted(b) { color: green } i { color: red }</style><slot></slot><i class=X part=p style="color: teal"></i></template><b class=X></b></div>`,
        '.X { color: blue } .X::part(p) { color: pink }',
        ':host color: red = 1 loses to .X',
        ':host opacity: 0 = 1 wins',
        'style attribute opacity: 1 = 1 loses to :host',
        '::slotted(b) color: green = 1 loses to .X',
        'i color: red = 1 loses to .X::part(p)',
        'style attribute color: teal = 1 loses to .X::part(p)',
        '.X color: blue = 2 wins',
        '.X::part(p) color: pink = 1 wins',
      ],
      'rules that a script made': [
        `${P}<style id=Xs></style><script>{ const sheet = new CSSStyleSheet(); sheet.replaceSync('.X { color: green }');
          document.adoptedStyleSheets.push(sheet); Xs.sheet.insertRule('.X { color: blue; opacity: 1 }') }</script>`,
        '.X { opacity: 0 }',
        '.X color: green = 1 wins',
        '.X color: blue = 1 loses to .X',
        '.X opacity: 1 = 1 wins',
        '.X opacity: 0 = 1 loses to .X',
      ],
      'pseudo-elements': [
        `${P}<input class=X placeholder=a>`,
        'p.X::before { content: "a"; color: red } body p.X:before { color: blue } p.X::after { color: red } .X::placeholder { color: red } p.X::selection { color: red }',
        'p.X::before content: "a" = 1 wins',
        'p.X::before color: red = 1 loses to body p.X:before',
        'body p.X:before color: blue = 1 wins',
        'p.X::after color: red = 1 no-content',
        '.X::placeholder color: red = 1 wins',
        'p.X::selection color: red = 1 wins',
      ],
      'under an animation, and with a slow transition': [
        P,
        '@keyframes X { to { color: blue } } .X { color: red; animation: X 9s infinite; transition: all 99s allow-discrete } .X:hover { opacity: 0 }',
        '.X color: red = 1 wins',
        '.X animation: X 9s infinite = 1 wins',
        '.X transition: all 99s allow-discrete = 1 wins',
        '.X:hover opacity: 0 = 1 wins (hover)',
      ],
      'a frame': [
        '<iframe srcdoc="<style>.X { color: red } @media (max-width: 400px) { p.X { color: blue } }</style><p class=X>"></iframe>',
        '.X { color: green }',
        '.X color: red = 1 wins (frames 401px wide)',
        'p.X color: blue = 1 wins',
      ],
    },
    { '/layered.css': '.x1 { color: blue; opacity: 0.9 !important }' },
  );
});

test('what loses to a rule that needs more support is a fallback', async () => {
  const found = await explainTogether([
    [P, '.X { display: block } @supports (display: grid) { .X { display: grid } }'],
    [P, '.X { margin: 0; margin-block: 1px; @supports (inset: 0) { margin-inline: 1px } }'],
    [P, '@supports (display: grid) { .X { color: red } p.X { color: blue } }'],
  ]);
  expect(found.map(([first]) => `${first.property}: ${first.value} ${fateOf(first)}`)).toEqual([
    'display: block fallback',
    'margin: 0 fallback',
    'color: red never-wins',
  ]);
});

test('that scripts are off in a staged state makes no declaration idle, and is told of a win', () => {
  const BOX = '<input type=checkbox class=X>';
  return expectExplained({
    'a rule that needs scripts': [
      BOX,
      '@media (scripting: enabled) { .X { position: relative } .X:checked { opacity: 0 } } .X:checked { top: 0 }',
      '.X position: relative = 1 wins',
      '.X:checked opacity: 0 = 1 untried',
      '.X:checked top: 0 = 1 untried',
    ],
    'a rival without scripts': [
      BOX,
      '.X:checked { color: red } @media (scripting: none) { .X.X.X { color: blue } }',
      '.X:checked color: red = 1 untried',
      '.X.X.X color: blue = 1 wins (checked, scripts off)',
    ],
  });
});

test('what wins in some state is not overridden', async () => {
  const toggling = (name: string) => `<script>onclick = ({ target }) => target.classList.toggle('${name}')</script>`;
  await expectExplained({
    'two rivals that take a state and a medium to stop': [
      `<p class="X Xon"></p>${toggling('Xon')}`,
      '.X:hover { color: red } p.X.Xon { color: blue } @media (min-width: 600px) { body p.X.X { color: green } }',
      '.X:hover color: red = 1 wins (hover and without .Xon, 599px wide)',
      'p.X.Xon color: blue = 1 wins (599px wide)',
      'body p.X.X color: green = 1 wins',
    ],
    'a class that a script takes off, and one that it only looks for': [
      `<p class="X Xmuted Xfound"></p><script>onclick = () => document.querySelector('.Xfound').classList.remove('Xmuted')</script>`,
      '.X { color: red; opacity: 1 } .Xmuted { color: gray } .Xfound { opacity: 0 }',
      '.X color: red = 1 wins (without .Xmuted)',
      '.X opacity: 1 = 1 loses to .Xfound',
      '.Xmuted color: gray = 1 wins',
      '.Xfound opacity: 0 = 1 wins',
    ],
    'a state that never lets it win': [
      P,
      '.X:focus { color: red } .X { color: blue !important } .X.Xnever { color: green } @supports (a: b) { .X { top: 0 } }',
      '.X:focus color: red = 1 loses to .X',
      '.X color: blue = 1 wins',
    ],
    'states that cannot be tried': [
      '<a class=X href=/>a</a>',
      '.X { color: red } .X:link { color: blue } .X:visited { color: pink } @media (display-mode: standalone) { .X { opacity: 0 } }',
      '.X color: red = 1 untried',
      '.X:link color: blue = 1 wins',
      '.X:visited color: pink = 1 untried',
      '.X opacity: 0 = 1 untried',
    ],
    'a box that another state changes': [
      '<div class=Xrow><span class=X></span></div>',
      '.X { top: 0; flex-grow: 1; gap: 0 } .X:active { position: relative } @media print { .Xrow { display: flex } }',
      '.X top: 0 = 1 wins (active)',
      '.X flex-grow: 1 = 1 wins (print)',
      '.X gap: 0 = 1 not-flex-or-grid-container',
      '.X:active position: relative = 1 wins (active)',
    ],
    'a class that a script may put anywhere': [
      `<span class=X id=Xid></span><script>onclick = () => document.querySelector('#Xid').classList.add('Xwide')</script>`,
      '.X { width: 1px; top: 0 } .Xwide { display: block }',
      '.X width: 1px = 1 untried',
      '.X top: 0 = 1 not-positioned',
    ],
    'a class that a script may put on the parent': [
      `<div id=Xrow><span class=X></span></div><script>onclick = () => document.querySelector('#Xrow').classList.add('Xflex')</script>`,
      '.X { flex: 1; width: 1px; grid-row: 2 } .Xflex { display: flex }',
      '.X flex: 1 = 1 untried',
      '.X width: 1px = 1 untried',
      '.X grid-row: 2 = 1 not-grid-item',
    ],
    'a rival that lasts until a script fills or defines the element': [
      `<late-one class=X></late-one><script>onclick = ({ target }) => target.append(document.createElement('b'))</script>`,
      '.X { opacity: 1; color: red } .X:empty { opacity: 0 } .X:not(:defined) { color: blue }',
      '.X opacity: 1 = 1 untried',
      '.X color: red = 1 untried',
      '.X:empty opacity: 0 = 1 wins',
      '.X:not(:defined) color: blue = 1 wins',
    ],
    'a box that an animation changes': [
      '<span class=X></span>',
      '@keyframes X { to { position: relative; background-position: 0 } } .X { top: 0; gap: 0; animation: X 1s 99s }',
      '.X top: 0 = 1 untried',
      '.X gap: 0 = 1 not-flex-or-grid-container',
      '.X animation: X 1s 99s = 1 wins',
    ],
    'queries of a container': [
      `<div style="container-type: inline-size; --Xa: 1">${P}</div>`,
      '.X { color: red; opacity: 1 } @container (min-width: 300px) { .X { color: blue } } @container style(--Xa: 1) { .X { opacity: 0 } }',
      '.X color: red = 1 wins (containers 299px wide)',
      '.X color: blue = 1 wins',
      '.X opacity: 1 = 1 untried',
      '.X opacity: 0 = 1 wins',
    ],
    'a row that is a block, whose cells inherit': [
      '<table><tr class=X><td></table>',
      '.X { display: block; vertical-align: top }',
      '.X display: block = 1 wins',
      '.X vertical-align: top = 1 wins',
    ],
    'an element that its attribute hides': [
      '<p class=X style="display: none"></p>',
      '.X { display: flex }',
      '.X display: flex = 1 untried',
      'style attribute display: none = 1 wins',
    ],
    'a value that a child inherits': [
      '<span class=X><b></b></span>',
      '.X { width: 9px; height: 9px } .X b { display: inline-block; width: inherit }',
      '.X width: 9px = 1 wins',
      '.X height: 9px = 1 inline',
    ],
    'a hidden element': [
      '<span class=X></span>',
      '.X { display: none; justify-content: end }',
      '.X display: none = 1 wins',
      '.X justify-content: end = 1 wins',
    ],
  });
});

test('an element counts once over steps and viewports, and the page hears nothing', async () => {
  const body = `<p class="a b">1</p><p class="a b">2</p><button>more</button><script>
    const [first] = document.querySelectorAll('p');
    new MutationObserver(() => fetch('/heard')).observe(first.nextSibling, { attributes: true });
    document.querySelector('button').onclick = () => {
      first.before(first.cloneNode());
      first.className = atob('YQ==') + (document.adoptedStyleSheets.length || '');
    };</script>`;
  const { report, requests } = await judge(
    { '/': linked(body), '/s.css': '.a { color: red } .b { color: blue } .a:hover { top: 0 }', '/heard': html('') },
    { selectors: ['.a'], explain: true, viewports: ['800x600', '400x600'], steps: [{ click: 'button' }] },
  );
  expect(report.selectors![0].declarations!.map(spellDeclaration).sort()).toEqual([
    '.a color: red = 3 wins',
    '.a:hover top: 0 = 3 not-positioned',
    '.b color: blue = 3 wins',
  ]);
  expect(JSON.stringify(requests)).not.toContain('/heard');
});

test('a recorded state counts as a step does, and is tried in further states', async () => {
  const css = '.a { color: red; width: 1px } .b { color: blue } .wide > .a:hover { display: block }';
  const { origin } = await serve({ '/': linked('<span class="a b"></span>'), '/s.css': css });
  const body = [link('/s.css'), el('span.a'), el('p.wide', {}, el('span.a.b'))];
  const report = await auditRecorded([`${origin}/`], [{ path: '/', body }], { selectors: ['.a'], explain: true });
  expect(report.selectors![0].declarations!.map(spellDeclaration).sort()).toEqual([
    '.a color: red = 1 wins, 1 loses to .b',
    '.a width: 1px = 1 wins (hover), 1 inline',
    '.b color: blue = 2 wins',
    '.wide > .a:hover display: block = 1 wins (hover)',
  ]);
});
