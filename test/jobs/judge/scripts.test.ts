import { expect, test } from 'vitest';
import { expectOutcomes, judge, linked, rulesFor } from '../../support/judged.ts';
import { html, serve } from '../../support/site.ts';

const later = (code: string) => `<script>onclick = (event) => { ${code} }</script>`;

test('what a script could make need not exist, but the rest must', async () => {
  const script = later(`list.innerHTML += '<li class="item"><b class="name">'; event.target.dataset.size = 1`);
  await expectOutcomes(`<ul class=list><li class=old></ul><p class=note></p>${script}`, {
    '.list .item .name': 'script',
    '.list > li:nth-child(9)': 'script',
    '.old + .item': 'script',
    '.old + .old': 'unused',
    '.list:has(.name)': 'script',
    '.list:empty': 'script',
    '.note[data-size=big]': 'script',
    '.note[data-tone]': 'unused',
    '.ghost .item': 'unused',
    '.item.ghost': 'unused',
    '.list table': 'unused',
    '.list:has(table)': 'unused',
    '.list .note': 'unused',
  });
});

test('a script that only toggles classes leaves the tree as it is', async () => {
  await expectOutcomes(`<p class="a shut"></p><p class=b></p>${later(`event.target.classList.toggle('shut')`)}`, {
    '.a:not(.shut)': 'script',
    '.b.shut': 'script',
    'p:not(.a, .b)': 'unused',
    '.b + .a': 'unused',
    '.a:only-child': 'unused',
  });
});

test('elements may be moved and classes overwritten', async () => {
  const script = later(`zone.append(event.target); event.target.className = ''`);
  await expectOutcomes(`<div id=zone></div><p class=card></p>${script}`, {
    '#zone > .card': 'script',
    'p:not(.card)': 'script',
    '#zone .ghost': 'unused',
  });
});

test('a class may be copied from one element to another', async () => {
  await expectOutcomes(`<a class=red></a>${later('document.body.className = event.target.className')}`, {
    'body.red': 'script',
    'body.blue': 'unused',
  });
});

test('templates, handlers and attributes are evidence, with their line in the page', async () => {
  const { verdicts, origin, report } = await expectOutcomes(
    `<template><p class=row></template><noscript><p class=plain></noscript>
    <script type=text/x-template>\nbutton.cell</script>
    <b onclick="this.className = 'lit'" :class="{ on: x, ['tone-' + y]: 1 }" data-effect=fade title=prose></b>
    <div contenteditable class=editor>x</div>`,
    {
      '.row + .row': 'script',
      '.plain': 'script',
      'button.cell': 'script',
      '.lit': 'script',
      '.on': 'script',
      '.tone-a': 'script',
      '.fade': 'script',
      '.editor:empty': 'script',
      '.prose': 'unused',
    },
  );
  const evidenceOf = (selector) => verdicts.find((verdict) => verdict.selector === selector)?.evidence;
  expect(evidenceOf('button.cell')).toMatchObject({ file: `${origin}/`, line: 3 });
  expect(evidenceOf('.lit')).toMatchObject({ file: `${origin}/`, line: 4, text: 'lit', strength: 'name' });
  expect(report.classes.filter(({ scripted }) => scripted).map(({ name }) => name)).toEqual(['lit', 'on', 'tone-a']);
});

test('names that came and went while the page loaded', async () => {
  const script = `const name = atob('d2FpdA=='); document.body.classList.add(name);
    setTimeout(() => { document.body.classList.remove(name); document.body.children[1].remove() }, 20)`;
  await expectOutcomes(`<div class=splash><i id=spin></i></div><script>${script}</script>`, {
    '.splash #spin': 'transient',
    'body.wait': 'transient',
    '.splash .ghost': 'unused',
  });
});

test('scripts and templates that would be loaded later are read, once a run', async () => {
  const page = linked(
    '<script type=importmap>{"imports":{"ui":"/ui.js"}}</script><script type=module src=/js/a.js></script>',
  );
  const { outcomes, requests, report } = await judge(
    {
      '/': page,
      '/two': `${page}<p>`,
      '/s.css': '.b {} .c {} .ui {} .chunk {} .row {} .data {} .never {}',
      '/js/a.js': `fetch('/api'); onclick = (e) => { import('./b.js'); import('ui'); fetch('/row.html'); f('js/' + e + '.' + { 4: 'ab' }[e] + '.js') }`,
      '/js/b.js': `import './c.js'; f('b')`,
      '/js/c.js': `import './b.js'; f('c')`,
      '/ui.js': `f('ui')`,
      '/js/4.ab.js': `f('chunk')`,
      '/row.html': '<p class=row>',
      '/api': { headers: { 'content-type': 'application/octet-stream' }, body: '{"kind":"data"}' },
    },
    { paths: ['/', '/two'] },
  );
  expect(Object.keys(outcomes).filter((selector) => outcomes[selector] !== 'script')).toEqual(['.never']);
  expect(requests.filter(({ url }) => url === '/js/c.js')).toHaveLength(1);
  expect(report.complete).toBe(true);
});

