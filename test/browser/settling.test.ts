import { describe, expect, test } from 'vitest';
import { bundleApp } from '../support/apps.ts';
import { add, auditSite, codesOf, lacksFirefox, lacksWebKit } from '../support/browsers.ts';
import { html } from '../support/site.ts';

const WORK = 'const work = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); };';
const script = (code: string) => html(`<script>${WORK} const show = () => ${add('k')}; ${code}</script>`);

/** 1.5 s of work that shows nothing until its end. `next` puts `slice` off, in the way that is tried. */
const sliced = (next: string, sliceMs = 5) => `let left = ${1500 / sliceMs}; const channel = new MessageChannel();
  const slice = () => { work(${sliceMs}); if (left-- > 0) { ${next} } else show() };
  channel.port1.onmessage = onmessage = slice;`;
const BY_CHANNEL = sliced('channel.port2.postMessage(0)');

async function app(name: string) {
  const files = Object.entries(await bundleApp(name));
  return {
    [`/${name}`]: html(`<div id=root></div><script type=module src=/${name}.js></script>`),
    ...Object.fromEntries(files.map(([file, text]) => [`/${file}`, text])),
  };
}

describe.for(['chrome', 'firefox', 'webkit'] as const)('in %s', (browser) => {
  const it = test.skipIf({ chrome: false, firefox: lacksFirefox, webkit: lacksWebKit }[browser]);

  async function expectOneEach(pages: Record<string, string>, files = {}, request = {}) {
    const { report } = await auditSite(
      { ...pages, ...files },
      { selectors: ['.k'], browsers: [browser], ...request },
      Object.keys(pages),
    );
    const found = report.pages.map(({ url, counts, warnings }) => [
      new URL(url).pathname,
      counts['.k'],
      ...codesOf(warnings).filter((code) => code !== 'browser-limited'),
    ]);
    expect(found).toEqual(Object.keys(pages).map((page) => [page, 1]));
  }

  it('counts the lazy route of a React app and of a Vue app', async () => {
    const routes = { ...(await app('react')), ...(await app('vue')) };
    const { report } = await auditSite(routes, { selectors: ['.card', '.spinner'], browsers: [browser] }, [
      '/react',
      '/vue',
    ]);
    expect(report.pages.map(({ counts }) => counts)).toEqual(Array(2).fill({ '.card': 300, '.spinner': 0 }));
  });

  it('waits for work in slices, however they are scheduled', async () => {
    const page = (code: string) => script(`${code} onload = slice`);
    await expectOneEach({
      '/channel': page(BY_CHANNEL),
      '/message': page(sliced('postMessage(0)')),
      '/timer': page(sliced('setTimeout(slice)', 10)),
      '/awaited-timer': page(sliced('new Promise((resolve) => setTimeout(resolve, 16)).then(slice)', 20)),
      '/frame': page(sliced('requestAnimationFrame(slice)', 20)),
      '/light-timer': script(`let left = 400; onload = function slice() { left-- ? setTimeout(slice) : show() }`),
      // WebKit has no scheduler, and WebDriver cannot see an interval that was set before our hooks came.
      ...(browser !== 'webkit' && {
        '/interval': script(
          `${sliced('', 20)} onload = () => { const id = setInterval(() => { slice(); if (left < 0) clearInterval(id) }, 30) }`,
        ),
        '/task': page(sliced('scheduler.postTask(slice)')),
        '/background': page(sliced("scheduler.postTask(slice, { priority: 'background' })")),
        '/yield': page(sliced('scheduler.yield().then(slice)')),
      }),
    });
  });

  it("waits for such work in the page's frames, after scrolling and after a step", async () => {
    const whenSeen = `new IntersectionObserver(([seen], self) => { if (seen.isIntersecting) { self.disconnect(); slice() } }).observe(end)`;
    const onClick = `${WORK} const show = () => ${add('k')}; ${BY_CHANNEL} window.kept = channel; slice()`;
    await expectOneEach(
      {
        '/frame': html('<iframe src=/inner></iframe>'),
        '/step': html(`<button onclick="${onClick}">Go</button>`),
        // WebDriver cannot see an observer that was made while the page was parsed.
        '/scroll': `${script(`${BY_CHANNEL} onscroll = () => {}; onload = () => ${whenSeen}`)}<div style="height:3000px"></div><hr id=end>`,
      },
      { '/inner': script(`${BY_CHANNEL} onload = slice`) },
      { steps: [{ click: 'button', on: '/step' }] },
    );
  });

  it('waits for work off the thread', async () => {
    // Through WebDriver, our hooks come only once the page has loaded.
    const afterClick = (code: string) => `${script(`onclick = async () => { ${code} }`)}<button>Go</button>`;
    const forAWhile = (code: string) =>
      afterClick(`for (const end = Date.now() + 700; Date.now() < end; ) await ${code}; show()`);
    await expectOneEach(
      {
        '/crypto': forAWhile(`crypto.subtle.digest('SHA-512', new Uint8Array(2 ** 24))`),
        '/blob': forAWhile('new Blob([new Uint8Array(2 ** 24)]).arrayBuffer()'),
        '/database': forAWhile(`new Promise((resolve) => (indexedDB.open('d' + Date.now()).onsuccess = resolve))`),
        '/bitmap': forAWhile('createImageBitmap(new ImageData(1000, 1000), { resizeWidth: 2000 })'),
        '/lock': forAWhile(`navigator.locks.request('name', () => {})`),
        '/permission': forAWhile(`navigator.permissions.query({ name: 'geolocation' })`),
        '/worker': afterClick(`new Worker('/reports.js').onmessage = ({ data }) => data === 5 && show()`),
        '/stream': afterClick(
          `const reader = (await fetch('/parts')).body.getReader(); while (!(await reader.read()).done); show()`,
        ),
      },
      {
        '/reports.js': `${WORK} for (let part = 1; part <= 5; part++) { work(300); postMessage(part) }`,
        '/parts': (_, response) => {
          response.writeHead(200, { 'cache-control': 'no-store', 'content-type': 'application/json' }).write('[');
          setTimeout(() => response.end(']'), browser === 'webkit' ? 600 : 2500);
        },
      },
      { steps: [{ click: 'button' }] },
    );
  });

  it('waits for a service worker to take over and to answer, but not for one that never installs', async () => {
    const afterClick = (code: string) =>
      `${script(`const workers = navigator.serviceWorker; onclick = async () => { ${code}; show() }`)}<button>Go</button>`;
    const takenOver = `workers.register('/slow.js'); await new Promise((resolve) => (workers.oncontrollerchange = resolve))`;
    await expectOneEach(
      {
        '/control': afterClick(takenOver),
        '/answer': afterClick(
          `${takenOver}; workers.controller.postMessage(0); await new Promise((resolve) => (workers.onmessage = resolve))`,
        ),
        '/stuck': afterClick(`workers.register('/stuck.js')`),
        '/held-lock': afterClick(
          `for (const _ of [1, 2]) navigator.locks.request('name', () => new Promise(() => {}))`,
        ),
      },
      {
        '/slow.js': `const pause = () => new Promise((resolve) => setTimeout(resolve, 400));
          oninstall = (event) => event.waitUntil(pause());
          onactivate = (event) => event.waitUntil(pause().then(() => clients.claim()));
          onmessage = (event) => event.waitUntil(pause().then(pause).then(() => event.source.postMessage(1)));`,
        '/stuck.js': 'oninstall = (event) => event.waitUntil(new Promise(() => {}))',
      },
      { steps: [{ click: 'button' }] },
    );
  });

  test.skipIf(browser === 'webkit' || (browser === 'firefox' && lacksFirefox))(
    'waits for a large module to be compiled',
    async () => {
      const large = Array.from(
        { length: 60_000 },
        (_, n) => `export const f${n} = (function (e) { return [e, ${n}] });`,
      );
      await expectOneEach(
        { '/': script(`onload = () => import('/large.js').then(show)`) },
        { '/large.js': large.join('') },
      );
    },
  );

  it('counts a page that is busy for ever, and is not held up by one that only ticks', async () => {
    const routes = {
      '/busy': script(`${BY_CHANNEL} left = Infinity; show(); onload = slice`),
      '/ticks': script(`show(); setInterval(() => {}, 20); (function draw() { requestAnimationFrame(draw) })()`),
    };
    const request = { selectors: ['.k'], browsers: [browser], timeoutSeconds: 16, concurrency: 1 };
    const { report } = await auditSite(routes, request, Object.keys(routes));
    const found = report.pages.map(({ counts, warnings }) => [
      counts['.k'],
      codesOf(warnings).includes('never-settled'),
    ]);
    expect([report.complete, ...found]).toEqual([true, [1, true], [1, false]]);
  });
});

test('Chrome waits for a worker that computes for long without a word', async () => {
  const routes = {
    '/': script(`new Worker('/long.js').onmessage = ({ data }) => data && show()`),
    '/long.js': `${WORK} postMessage(false); work(3500); postMessage(true)`,
  };
  const { page } = await auditSite(routes, { selectors: ['.k'] });
  expect([page.counts, page.warnings]).toEqual([{ '.k': 1 }, []]);
});

test('a swap is compared on the rendered page, not on its spinner', async () => {
  const routes = {
    '/': `${script(`${BY_CHANNEL} onload = slice`)}<link rel=stylesheet href=/s.css>`,
    '/s.css': '.k { color: red }',
  };
  const { report } = await auditSite(routes, { swaps: [{ stylesheet: 's.css', text: '.k { color: blue }' }] });
  expect(report.change).toMatchObject({ elementCount: 1 });
});
