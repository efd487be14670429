import { describe, expect, test } from 'vitest';
import { add, auditSite, codesOf, lacksFirefox } from '../../support/browsers.ts';
import { html, serve } from '../../support/site.ts';

describe.for(['chrome', 'firefox'] as const)('in %s', (browser) => {
  const ask = (...selectors: string[]) => ({ selectors, browsers: [browser] });
  const it = test.skipIf(browser === 'firefox' && lacksFirefox);

  it('counts in open, closed, nested and declared shadow roots, but not in those of the browser', async () => {
    const { counts } = await auditSite(
      {
        '/': html(`<input><video controls></video><div id=a></div><x-b id=b></x-b>
          <span><template shadowrootmode=closed><p class=k></p></template></span>
          ${'<section>'.repeat(450)}<div id=deep></div><script>
          a.attachShadow({ mode: 'open' }).innerHTML = '<p class=k></p>';
          const closed = b.attachShadow({ mode: 'closed' });
          closed.innerHTML = '<p class=k></p><div></div>';
          closed.lastChild.attachShadow({ mode: 'closed' }).innerHTML = '<p class=k></p>';
          deep.attachShadow({ mode: 'closed' }).innerHTML = '<p class=k></p>';</script>`),
      },
      ask('.k', 'div'),
    );
    expect(counts).toEqual([5, 3]);
  });

  it("counts in the site's own frames, on any port, and in no other site's", async () => {
    const other = await serve({ '/': html('<p class=k><p class=k>') });
    const { counts } = await auditSite(
      {
        '/': html(`<iframe srcdoc="<p class=k>"></iframe><iframe sandbox src=/inner></iframe>
          <iframe src=${other.origin}></iframe><iframe src=${other.origin.replace('127.0.0.1', 'localhost')}></iframe>
          <iframe id=blank></iframe><script>blank.contentDocument.write('<p class=k>'); blank.contentDocument.close()</script>`),
        '/inner': html('<p class=k>'),
      },
      ask('.k'),
    );
    expect(counts).toEqual([5]);
  });

  it('works under strict policies, in quirks mode, and where built-ins or properties are replaced', async () => {
    const policy = (value: string) => ({ headers: { 'content-security-policy': value }, body: html('<p class=k>x') });
    const routes = {
      '/strict': policy("default-src 'none'; require-trusted-types-for 'script'"),
      '/sandbox': policy('sandbox'),
      '/quirks': '<p class=K>x',
      '/old': html(`<p class=k>x<script>Array.from = Map = Promise = JSON.stringify = setTimeout = null;
        Array.prototype.toJSON = () => 'x'; Document.prototype.querySelectorAll = () => []</script>`),
      '/named': html(`<img name=querySelectorAll><img name=documentElement><img name=title><img name=readyState>
        <form class=k>${'id style children parentNode parentElement shadowRoot attributes localName classList'.replace(/\w+/g, '<input name=$&>')}</form>`),
      '/xhtml': {
        headers: { 'content-type': 'application/xhtml+xml' },
        body: '<html xmlns="http://www.w3.org/1999/xhtml"><body><p class="k">x</p></body></html>',
      },
    };
    const { report } = await auditSite(routes, ask('.k'), Object.keys(routes));
    expect(report.pages.map(({ counts, error }) => error ?? counts['.k'])).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it('waits for requests, timers, workers and scrolling', async () => {
    const script = (code: string, before = '') => html(`${before}<script>${code}</script>`);
    const tall = '<div style="height:4000px"></div><hr id=end>';
    const fades = '<style>@keyframes fade { to { opacity: 0 } }</style><p id=fading style="animation: fade .5s">a</p>';
    const whenSeen = `new IntersectionObserver(([seen], self) => { if (seen.isIntersecting) { self.disconnect(); ${add('k')} } }).observe(end)`;
    const pages = {
      '/request': script(`fetch('/slow.txt').then((answer) => answer.text()).then(() => ${add('k')})`),
      '/timers': script(`onload = () => setTimeout(() => setTimeout(() => ${add('k')}, 600), 600)`),
      '/interval': script(
        `let n = 0; const id = setInterval(() => { if (++n === 4) { clearInterval(id); ${add('k')} } }, 100)`,
      ),
      '/frames': script(`onload = () => requestAnimationFrame(() => requestAnimationFrame(() => ${add('k')}))`),
      '/many-frames': script(`let n = 0; (function next() { ++n < 8 ? requestAnimationFrame(next) : ${add('k')} })()`),
      '/task': script(`scheduler.postTask(() => ${add('k')}, { delay: 500 })`),
      '/animation': script(`addEventListener('animationend', () => ${add('k')})`, fades),
      '/animation-handler': script(`fading.onanimationend = () => ${add('k')}`, fades),
      '/web-animation': script(`document.body.animate({ opacity: [0, 1] }, 500).onfinish = () => ${add('k')}`, '<p>'),
      '/worker-reply': script(
        `const worker = new Worker('/replies.js'); worker.onmessage = ({ data }) => data ? worker.postMessage(1) : ${add('k')}`,
      ),
      '/worker': script(`new Worker('/worker.js').onmessage = () => ${add('k')}`),
      '/scroll': script(whenSeen, tall),
      '/pane': script(whenSeen, `<main style="height:400px;overflow:auto">${tall}</main>`),
      '/debounced': script(
        `let id, done; addEventListener('scroll', () => { clearTimeout(id); id = setTimeout(() => {
          if (!done && scrollY > 1000 && scrollY < 2000) { done = true; ${add('k')} } }, 60) })`,
        tall,
      ),
      '/lazy-frame': html(`<div style="height:12000px"></div><iframe loading=lazy src=/inner></iframe>`),
    };
    const files = {
      '/slow.txt': { delayMs: 1300 },
      '/worker.js': 'postMessage(1)',
      '/replies.js': 'postMessage(true); onmessage = () => setTimeout(() => postMessage(false), 300)',
      '/inner': html('<p class=k>'),
    };
    const { report } = await auditSite({ ...pages, ...files }, ask('.k'), Object.keys(pages));
    const found = report.pages.map(({ url, counts, warnings }) => [
      new URL(url).pathname,
      counts['.k'],
      ...codesOf(warnings),
    ]);
    expect(found).toEqual(Object.keys(pages).map((path) => [path, 1]));
  });

  it('follows redirects of every kind, and counts the page that they end on once', async () => {
    const routes = {
      '/': html('<p class=k>'),
      '/http': { status: 301, headers: { location: '/' } },
      '/meta': html('<meta http-equiv=refresh content="0; url=/"><p class=k><p class=k>'),
      '/slow-meta': html(`<meta http-equiv=refresh content="5;URL='/'"><p class=k><p class=k>`),
      '/header': { headers: { refresh: '3; url=/' }, body: html('') },
      '/early': html("<script>location.replace('/')</script>"),
      '/late': html("<script>onload = () => setTimeout(() => (location = '/#top'), 300)</script>"),
    };
    const { report, origin, counts } = await auditSite(routes, ask('.k'), Object.keys(routes));
    expect(report.pages.map(({ finalUrl, error }) => error ?? finalUrl)).toEqual(Array(7).fill(`${origin}/`));
    expect(report.pages.map(({ status }) => status)).toEqual(['ok', ...Array(6).fill('skipped')]);
    expect([counts, report.complete, report.auditedPageCount]).toEqual([[1], true, 1]);
  });

  it('is not stalled by dialogs, popups or downloads, and skips what is not HTML', async () => {
    const file = { headers: { 'content-type': 'application/zip', 'content-disposition': 'attachment' }, body: 'PK' };
    const routes = {
      '/': html(`<p class=k><script>alert(1); confirm(2); prompt(3); open('/popup');
        onbeforeunload = (event) => event.preventDefault(); onload = () => (location = '/file')</script>`),
      '/file': file,
      '/pdf': { headers: { 'content-type': 'application/pdf' }, body: '%PDF-1.4' },
      '/data.json': '{}',
      '/empty': { status: 204 },
    };
    const { report } = await auditSite(
      { ...routes, '/popup': html('<script>alert(1)</script>') },
      ask('.k'),
      Object.keys(routes),
    );
    expect(report.pages.map(({ status, error }) => error ?? status)).toEqual([
      'ok',
      'skipped',
      'skipped',
      'skipped',
      'skipped',
    ]);
    expect([report.selectors[0].count, report.complete]).toEqual([1, true]);
  });

  it('lets no page see what another left', async () => {
    const page = html(`<script>(async () => {
      const found = [localStorage.a, sessionStorage.a, document.cookie, name, (await indexedDB.databases())[0],
        (await caches.keys())[0], (await navigator.serviceWorker.getRegistrations())[0]];
      if (!found.some(Boolean)) ${add('first')};
      const leave = () => { localStorage.a = sessionStorage.a = name = document.cookie = 'a=1' };
      leave(); addEventListener('pagehide', leave); indexedDB.open('a'); caches.open('a');
      if (location.search === '?2') navigator.serviceWorker.register('/worker.js');
    })()</script><img src=/slow>`);
    const routes = {
      '/': { headers: { 'set-cookie': 'b=1; HttpOnly' }, body: page },
      '/worker.js': '',
      '/slow': { delayMs: 300 },
    };
    const { counts, requests } = await auditSite(routes, { ...ask('.first'), concurrency: 1 }, [
      '/?1',
      '/?2',
      '/?3',
      '/?4',
    ]);
    expect(counts).toEqual([4]);
    expect(requests.filter(({ url, headers }) => url.startsWith('/?') && headers.cookie)).toEqual([]);
  });
});

test('a route is a page of its own, and an anchor is not', async () => {
  const routes = { '/': html(`<script>if (/^#[!/]/.test(location.hash)) ${add('k')}</script>`) };
  const { report, origin } = await auditSite(routes, { selectors: ['.k'] }, ['/', '/#top', '/#/a', '/#!b']);
  expect(report.pages.map(({ url, counts }) => [url.slice(origin.length), counts['.k']])).toEqual([
    ['/', 0],
    ['/#/a', 1],
    ['/#!b', 1],
  ]);
});

test('pages that show one address count once only if they show the same elements', async () => {
  const tidy = (body: string) => html(`${body}<script>history.replaceState(null, '', '/item')</script>`);
  const routes = { '/a': tidy('<p class=k>'), '/b': tidy('<p class=k><p class=k>'), '/c': tidy('<p class=k>') };
  const { report, counts } = await auditSite(routes, { selectors: ['.k'] }, Object.keys(routes));
  expect([counts, report.pages.map(({ status }) => status)]).toEqual([[3], ['ok', 'ok', 'skipped']]);
});

test('a page that never rests or never ends is counted, with a warning', async () => {
  const routes = {
    '/polls': html("<p class=k><script>setInterval(() => fetch('/answer.txt'), 100)</script>"),
    '/hangs': html("<p class=k><script>fetch('/never')</script>"),
    '/feed':
      html(`<p class=k><hr id=end style="margin-top:2000px"><style>* { overflow-anchor: none }</style><script>let top_ = 2000;
      new IntersectionObserver(([seen]) => { if (seen.isIntersecting) end.style.marginTop = (top_ += 2000) + 'px' }).observe(end)</script>`),
  };
  const request = { selectors: ['.k'], timeoutSeconds: 8 };
  const { report } = await auditSite(
    { ...routes, '/answer.txt': '', '/never': () => {} },
    request,
    Object.keys(routes),
  );
  expect(report.pages.map(({ counts, warnings }) => [counts['.k'], ...codesOf(warnings)])).toEqual([
    [1, 'never-settled'],
    [1, 'never-settled'],
    [1, 'endless-scroll'],
  ]);
  expect(report.complete).toBe(true);
});

test('a page with only a long timer, or an answer that it never reads, has settled', async () => {
  const { page } = await auditSite(
    {
      '/': html(`<script>setTimeout(() => ${add('k')}, 60000); fetch('/unread'); new EventSource('/stream')</script>`),
      '/unread': { headers: { 'cache-control': 'no-store' }, body: 'x' },
      '/stream': (_, response) =>
        void response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n'),
    },
    { selectors: ['.k'] },
  );
  expect([page.counts, page.warnings]).toEqual([{ '.k': 0 }, []]);
});

test('keeps where the first matches are, and how many are hidden', async () => {
  const { page } = await auditSite(
    {
      '/': html(`<nav id=top><a class="k b" href='/?"'>1</a><a class=k hidden>2</a></nav><b class=k style="opacity:0">3</b>
        <input class=k type=hidden value=token><x-card><template shadowrootmode=open><i class=k>4</i></template></x-card>
        <ul>${'<li>x'.repeat(30)}</ul>`),
    },
    { selectors: ['.k', 'li'] },
  );
  expect(page.matches[0]).toEqual({
    selector: '.k',
    hiddenCount: 3,
    places: [
      { path: 'nav#top > a.k.b:nth-of-type(1)', tag: '<a class="k b" href="/?&quot;">', hidden: false },
      { path: 'nav#top > a.k:nth-of-type(2)', tag: '<a class="k" hidden>', hidden: true },
      { path: 'body > b.k', tag: '<b class="k" style="opacity:0">', hidden: true },
      { path: 'body > input.k', tag: '<input class="k" type="hidden" value="…">', hidden: true },
      { path: 'body > x-card >>> i.k', tag: '<i class="k">', hidden: false },
    ],
  });
  expect([page.counts.li, page.matches[1].places.length]).toEqual([30, 20]);
});

test('each viewport keeps its figure, and the page counts its highest once', async () => {
  const routes = {
    '/': html(`<p class=k><script>if (innerWidth < 500) ${add('k')};
    if (matchMedia('(prefers-color-scheme: dark)').matches) ${add('dark')}</script>`),
  };
  const { report } = await auditSite(routes, {
    selectors: ['.k', '.dark'],
    viewports: ['1280x800', '375x700'],
    colorScheme: 'dark',
  });
  expect(report.selectors.map(({ count, countByView }) => [count, countByView])).toEqual([
    [2, [1, 2]],
    [1, undefined],
  ]);
});

test('web security stays on', async () => {
  const other = await serve({ '/secret.txt': 'x' });
  const routes = {
    '/': html(
      `<script>fetch('${other.origin}/secret.txt').then(() => ${add('read')}, () => ${add('refused')})</script>`,
    ),
  };
  expect((await auditSite(routes, { selectors: ['.read', '.refused'] })).counts).toEqual([0, 1]);
});

test('a page that is parsed only after the limit on settling still gets time for its requests', async () => {
  const routes = {
    '/': html(`<script src=/slow.js></script><script>fetch('/data.txt').then(() => ${add('k')})</script>`),
    '/slow.js': { delayMs: 10_300 },
    '/data.txt': { delayMs: 500 },
  };
  const { page } = await auditSite(routes, { selectors: ['.k'] });
  expect([page.counts, page.warnings]).toEqual([{ '.k': 1 }, []]);
});

test('addresses that are alike are one page only if they say the same', async () => {
  const { report } = await auditSite(
    { '/a': html('<p>one'), '/a/': html('<p>two'), '/a/index.html': html('<p>two<!-- -->') },
    { selectors: ['p'] },
    ['/a', '/a/', '/a/index.html'],
  );
  expect(report.pages.map(({ status }) => status)).toEqual(['ok', 'ok', 'skipped']);
});

test('a page that stops its own loading is complete', async () => {
  const { report } = await auditSite(
    { '/': html('<p><script>stop()</script>') },
    { selectors: ['p'], timeoutSeconds: 8 },
  );
  expect(report).toMatchObject({ complete: true, selectors: [{ count: 1 }] });
});

// Only in Chrome is the search for closed roots left out where a page seems to have none.
test('a closed shadow root that is the only one of its page is found, however it was made', async () => {
  const declared = `'<div><template shadow' + 'rootmode=closed><p class=k></p></template></div>'`;
  const attach = (init = '') => `attachShadow({ mode: 'closed', ${init} }).innerHTML = '<p class=k></p>'`;
  const scripts = [
    `a.${attach()}`,
    `a.setHTMLUnsafe(${declared})`,
    `a.attachShadow({ mode: 'open' }).setHTMLUnsafe(${declared})`,
    `a.append(Document.parseHTMLUnsafe(${declared}).body.firstChild)`,
    `document.write(${declared})`,
    `const host = document.createElement('div'); host.${attach('clonable: true')}; a.append(host.cloneNode())`,
    `const frame = a.appendChild(document.createElement('iframe')), own = frame.contentWindow.Element.prototype;
        own.attachShadow.call(a, { mode: 'closed' }).innerHTML = '<p class=k></p>'; frame.remove()`,
  ];
  const bodies = [
    '<div><template ShadowRootMode=CLOSED><p class=k></p></template></div>',
    ...scripts.map((code) => `<div id=a></div><script>${code}</script>`),
  ];
  const routes = Object.fromEntries(bodies.map((body, index) => [`/${index}`, html(body)]));
  const { report } = await auditSite(routes, { selectors: ['.k'] }, Object.keys(routes));
  expect(report.pages.map(({ counts }) => counts['.k'])).toEqual(bodies.map(() => 1));
});