test.each([
  [404, true, 'warnings'],
  [500, false, 'gaps'],
])('a lazy script that answers %i is named', async (status, complete, list) => {
  const { report, origin } = await judge({
    '/': linked(later(`import('/later.js')`)),
    '/s.css': '',
    '/later.js': { status },
  });
  expect(report.complete).toBe(complete);
  expect(report.pages[0][list]).toMatchObject([{ message: expect.stringContaining(`${origin}/later.js`) }]);
});

test('a class may be joined from short pieces, or made of what the page says', async () => {
  const script = later(`
    for (const side of ['left']) for (const part of ['Pane']) list.className = side + part;
    list.classList.add('is' + capitalized(event.key), event.key + 'On');
    list.classList.add(event.target.textContent.toLowerCase(), event.target.getAttribute('rel'))`);
  await expectOutcomes(`<a rel=dark>On hold</a>${script}`, {
    '.leftPane': 'script',
    '.isShut': 'script',
    '.menuOn': 'script',
    '.on-hold': 'script',
    '.dark': 'script',
    '.leftDoor': 'unused',
  });
  await expectOutcomes(`<a rel=dark>On hold</a>${later(`show('is' + event.key, event.target.textContent)`)}`, {
    '.isShut': 'unused',
    '.on-hold': 'unused',
    '.dark': 'unused',
  });
});

test('names are found in encoded strings', async () => {
  const script = later(`write(unescape('%3Cp%20class%3D%22coded%22%3E')); eval(atob('${btoa('add("packed")')}'))`);
  await expectOutcomes(`<a href="javascript:add(%27linked%27)"></a>${script}`, {
    '.coded': 'script',
    '.packed': 'script',
    '.linked': 'script',
    '.ghost': 'unused',
  });
});

test('files are read whose address is put together, or stands in a table or an attribute', async () => {
  const script = later(`
    const [folder, routes] = [event.key, { home: 'views/start.html' }];
    const base = '/js/';
    import(\`/parts/\${event.target.dataset.part}.js\`);
    import(base + (folder ? 'one' : 'two') + '.js');
    fetch(routes[folder])`);
  const { outcomes, requests } = await judge({
    '/': linked(`<p data-part=chart hx-get=/more.html data-url=/delete></p><a href=/other.html></a>${script}`),
    '/s.css': '.c1 {} .c2 {} .c3 {} .c4 {} .c5 {}',
    '/parts/chart.js': `f('c1')`,
    '/js/two.js': `f('c2')`,
    '/views/start.html': '<p class=c3>',
    '/more.html': '<p class=c4>',
    '/other.html': '<p class=c5>',
  });
  expect(outcomes).toEqual({ '.c1': 'script', '.c2': 'script', '.c3': 'script', '.c4': 'script', '.c5': 'unused' });
  expect(requests.map(({ url }) => url)).not.toContain('/delete');
});

test('a list of classes names no tag, and no class made of its parts', async () => {
  const script = later(`list.classList.add('table'); list.className = 'card wide'; show('<p class="note big">');
    addEventListener('select', show); list.style.display = 'table'`);
  await expectOutcomes(`<p></p>${script}`, {
    '.table': 'script',
    '.card.wide': 'script',
    table: 'unused',
    select: 'unused',
    '.card-wide': 'unused',
    '.note-big': 'unused',
  });
});

test('scripts are read that a fragment, a written tag or an AMD call would load', async () => {
  const { outcomes } = await judge({
    '/': linked(later(`fetch('/part.html'); require(['widget'], show); document.write('<script src="/old.js">')`)),
    '/s.css': '.c1 {} .c2 {} .c3 {} .c4 {}',
    '/part.html': '<script src=/inner.js></script>',
    '/inner.js': `f('c1')`,
    '/widget.js': `f('c2')`,
    '/old.js': `f('c3')`,
  });
  expect(outcomes).toEqual({ '.c1': 'script', '.c2': 'script', '.c3': 'script', '.c4': 'unused' });
});

test("an attribute's value can become an id only where a script sets ids", async () => {
  const button = '<button data-view=gallery></button>';
  await expectOutcomes(button + later('document.body.id = event.target.dataset.view'), {
    '#gallery': 'script',
    '#list': 'unused',
  });
  await expectOutcomes(button + later('console.log(event)'), { '#gallery': 'unused' });
});

test('Markdown, a fragment with a selector and a list of chunks are followed', async () => {
  const script = later(
    `fetch('/notes.md'); $('p').load('/part.html #inner'); register(JSON.parse('["a1","/lazy.js"]'))`,
  );
  const files = { '/notes.md': '<p class=c1>', '/part.html': '<p class=c2>', '/lazy.js': `f('c3')` };
  await expectOutcomes(script, { '.c1': 'script', '.c2': 'script', '.c3': 'script', '.c4': 'unused' }, files);
});

