import { expect, test } from 'vitest';
import { evidenceFor, evidenceOf } from '../support/facts.ts';

function addable(code: string, names: string) {
  const index = evidenceOf(code);
  return names.split(' ').filter((name) => evidenceFor(index, name));
}

test.each([
  [`e.classList.add('on', "big one", \`lit\`) // 'off'`, '.on .big .lit', '.off .add'],
  [
    `f({ editing: a, 'is-new': b, done }); s.busy = 1; const { spare } = s`,
    '.editing .is-new .done .busy',
    '.spare .s',
  ],
  [`f('In progress', 'ON_HOLD'); e.ariaHasPopup = 1`, '.in-progress .on-hold [aria-haspopup]', '.in-hold'],
  [`f('In progress', 'Node.js', 'Q & A')`, '.inprogress .in_progress .nodejs .q-a', '.in-js'],
  [`e.className = side + piece; f('w', 'k', 'rank')`, '.wk', '.wq'],
  [`f({ isOpen: 1 })`, '.is-open .isopen', '.open'],
  [`e.className = 'tone-' + x`, '.tone-warm .tone-a-b', '.tone .warm'],
  ['e.className = `${x}-badge card--${y}`', '.warn-badge .card--wide', '.badge .card'],
  [`f(a + '-item-' + b)`, '.nav-item-2', '.nav-item .item-2'],
  [`f('col' + n, 'h' + n, 'p' + n)`, '.col6 .p3 h2', '.col-6 .pad'],
  [`f('is' + '-' + 'open', ['has', 'icon'].join('-'), 'a'.concat('-', 'b'))`, '.is-open .has-icon .a-b', '.is-icon'],
  [`f('btn' + (big ? 'Large' : 'Small'))`, '.btnlarge .btnsmall', '.btntiny'],
  ['const BASE = "menu"; f(`${BASE}-${x}`)', '.menu-up', '.list-up'],
  ['const o = { prefixCls: "rc" }; function g(p) { f(`${p.prefixCls}-${x}`) }', '.rc-any', '.other-any'],
  [`function tone(kind, level) { return kind + '-' + level } tone('alert', data.level)`, '.alert-grave', '.note-grave'],
  [`let c = 'btn'; c += '-' + size; e.className = c`, '.btn-huge', '.nav-huge'],
  [`export const name = (a, b) => a + '-' + b; f('tag', 'red')`, '.tag-red .tag-2', '.tag-blue .pill-red'],
  [`export const part = (a, b) => a + '__' + b; f('card')`, '.card__title', '.list__title'],
  [`e.id = a + '-' + b; t[a + '-' + b](); f('-' + n, '-1', 'tag', 'red')`, '.tag', '.tag-red .col-1'],
  [`const name = 'affix' + (s ? '-' + s : ''); e.addClass(name); f('icon')`, '.affix-top', '.icon-top'],
  [`e.className = e.className.replace('up', 'down')`, '.fa-arrow-down', '.fa-arrow-left'],
  [`f('icon-%s', '<b class="size-{{n}}">')`, '.icon-x .size-2', '.iconx'],
  [`f('<p class="md:w-1/2 [&>b]:top-[3px]">', 'li.lg:flex')`, '.md:w-1/2 .[&>b]:top-[3px] .lg:flex', '.md:w-1/3'],
  [`JSON.parse('{"a":"\\\\u003cli class=\\\\"row\\\\"\\\\u003e"}')`, '.row li', 'ul'],
  [`d.querySelector('.a li'); $('#b'); e.hasClass('c'); e.classList.contains('d'); /\\be\\b/`, '', '.a #b .c .d .e li'],
  [`h('ul.list#main'); $('<dl>')`, 'ul .list #main dl', 'ol'],
  [`function $(text) {} $('.made')`, '.made', ''],
  [`console.log('table broken'); f('a table of contents')`, '.contents', '.broken table'],
  [`d.createElement('LI'); new Image(); t.insertRow(); styled.nav\`\``, 'li img tr tbody nav', 'td'],
  ['f(`\n  ul\n    li= item\n    label(for="a")\n`)', 'ul li label', 'item'],
  [
    `e.dataset.fooBar = 1; e.ariaExpanded = 1; e.htmlFor = 1; e.style.top = 0`,
    '[data-foo-bar] [aria-expanded] [for] [style]',
    '[data-x]',
  ],
  [`f(e.dataset.mode, e.getAttribute('data-size'), e.disabled)`, '', '[data-mode] [data-size] [disabled]'],
  [`e.dataset[key] = 1`, '[data-any]', '[aria-any]'],
  [`const a = <b className={'tone-' + x}>plain</b>`, '.tone-warm .plain b', '.never'],
])('%s', (code, yes, no) => {
  expect(addable(code, `${yes} ${no}`.trim()).join(' ')).toBe(yes);
});

