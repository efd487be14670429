import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'puppeteer-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expandState } from '../../lib/record/expand-state.ts';
import { readRecording, readState } from '../../lib/record/read-recording.ts';
import { FLUSH_RECORDER, recorderScript } from '../../lib/record/recorder-script.ts';
import { recordingWriter } from '../../lib/record/write-recording.ts';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, type Route, serve } from '../support/site.ts';

let browser: Browser;
beforeAll(async () => void (browser = await launchPuppeteer()));
afterAll(() => browser.close());

/** Opens `/`, acts, and gives what was stored, and all that the page said or threw. */
async function record(routes: Record<string, Route>, act?: (page: Page, origin: string) => Promise<unknown>) {
  const [{ origin }, folder, page] = [await serve(routes), scratchFolder(), await browser.newPage()];
  const writer = recordingWriter(folder);
  const noise: unknown[] = [];
  let messageCount = 0;
  page.on('pageerror', (error) => noise.push(error));
  page.on('console', (message) => message.text().includes('404') || noise.push(message.text()));
  const session = await page.createCDPSession();
  await session.send('Runtime.enable');
  await session.send('Runtime.addBinding', { name: 'sink' });
  session.on('Runtime.bindingCalled', ({ payload }) => {
    messageCount++;
    writer.add(payload).catch((error) => noise.push(error));
  });
  await page.evaluateOnNewDocument(recorderScript({ send: '((send) => (text) => send(text))(window.sink)' }));
  await page.goto(origin);
  await act?.(page, origin);
  for (const frame of page.frames()) await frame.evaluate(FLUSH_RECORDER);
  await session.send('Runtime.evaluate', { expression: '0' });
  await page.close();
  await writer.idle();
  const { pages, lost } = await readRecording([folder]);
  const files = [...pages.values()].flat().map(({ file }) => file);
  const states = (await Promise.all(files.map(readState))).map(expandState);
  expect(noise).toEqual([]);
  const text = files.map((file) => readFileSync(file, 'utf8')).join('');
  return {
    states,
    lost,
    text,
    origin,
    messageCount,
    paths: [...pages.keys()].map((url) => url.slice(origin.length)).sort(),
  };
}

const attribute = (node: any, name: string) => node.attributes?.find(([each]: string[]) => each === name)?.[1];
const withClass = (state: any, name: string) =>
  state.nodes.filter((node: any) => attribute(node, 'class')?.split(' ').includes(name));
const highest = (states: any[], name: string) => Math.max(...states.map((state) => withClass(state, name).length));
const byId = (state: any, id: string) => state.nodes.find((node: any) => attribute(node, 'id') === id);
const TICK =
  'const tick = () => new Promise((done) => { const { port1, port2 } = new MessageChannel(); port1.onmessage = done; port2.postMessage(0) });';
const run = (script: string) => (page: Page) => page.evaluate(`(async () => { ${TICK} ${script} })()`);

test('a moment is kept: a class for one task, a peak, a node changed while detached, a spinner before leaving', async () => {
  const { states, paths } = await record(
    {
      '/': html(
        '<p id=early class=skeleton></p><script>early.className = ""</script><ul id=list></ul><div id=box><i></i></div>',
      ),
      '/next': html('<p>next'),
    },
    async (page) => {
      await run(`box.className = 'flash'; await tick(); box.className = '';
        for (let n = 0; n < 300; n++) { list.insertAdjacentHTML('beforeend', '<li class=row id=row-' + (n + 1000) + '>'); await tick() }
        list.replaceChildren(); const kept = box; kept.remove(); await tick();
        kept.firstChild.className = 'offstage'; await tick(); document.body.append(kept); await tick();
        history.pushState(0, '', '/pushed'); list.className = 'a'; await tick();
        location.hash = '#/route'; list.className = 'b'; await tick();`)(page);
      await Promise.all([page.waitForNavigation(), run(`list.className = 'spinner'; location.href = '/next'`)(page)]);
    },
  );
  const names = ['skeleton', 'flash', 'row', 'offstage', 'spinner'];
  expect(names.map((name) => highest(states, name))).toEqual([1, 1, 300, 1, 1]);
  expect(paths).toEqual(['/', '/next', '/pushed', '/pushed#/route']);
  expect(states.length).toBeLessThan(18);
});

test('clocks, counters, random ids, animated styles and typing make no states without end', async () => {
  const { states, messageCount } = await record(
    { '/': html('<time id=clock>0</time><p id=bar></p><div id=slot></div><input id=field>') },
    async (page) => {
      await run(`for (let n = 0; n < 150; n++) {
      clock.textContent = n; clock.dateTime = new Date(n * 1e3).toISOString(); clock.dataset.count = n; clock.className = 'at-' + n;
      bar.style.cssText = 'width:' + n / 7 + '%;color:rgb(' + n % 255 + ',0,0)';
      slot.innerHTML = '<b id="tip-' + crypto.randomUUID() + '" data-at=' + Date.now() + ' aria-controls=x' + n + '>';
      history.replaceState(0, '', '?t=' + (1700000000000 + n));
      await tick();
    }`)(page);
      await page.type('#field', 'some words');
    },
  );
  expect(states.length).toBeLessThan(20);
  expect(messageCount).toBeLessThan(30);
});

