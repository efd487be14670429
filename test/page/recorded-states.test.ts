import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { successorsOf } from '../../lib/page/recorded/present-build.ts';
import { codesOf } from '../support/browsers.ts';
import { auditRecorded, el, link, RECORDED_AT, recordingOf } from '../support/recorded.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const page = (body = '', sheet = '/s.css') => html(`<link rel=stylesheet href=${sheet}>${body}`);
const verdictsOf = ({ stylesheets }) =>
  Object.fromEntries(
    stylesheets
      .flatMap(({ rules }) => rules.flatMap(({ selectors }) => selectors))
      .map(({ selector, status, reason, reachedIn }) => [
        selector,
        [status, reason, reachedIn?.test].filter(Boolean).join(' '),
      ]),
  );

test('a state comes back as it was, and nothing in it runs, connects or acts', async () => {
  const { origin, requests } = await serve({
    '/': page(),
    '/s.css': '@import "/imported.css"; @media (scripting: none) { .scripted { display: none } }',
    '/imported.css': '.hidden { display: none }',
    '/moved.png': { status: 302, headers: { location: '/items/2/delete' } },
  });
  const call = 'fetch("/ran"); document.body.className = "ran"';
  const body = [
    link('/s.css', { addedCss: '.inserted { display: none }' }),
    ...['scripted', 'hidden', 'inserted', 'adopted'].map((name) => el(`p.${name}`, {}, 'x')),
    el('noscript', {}, '<img src=/noscript.png>'),
    el('x-card', { states: ['defined'] }, { shadow: 'closed', children: [el('b.inner')] }),
    el('x-later'),
    ...['checked', 'indeterminate'].map((state) => el('input', { type: 'checkbox', states: [state] })),
    el('input', { type: 'checkbox', checked: '' }),
    el('input', { type: 'email', placeholder: 'a', required: '', states: ['filled'] }),
    el('input', { type: 'number', max: '3', states: ['filled', 'out-of-range', 'invalid'] }),
    el('select', {}, el('option'), el('option.second', { states: ['selected'] })),
    el('dialog', { open: '', states: ['modal'] }, el('div', { popover: 'manual', states: ['popover-open'] })),
    el('h2', { id: 'here', states: ['target'] }),
    el('script', { src: '/a.js' }, call),
    el('img', { src: 'picture.png', onerror: call }),
    ...['/items/1/delete', '/moved.png', '/app/page'].map((src) => el('img', { src })),
    link('/logout', { disabled: '' }),
    ...['prefetch', 'preload', 'modulepreload', 'manifest'].map((rel) =>
      el('link', { rel, href: '/early', as: 'image' }),
    ),
    el('meta', { 'http-equiv': 'refresh', content: '0;url=/refreshed' }),
    ...[{ src: '/frame' }, { srcdoc: '<img src=/inner.png>' }, { src: `javascript:${call}` }].map((each) =>
      el('iframe', each),
    ),
    el('object', { data: '/object' }),
    el('embed', { src: '/embed' }),
    el('video', { src: '/video.mp4', autoplay: '' }),
    el('not a name', { '=': '' }),
  ];
  const counts = {
    '.inner': 1,
    'x-card:defined': 1,
    'x-later:defined': 0,
    'input:indeterminate': 1,
    'input:checked': 1,
    '[type=email]:valid:not(:placeholder-shown)': 1,
    ':out-of-range:invalid': 1,
    '.second:checked': 1,
    ':modal > :popover-open': 1,
    '#here:target': 1,
    'img[onerror]': 1,
    '.ran': 0,
    '.scripted, .hidden, .inserted, .adopted': 4,
  };
  const state = { path: '/app/page#/route', body, sheets: ['.adopted { display: none }'], adopted: [0] };
  const report = await auditRecorded([`${origin}/`], [state], { selectors: Object.keys(counts) });

  const { url, recorded, matches, ...rebuilt } = report.pages[1];
  expect([url, recorded.isOnly, report.complete]).toEqual([`${origin}/app/page#/route`, true, true]);
  expect(rebuilt.counts).toEqual(counts);
  expect(matches.at(-1).places.map(({ hidden }) => hidden)).toEqual([false, true, true, true]);
  expect([...new Set(requests.map((each) => each.url))].sort()).toEqual([
    '/',
    '/app/picture.png',
    '/imported.css',
    '/moved.png',
    '/s.css',
  ]);
});