test.each([
  [`e.classList.remove('a')`, []],
  [`e.remove()`, ['reshapes']],
  [`const li = d.createElement('li'); list.append(li, 'text')`, ['creates', 'reshapes']],
  [`zone.appendChild(d.querySelector('.card'))`, ['reshapes', 'moves']],
  [`let dragged = null; zone.append(dragged)`, ['reshapes', 'moves']],
  [`list.append(row.content.cloneNode(true))`, ['creates', 'reshapes']],
  [`modal.append(content.cloneNode(true))`, ['creates', 'reshapes', 'moves']],
  [`a.innerHTML = b.innerHTML`, ['creates', 'reshapes', 'moves']],
  [`e.className = ''`, ['overwrites']],
  [`e.className = e.className + ' a'`, ['overwrites']],
  [`const skin = $(this).attr('class'); $('body').addClass(skin)`, ['copies-classes']],
])('what %s does to the tree', (code, expected) => {
  const { does } = evidenceOf(code);
  expect((['creates', 'reshapes', 'moves', 'overwrites', 'copies-classes'] as const).filter(does)).toEqual(expected);
});

test('evidence has the line and the text, and a class that is only looked for is scripted', () => {
  const evidence = evidenceOf(`q.closest('.hook');\nf(\`<p>\n<b class="lit">\`)`);
  expect(evidence.adds('class', 'lit')).toEqual({
    file: 'a.js',
    line: 3,
    text: '<p> <b class="lit">',
    strength: 'name',
  });
  expect(['hook', 'lit', 'other'].map((name) => evidence.scriptsName(name))).toEqual([true, true, false]);
});

test('code too deep to parse, or with endless spellings, is still read', () => {
  expect(addable(`${'('.repeat(50_000)}'deep'${')'.repeat(50_000)}`, '.deep .never')).toEqual(['.deep']);
  const long = `.x-${'bcb'.repeat(20)}`;
  expect(addable(`f('x-' + ${Array(60).fill(`(a ? 'b' : 'c')`).join('+')})`, `${long} .never`)).toEqual([long]);
  const doubling = Array.from({ length: 200 }, (_, n) => `var v${n + 1} = v${n} + v${n};`).join('');
  expect(addable(`var v0 = 'ab'; ${doubling}`, '.abab .never')).toEqual(['.abab']);
});

test('a property that is made from itself in many places is worked out once', () => {
  const growing = Array.from({ length: 20 }, (_, n) => `o.baseClass = o.baseClass + o.baseClass + '-${n}';`).join('');
  expect(addable(`o.baseClass = 'tab'; ${growing} f(o.baseClass + '-on')`, '.tab-on .never')).toEqual(['.tab-on']);
});

test.each([
  [`jsx('p', { className: clsx('a-b', on && 'c-d') })`, false],
  [`h('p', { staticClass: 'a-b', class: ['c-d'] })`, false],
  ['e.innerHTML = `<p class="a-b c-d">${text}</p>`', false],
  [`const p = document.createElement('p'); p.className = 'a-b c-d'`, false],
  [`e.classList.toggle('a-b', on); $(e).removeClass('c-d')`, true],
  [`e.closest('.a-b'); if (e.className === 'c-d') go()`, true],
  [`const names = { open: 'a-b' }; e.classList.add(names.open); e.className += ' c-d'`, true],
  [`delegate('click', '.a-b'); slider({ activeClass: 'c-d' })`, true],
  [`e.classList.add('a-' + side); const name = 'c-d'; render(name); e.classList.contains(name)`, true],
])('a class is a hook only where code looks for it or toggles it: %s', (code, isHook) => {
  const evidence = evidenceOf(code);
  const answers = ['a-b', 'c-d'].flatMap((name) => [evidence.scriptsName(name), !!evidence.hookOf(name)]);
  expect(answers).toEqual([true, isHook, true, isHook]);
});

test('a character class in the text of a regular expression looks for no prefix', () => {
  expect(evidenceOf(String.raw`RegExp('@[\\w-]')`).hookOf('w-full')).toBeUndefined();
});