test('ten visits to a page with random tokens and ids store its two states', async () => {
  const page = () =>
    html(
      `<meta name=csrf-token content=${crypto.randomUUID()}><a id=a-${crypto.randomUUID()} href="/x?n=${Math.random()}">${Math.random()}</a>`,
    );
  const { states } = await record({ '/': page }, async (tab) => {
    for (let visit = 0; visit < 10; visit++) {
      await tab.reload();
      await run(`document.body.className = 'open'`)(tab);
    }
  });
  expect(states.map((state) => withClass(state, 'open').length).sort((a, b) => a - b)).toEqual([0, 1]);
});

test('what no markup says survives', async () => {
  const { states, origin } = await record(
    {
      '/': `<title>quirks</title><style id=sheet>.written { top: 0 }</style><body><x-a id=host></x-a><x-b id=later></x-b>
        <div><template shadowrootmode=open><i class=declared></i></template></div><p id=para></p>
        <input id=box type=checkbox><input id=one type=radio name=r checked><input id=two type=radio name=r>
        <input id=needed required><input id=text><select id=menu><option id=first>a<option id=second>b</select>
        <dialog id=modal></dialog><div id=pop popover></div><svg><use id=use xlink:href=#a viewBox="0 0 1 1"/></svg>
        <iframe src=/frame></iframe><iframe id=blank></iframe><iframe srcdoc="<p class=in-srcdoc>"></iframe><script src=/a.js?v=1></script>`,
      '/frame': html('<p class=in-frame>'),
      '/a.js': '',
    },
    run(`const root = host.attachShadow({ mode: 'closed' }); await tick(); root.innerHTML = '<b class=shadowed></b>'; await tick();
      const adopted = new CSSStyleSheet(); adopted.replaceSync('.adopted { top: 0 }'); root.adoptedStyleSheets.push(adopted); await tick();
      blank.contentDocument.body.innerHTML = '<p class=in-blank>';
      para.append(document.createElement('div')); modal.showModal(); await tick();
      sheet.sheet.insertRule('.inserted { top: 0 }'); await tick();
      box.indeterminate = true; two.checked = true; text.value = 'a'; menu.selectedIndex = 1; await tick();
      pop.showPopover(); await tick(); customElements.define('x-b', class extends HTMLElement {});`),
  );
  const state: any = states.find((each) => byId(each, 'later')?.states);
  const ids = ['host', 'later', 'box', 'one', 'two', 'needed', 'text', 'first', 'second', 'pop'];
  expect(ids.map((id) => byId(state, id).states?.join() ?? '')).toEqual([
    '',
    'defined',
    'indeterminate',
    '',
    'checked',
    'invalid',
    'filled',
    '',
    'selected',
    'popover-open',
  ]);
  expect(byId(state, 'modal').states).toContain('modal');
  expect(state.nodes[withClass(state, 'shadowed')[0].parent]).toMatchObject({ shadow: 'closed', adopted: [0] });
  expect(state).toMatchObject({ isQuirks: true, sheets: ['.adopted { top: 0px; }'], scripts: [`${origin}/a.js`] });
  expect(state).toMatchObject({ viewport: { width: 800, height: 600 }, colorScheme: 'light' });
  expect(state.hasInlineScripts).toBeUndefined();
  expect(byId(state, 'sheet')).toMatchObject({ css: '.written { top: 0 }', addedCss: '.inserted { top: 0px; }' });
  expect(state.nodes.filter((node: any) => state.nodes[node.parent] === byId(state, 'para'))).toMatchObject([
    { tag: 'div' },
  ]);
  expect(byId(state, 'use').attributes.slice(1)).toEqual([
    ['xlink:href', '#a', 'http://www.w3.org/1999/xlink'],
    ['viewBox', '0 0 1 1'],
  ]);
  expect(withClass(state, 'declared')).toHaveLength(1);
  const frames = ['in-frame', 'in-blank', 'in-srcdoc'].map((name) =>
    states.find((each) => withClass(each, name).length),
  );
  expect(frames.map((each) => [each?.url, each?.isFrame])).toEqual([
    [`${origin}/frame`, true],
    [`${origin}/`, true],
    [`${origin}/`, true],
  ]);
});

test('elements with equal markup differ in their states, and in the focus', async () => {
  const twice = '<a href="/">a</a><input type=checkbox><p popover></p><svg><a href="/"></a></svg>'.repeat(2);
  const { states } = await record(
    { '/': html(twice) },
    run(`const last = (selector) => [...document.querySelectorAll(selector)].pop();
      last('input').checked = true; last('p').showPopover(); last('body > a').focus();`),
  );
  const state: any = states.find(({ nodes }) => nodes.some((node: any) => node.states?.includes('checked')));
  const shown = (tag: string) =>
    state.nodes.filter((node) => node.tag === tag).map((node) => node.states?.join() ?? node.namespace?.slice(-3));
  expect(['a', 'input', 'p'].map(shown)).toEqual([
    [undefined, 'svg', 'focus', 'svg'],
    [undefined, 'checked'],
    [undefined, 'popover-open'],
  ]);
});