test('a page keeps its highest count, with the test and a picture, also if it now fails', async () => {
  const { origin } = await serve({
    '/': html('<p class=row></p>'),
    '/broken': { status: 500 },
    '/own': { status: 401 },
  });
  const rows = (count: number) => Array.from({ length: count }, () => el('p.row', {}, 'x'));
  const states = [
    { path: '/', test: 'three', body: [...rows(3), el('div.dialog', {}, 'x')] },
    { path: '/', test: 'one', body: rows(1) },
    { path: '/broken', body: rows(2) },
    { path: '/own', body: rows(1) },
  ];
  const folder = scratchFolder();
  const urls = ['/', '/broken', '/own'].map((each) => origin + each);
  const { selectors, pages } = await auditRecorded(urls, states, { selectors: ['.row', '.dialog'], path: folder });

  expect(selectors.map(({ count, pageCount, reachedIn }) => [count, pageCount, reachedIn?.test])).toEqual([
    [6, 3, undefined],
    [1, 1, 'three'],
  ]);
  expect(existsSync(path.join(folder, selectors[1].reachedIn.screenshot))).toBe(true);
  expect(pages[0].matches[0].reachedIn.test).toBe('three');
  expect(pages[0].recorded.states.find(({ test }) => test === 'one').screenshots).toEqual([]);
  expect(pages.map(({ status, gaps, warnings }) => [status, codesOf(gaps), codesOf(warnings)])).toEqual([
    ['ok', [], []],
    ['ok', ['http-error'], []],
    ['ok', [], ['page-only-recorded']],
  ]);
});

test('what the scripts of a state could have added is not unused', async () => {
  const { origin, requests } = await serve({
    '/': page('<p class=live></p><script src=/app.js></script>'),
    '/app.js': `onclick = ({ target }) => target.classList.add('closing')`,
    '/s.css': '.live, .dialog, .dialog.closing, .card, .card.closing, .relic { top: 0 }',
    '/admin.css': '.chart, .chart-hover { top: 0 } @keyframes pulse { to { top: 0 } }',
    '/plain.css': '.note, .old-note { top: 0 }',
  });
  const scripts = (name: string) => [`${RECORDED_AT}/${name}.js`];
  const states = [
    { path: '/', test: 'opens', body: [link('/s.css'), el('p.live'), el('div.dialog')], scripts: scripts('app') },
    {
      path: '/admin',
      test: 'admin',
      body: [link('/s.css'), link('/admin.css'), el('p.card.chart')],
      scripts: scripts('admin'),
    },
    { path: '/plain', test: 'plain', body: [link('/plain.css'), el('p.note')] },
  ];
  const report = await auditRecorded([`${origin}/`], states, { wholeSite: true });

  expect(verdictsOf(report)).toEqual({
    '.live': 'used',
    '.dialog': 'used opens',
    '.dialog.closing': 'possible script',
    '.card': 'used admin',
    '.card.closing': 'possible recorded',
    '.relic': 'unused',
    '.chart': 'used admin',
    '.chart-hover': 'possible recorded',
    '.note': 'used plain',
    '.old-note': 'unused',
  });
  expect(report.classes.find(({ name }) => name === 'chart-hover').status).toBe('possible');
  expect(report.definitions.map(({ status }) => status)).toEqual(['possible']);
  expect(codesOf(report.warnings)).toContain('recorded-scripts-unread');
  expect(requests.map(({ url }) => url)).not.toContain('/admin.js');
});