test('a component that has no instance yet may use a stylesheet of the page', async () => {
  const script = later(
    `event.target.attachShadow({ mode: 'open' }).innerHTML = '<link rel=stylesheet href=/s.css><p part=label><slot>'`,
  );
  await expectOutcomes(`<b class=wide></b>${script}`, {
    ':host': 'script',
    ':host(.wide) > p': 'script',
    '::slotted(b)': 'script',
    'b::part(label)': 'script',
    ':host(.ghost)': 'unused',
    ':host .ghost': 'unused',
    'b::part(missing)': 'unused',
  });
  await expectOutcomes(later('event.target.remove()'), { ':host': 'unused' });
});

test('siblings keep their order unless a script moves elements', async () => {
  const body = '<h1></h1><p></p><h2></h2>';
  await expectOutcomes(body + later('event.target.remove()'), {
    'h1 + h2': 'script',
    'h2 + h1': 'unused',
    'h2 ~ h1': 'unused',
  });
  await expectOutcomes(body + later('event.target.before(event.relatedTarget)'), { 'h2 + h1': 'script' });
});

test('a visitor may paste any content into an editable element, and the browser fills some elements', async () => {
  await expectOutcomes('<div class=editor contenteditable></div>', {
    '.editor h3': 'script',
    '.editor td[colspan]': 'script',
    '.editor .ghost': 'unused',
  });
  const select =
    '<select><button><selectedcontent></selectedcontent></button><option>a<option><i class=flag></i></select>';
  await expectOutcomes(select, { 'selectedcontent .flag': 'script' });
});

test('the classes of a stylesheet that a script built may be computed', async () => {
  const script = `<script>const sheet = new CSSStyleSheet(); document.adoptedStyleSheets = [sheet];
    sheet.insertRule(['.', (2 ** 31).toString(36), '{}'].reduce((a, b) => a + b))</script>`;
  const { outcomes } = await judge({ '/': html(`<style>\r\n.written {}</style>${script}`) });
  expect(outcomes).toEqual({ '.zik0zk': 'script', '.written': 'unused' });
});

test("another site's script that is plainly loaded later is read, and so is lazy content", async () => {
  const cdn = await serve({ '/box.js': `f('c1')`, '/held.js': `f('c2')`, '/named.js': `f('c5')` });
  const body = `<script type=text/plain src=${cdn.origin}/held.js></script><x-frame src=/more loading=lazy></x-frame>
    <b on:click="/part.js#run"></b>${later(`tag.src = '${cdn.origin}/box.js'; f('${cdn.origin}/named.js')`)}`;
  const expected = { '.c1': 'script', '.c2': 'script', '.c3': 'script', '.c4': 'script', '.c5': 'unused' };
  await expectOutcomes(body, expected, { '/more': '<p class=c3>', '/part.js': `f('c4')` });
});

test.for([{}, { 'cache-control': 'max-age=60', vary: 'referer' }, { 'cache-control': 'max-age=60, no-cache' }])(
  'a script that may differ from page to page is read for each: %o',
  async (headers) => {
    const page = linked('<script src=/own.js></script>');
    const own = (request) => ({
      headers,
      body: `onclick = () => (document.body.className = 'on-${request.headers.referer.at(-1)}')`,
    });
    const routes = { '/x': page, '/y': page, '/own.js': own, '/s.css': rulesFor(['.on-x', '.on-y', '.on-z']) };
    // Side by side, each page has a tab and a browser cache of its own.
    const { outcomes } = await judge(routes, { paths: ['/x', '/y'] });
    expect(outcomes).toEqual({ '.on-x': 'script', '.on-y': 'script', '.on-z': 'unused' });
  },
);

test.for([
  { when: 'soon', answer: { body: `onkeyup = () => f('arrived')`, delayMs: 200 }, arrived: 'script', gaps: [] },
  { when: 'never', answer: undefined, arrived: 'unused', gaps: ['resource-failed'] },
])(
  'a script that starts while the page is judged is read, or else named: it comes $when',
  async ({ answer, arrived, gaps }) => {
    let events, lazy;
    const script = `<script>onclick = () => import('/lazy.js');
    new EventSource('/events').onmessage = ({ data }) => import(data)</script>`;
    const routes = {
      '/events': (_, response) =>
        (events = response).writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders(),
      // Only the audit asks for this one, and gets it once the page has asked for the next.
      '/lazy.js': (_, response) => {
        lazy = response;
        events.write('data: /next.js\n\n');
      },
      '/next.js': () => {
        setTimeout(() => lazy.end(), 100);
        return answer;
      },
    };
    const { report } = await expectOutcomes(script, { '.arrived': arrived, '.ghost': 'unused' }, routes);
    expect([...new Set(report.pages[0].gaps.map(({ code }) => code))]).toEqual(gaps);
  },
);