test('nothing typed and no token is kept, wherever the page repeats it', async () => {
  const { text, states, paths } = await record(
    {
      '/': html(`<meta name=csrf-token content=Sesame1meta><script nonce=Sesame1nonce>document.cookie = 'sid=Sesame1cookie'</script>
        <p data-api-key=Sesame1data data-props='{"a":"Sesame1json"}' onclick="go('Sesame1handler')">Kept words, Sesame1meta, Sesame1cookie</p>
        <a href="/a?token=Sesame1href">a</a><a href="/reset/MQ/Sesame1path-9f2c41d7/">b</a><a href="javascript:go('Sesame1js')">c</a>
        <i style="background: url(/i?signature=Sesame1url)"></i><div id=editor contenteditable></div><textarea id=area>Sesame1draft</textarea>
        <form action=/next><input type=hidden name=state value=Sesame1hidden><p id=echo></p>
        <input id=q name=q oninput="this.setAttribute('value', echo.dataset.last = this.value)">
        <input id=word type=password oninput="echo.textContent = this.value; echo.className = 'length' + this.value.length"><button id=go>go</button></form>`),
      '/next': html('<p>Wrong: Sesame1word, for Sesame1name'),
    },
    async (page) => {
      for (const [id, typed] of Object.entries({
        editor: 'Sesame1note',
        area: 'Sesame1more',
        q: 'Sesame1name',
        word: 'Sesame1word',
      }))
        await page.type(`#${id}`, typed);
      await Promise.all([page.waitForNavigation(), page.click('#go')]);
    },
  );
  expect(text.match(/.{0,30}Sesam.{0,12}/g)).toBeNull();
  expect(text).toContain('Kept words');
  expect(paths).toEqual(['/', '/next?state=***&q=***']);
  expect(states.find(({ url }) => url.endsWith('/'))?.hasInlineScripts).toBe(true);
});

test('a page that replaces built-ins, stops timers and demands Trusted Types is recorded, and sees nothing of it', async () => {
  const body = html(`<form id=form><input name=firstChild><input name=attributes><input name=localName></form><script>
    function Map() {} window.Set = window.WeakMap = window.MutationObserver = null; JSON.stringify = Array.from = () => { throw 1 };
    Array.prototype.toJSON = () => 'no'; window.setTimeout = window.queueMicrotask = () => {}; Element.prototype.getAttribute = null;
    form.className = 'late'</script>`);
  const headers = { 'content-security-policy': "require-trusted-types-for 'script'" };
  const { states, lost } = await record({ '/': { body, headers }, '/plain': html('<p>a') }, async (page, origin) => {
    const look =
      'Object.getOwnPropertyNames(window).filter((name) => name !== "sink").sort() + document.documentElement.outerHTML';
    const bare = await browser.newPage();
    await Promise.all([page, bare].map((each) => each.goto(`${origin}/plain`)));
    expect(await page.evaluate(look)).toBe(await bare.evaluate(look));
    await bare.close();
  });
  expect([highest(states, 'late'), lost]).toEqual([1, []]);
});

test('a state past a limit is known as lost', async () => {
  const { lost, origin } = await record(
    { '/': html('<p>a') },
    run(
      `let at = document.body; at.hidden = true; for (let n = 0; n < 1100; n++) at = at.appendChild(document.createElement('b'))`,
    ),
  );
  expect(lost).toMatchObject([{ kind: 'dropped', url: `${origin}/`, message: expect.stringContaining('1000 deep') }]);
});

test('after random edits of a long list, the state is the document', async () => {
  let expected: unknown;
  const { states } = await record(
    { '/': html(`<ul id=list>${'<li>a</li> <!-- c -->'.repeat(100)}</ul>`) },
    async (page) => {
      expected = await run(`let seed = 7;
      const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
      const any = () => list.childNodes[below(list.childNodes.length)];
      const edits = [
        () => any().remove(), () => list.insertBefore(any(), any()), (n) => any().after('t' + n), (n) => (any().textContent = below(3) ? n : ''),
        (n) => list.prepend(Object.assign(document.createElement('li'), { textContent: n })), (n) => list.append(n), () => list.normalize(),
        () => { const [a, b] = [any(), any()]; if (a !== b && a.append) a.append(b) },
      ];
      for (let n = 0; n < 400; n++) { edits[below(edits.length)](n); if (below(3) === 0) await tick() }
      await tick(); list.append(Object.assign(document.createElement('li'), { className: 'end' }));
      const all = (node) => !node.firstElementChild ? [node.textContent].filter(Boolean) : [...node.childNodes].flatMap((each) => (each.tagName ? [each.localName, ...all(each)] : each.nodeType === 3 && each.data ? [each.data] : []));
      return all(list);`)(page);
    },
  );
  const state: any = states.find((each) => withClass(each, 'end').length);
  const nodes = state.nodes.slice(state.nodes.indexOf(byId(state, 'list')) + 1);
  expect(nodes.map((node: any) => node.tag ?? node.text)).toEqual(expected);
});