test("a state of an older build gets the site's present stylesheet, and is stale", async () => {
  const { origin } = await serve({
    '/': page('', '/app.2222bbbb.css'),
    '/app.2222bbbb.css': '.dialog, .balance, ._title_k3x9z_1 { top: 0 }',
    '/app.1111aaaa.css': '.dialog { top: 1px }',
  });
  const states = [
    { path: '/', test: 'kept', body: [link('/app.1111aaaa.css'), el('p.dialog')] },
    { path: '/a', test: 'lost', body: [link('/app.0000cccc.css'), el('p.balance')] },
    { path: '/b', body: [link('/other.0000cccc.css')] },
    { path: '/d', body: [link('/styles?action=delete')] },
    { path: '/c', body: [link('/app.2222bbbb.css'), el('p._title_a7b2c_1')] },
  ];
  const report = await auditRecorded([`${origin}/`], states);

  expect(verdictsOf(report)).toMatchObject({ '.dialog': 'used kept', '.balance': 'used lost' });
  expect(report.pages.map(({ gaps, recorded }) => [codesOf(gaps), recorded.staleCount])).toEqual([
    [[], 1],
    [[], 1],
    [['recording-stale'], 1],
    [['recording-stale'], 1],
    [['state-failed'], undefined],
  ]);
});

test('a state that hangs is a named gap, and the next has its own time', async () => {
  const { origin } = await serve({ '/': html(''), '/hangs.css': () => {} });
  const states = [
    { path: '/', test: 'hangs', body: [link('/hangs.css')] },
    { path: '/', body: [el('p.dialog')] },
  ];
  const { pages } = await auditRecorded([`${origin}/`], states, { selectors: ['.dialog'], timeoutSeconds: 3 });
  expect(pages[0].counts).toEqual({ '.dialog': 1 });
  expect(pages[0].gaps).toEqual([
    { code: 'state-failed', message: expect.stringMatching(/state \d \(hangs\).*hangs\.css/) },
  ]);
});

test.for([
  [['a.1111aaaa.css'], ['a.2222bbbb.css', 'b.3333cccc.css'], ['a.2222bbbb.css']],
  [['a.1111aaaa.css', 'a.2222bbbb.css'], ['a.2222bbbb.css'], []],
  [['1111aaaa.css', '3333cccc.css'], ['2222bbbb.css'], []],
  [['a.1111aaaa.css'], ['x/a.2222bbbb.css'], []],
  [['a.css?v=1'], ['a.css?v=2'], []],
])('%j has among %j the successors %j', ([linked, present, expected]) => {
  const urls = (names: string[]) => names.map((name) => `http://a.test/${name}`);
  expect([...successorsOf(urls(linked), urls(present)).values()]).toEqual(urls(expected));
});

test('the page where several recorded pages land counts once, and so does each of them', async () => {
  const toStart = { status: 302, headers: { location: '/start' } };
  const { origin } = await serve({
    '/start': page('<p class=hello></p>'),
    '/s.css': '.hello{top:0} .error{top:0} .own{top:0} .dead{top:0}',
    '/a': toStart,
    '/b': toStart,
  });
  const states = [
    { path: '/start', body: [link('/s.css'), el('p.hello'), el('p.error')] },
    ...['/a', '/b'].map((path) => ({ path, body: [link('/s.css'), el('p.own')] })),
  ];
  const urls = ['/a', '/start', '/b'].map((each) => origin + each);
  const counted = await auditRecorded(urls, states, { selectors: ['.hello', '.error', '.own'] });
  expect(counted.selectors.map(({ count }) => count)).toEqual([1, 1, 2]);
  expect(counted.pages.map(({ counts }) => Object.values(counts))).toEqual([[1, 1, 1], [], [0, 0, 1]]);

  const judged = await auditRecorded([urls[1], urls[2]], states.toSpliced(1, 1), { wholeSite: true });
  expect(judged.stylesheets[0].rules.map(({ selectors: [{ status, count }] }) => [status, count])).toEqual([
    ['used', 1],
    ['used', 1],
    ['used', 1],
    ['unused', 0],
  ]);
});

test('a state whose document is damaged is a named gap, and the others count', async () => {
  const { origin } = await serve({ '/': html('') });
  const folder = recordingOf(['torn', 'whole'].map((test) => ({ path: '/', test, body: [el(`p.${test}`)] })));
  const file = path.join(folder, '00000.state.jsonl');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"nodes":[', '"nodes":'));
  const report = await auditRecorded([origin], [], { recordings: [folder], selectors: ['.whole'] });
  expect(report).toMatchObject({ complete: false, selectors: [{ count: 1 }] });
  expect([...report.gaps, ...report.pages[0].gaps]).toContainEqual({
    code: 'recording-damaged',
    message: expect.stringContaining('00000.state.jsonl'),
  });
});
