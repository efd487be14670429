import { expect, test } from 'vitest';
import { parseGate } from '../../../lib/contracts/request/gate.ts';
import { judgeGate } from '../../../lib/report/gates/gates.ts';
import { runCommand } from '../../support/command.ts';
import { judge, linked } from '../../support/judged.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const gate = (report, allowUntested = false) => judgeGate(parseGate('change')!, report, undefined, { allowUntested });
const deadness = ({ change }) => Object.fromEntries(change.untested.map((edit) => [edit.selector, !!edit.isDead]));
const swapOf = (text: string) => ({ swaps: [{ stylesheet: 's.css', text }], wholeSite: false });
const MAKES_TOAST = `<button onclick="document.body.insertAdjacentHTML('beforeend', '<aside class=toast><u class=fresh>')">b</button>`;
const KEPT = '.btn { top: 0 }';

test('an untested edit is dead just if the judge calls what it edits unused', async () => {
  const removed = `.relic { animation: gone 1s; font-family: Old; .nested & { top: 0 } } aside.toast { animation: slide 1s }
    @keyframes gone { to { top: 0 } } @keyframes slide { to { top: 0 } } @font-face { font-family: Old; src: local(a) }
    @scope (.relic) { :scope > b { top: 0 } } .listed { top: 0 } .written { top: 0 }`;
  const site = { '/': linked(`<b class=btn>a</b>${MAKES_TOAST}`), '/s.css': `${KEPT} ${removed}` };
  const sources = [scratchFolder({ 'view.html': '<p class="written">' })];
  const swap = swapOf(`${KEPT} u.fresh { top: 0 } .unneeded { top: 0 }`);
  const { report } = await judge(site, { ...swap, sources, safelist: ['listed'] });
  expect(deadness(report)).toEqual({
    '.relic': true,
    '.nested :is(.relic)': true,
    '@keyframes gone': true,
    '@font-face Old': true,
    ':scope > b': true,
    '.unneeded': true,
    'aside.toast': false,
    '@keyframes slide': false,
    'u.fresh': false,
    '.listed': false,
    '.written': false,
  });
  expect(gate(report)).toMatchObject({
    result: 'undecided',
    finding: 'no element changes on 1 page, but 5 edits could not be tested',
    offenders: expect.arrayContaining(['aside.toast (removed, /s.css:1): no element matches']),
    advice: [expect.stringContaining('add a step'), expect.stringContaining('--allow-untested')],
  });
  expect(gate(report, true).result).toBe('passed');
});

test('pages are loaded again only for an untested edit, and never with steps', async () => {
  const site = { '/': linked('<b class=btn>a</b>'), '/s.css': `${KEPT} .relic { top: 0 }` };
  const run = async (request) => {
    const { requests, report } = await judge(site, request);
    return [requests.filter(({ url }) => url === '/').length, gate(report).finding];
  };
  const passed = 'no element changes on 1 page';
  expect(await run(swapOf('b.btn { top: 0 } .relic { top: 0 }'))).toEqual([1, passed]);
  expect(await run(swapOf(KEPT))).toEqual([2, `${passed}; 1 edit to dead CSS`]);
  expect(await run({ ...swapOf(KEPT), steps: [{ click: 'b' }] })).toEqual([1, `${passed}; 1 edit to dead CSS`]);
});

test("a rule of the login's page is not dead", async () => {
  const site = {
    '/': linked('<b class=btn>a</b>'),
    '/in': linked('<a class=enter href=/>in</a>'),
    '/s.css': `${KEPT} .enter { top: 0 } .relic { top: 0 }`,
  };
  const { origin } = await serve(site);
  const login = { url: `${origin}/in`, steps: [{ click: '.enter' }] };
  const { report } = await judge({}, { ...swapOf(KEPT), urls: [`${origin}/`], login });
  expect(deadness(report)).toEqual({ '.enter': false, '.relic': true });
});

test('a folder that differs in what a swap cannot try passes no gate', async () => {
  const link = (name: string) => `<link rel=stylesheet href=/${name}.css>`;
  const injects = (css: string) => `document.head.appendChild(document.createElement('style')).textContent = '${css}'`;
  const page = (body: string) => html(link('s') + body);
  const cwd = scratchFolder({
    'old/styles.html': page('<style>p { top: 0 }</style>'),
    'new/styles.html': page('<style>p { top: 1px }</style>'),
    'old/classes/index.html': page('<p class=a>'),
    'new/classes/index.html': page('<p class=b>'),
    'old/renamed.html': page(link('main')),
    'new/renamed.html': page(link('app')),
    'old/scripted.html': page('<script src=/ui-3f2a9c1b.js></script>'),
    'new/scripted.html': page('<script src=/ui-77e0d4c2.js></script>'),
    'old/ui-3f2a9c1b.js': injects('p { top: 0 }'),
    'new/ui-77e0d4c2.js': injects('p { top: 1px }'),
    'old/same.html': page('<style>p {\r\n top: 0 }</style><p style="top: 0">old words'),
    'new/same.html': page('<style>p {\n top: 0 }</style><p style="top: 0">new words'),
    'old/s.css': '._card_vlob7_1 { top: 0 }',
    'new/s.css': '._card_x81kq_1 { top: 0 }',
    'old/main.css': 'p { top: 0 }',
    'new/app.css': 'p { top: 0 }',
  });
  expect(await runCommand(['old', '--swap', 'new', '--fail-on', 'change', '--allow-untested'], { cwd })).toMatchObject({
    exit: 3,
    stderr: `Gate change cannot pass: no element changes on 5 pages, but 1 edit could not be tested and the build differs in what a swap cannot try.
  new has other class names in the HTML of /classes/.
  new lacks /main.css, and no page loads its app.css.
  new links other stylesheets from /renamed.html.
  new has other styles inside the HTML of /styles.html.
  Scripts put styles into the pages, and new has another /ui-3f2a9c1b.js.
  The new CSS has other hashes in its names, as ._card_x81kq_1 for ._card_vlob7_1, and the pages have the old ones.
Use --compare, which loads the pages of both builds.
`,
  });
});

test('an edited file that only a script loads is untested, and --allow-untested lets it pass', async () => {
  const loads = (name: string) =>
    `<button onclick="document.head.insertAdjacentHTML('beforeend', '<link rel=stylesheet href=/${name}.css>')">b</button>`;
  const cwd = scratchFolder({
    'old/index.html': linked(loads('late') + loads('alike')),
    ...Object.fromEntries(
      ['old/s', 'new/s', 'old/late', 'old/alike', 'new/alike'].map((name) => [`${name}.css`, KEPT]),
    ),
    'new/late.css': 'button { top: 0 }',
    'new/spare.css': '',
    'check-css.json': '{ "allowUntested": true }',
  });
  const { exit, stderr } = await runCommand(['old', '--swap', 'new', '--fail-on', 'change', '-p', 'out'], { cwd });
  expect([exit, ...stderr.split('\n').slice(0, 2)]).toEqual([
    3,
    'Gate change cannot pass: no element changes on 1 page, but 1 edit could not be tested.',
    '  the whole file (edited, new/late.css:1): no page has loaded it, though a script can',
  ]);
  for (const args of ['report out --allow-untested', '--resume -p out --config check-css.json'])
    expect((await runCommand([...args.split(' '), '--fail-on', 'change'], { cwd })).exit).toBe(0);
});
