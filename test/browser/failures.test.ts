import net from 'node:net';
import { describe, expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { explainLaunchFailure } from '../../lib/browser/engines/launch-errors.ts';
import { auditSite, codesOf, lacksFirefox } from '../support/browsers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const GOOD = html('<p class=k>');

async function closedOrigin() {
  const server = net.createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as net.AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return `http://127.0.0.1:${port}`;
}

describe.for(['chrome', 'firefox'] as const)('in %s', (browser) => {
  test.skipIf(browser === 'firefox' && lacksFirefox)('each failure has its code, and costs only its page', async () => {
    const { origin } = await serve({
      '/good': GOOD,
      '/500': { status: 500 },
      '/503': { status: 503, body: GOOD },
      '/401': { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } },
      '/circle': { status: 302, headers: { location: '/circle' } },
      '/to-404': html("<script>onload = () => (location = '/404')</script>"),
      '/reset': (request) => void request.socket.destroy(),
    });
    const expected = {
      [`${origin}/404`]: 'http-error',
      [`${origin}/500`]: 'http-error',
      [`${origin}/401`]: 'http-error',
      [`${origin}/to-404`]: 'http-error',
      [`${origin}/503`]: 'server-busy',
      [`${origin}/circle`]: 'too-many-redirects',
      [`${origin}/reset`]: 'connection-lost',
      [`${origin.replace('http', 'https')}/good`]: 'tls-failed',
      [`${await closedOrigin()}/`]: 'connection-refused',
      [`${origin}/good`]: undefined,
    };
    const report = await orchestrate({
      urls: Object.keys(expected),
      selectors: ['.k'],
      retries: 0,
      browsers: [browser],
    });
    expect(Object.fromEntries(report.pages.map(({ url, error }) => [url, error?.code]))).toEqual(expected);
    expect([report.complete, report.selectors[0].count, codesOf(report.gaps)]).toEqual([false, 1, ['pages-failed']]);
  });
});

test('a name that does not resolve is a DNS failure', async () => {
  // A label this long is refused by the resolver itself, so no query leaves the machine.
  const { pages } = await orchestrate({ urls: [`http://${'x'.repeat(64)}.invalid/`], selectors: ['p'] });
  expect(pages[0].error?.code).toBe('dns-failed');
});

test('pages that never answer, never end, spin or reload for ever cost only themselves', async () => {
  const routes = {
    '/silent': () => {},
    '/endless': (_, response) => void response.writeHead(200, { 'content-type': 'text/html' }).write(GOOD),
    '/spin': html('<script>for (;;);</script>'),
    '/good': GOOD,
  };
  const { report, counts } = await auditSite(
    routes,
    { selectors: ['.k'], timeoutSeconds: 5, concurrency: 3 },
    Object.keys(routes),
  );
  expect(report.pages.map(({ error }) => error?.code)).toEqual(['timeout', 'timeout', 'page-unresponsive', undefined]);
  expect(counts).toEqual([1]);
  const { page } = await auditSite(
    { '/': html('<script>onload = () => location.reload()</script>') },
    { selectors: ['p'] },
  );
  expect(page.error?.code).toBe('too-many-redirects');
});

test('a page that eats memory crashes only its tab', async () => {
  const routes = {
    '/': html('<script>const all = []; for (;;) all.push(new Array(2e7).fill(0.5))</script>'),
    '/good': GOOD,
  };
  const { report } = await auditSite(routes, { selectors: ['.k'], retries: 0, concurrency: 1 }, Object.keys(routes));
  expect(report.pages.map(({ error, counts }) => error?.code ?? counts['.k'])).toEqual(['tab-crashed', 1]);
});

test('a busy server is asked again, no sooner than it says', async () => {
  const answers = [{ status: 429, headers: { 'retry-after': '2' } }, { status: 503 }, GOOD];
  const { origin, requests } = await serve({ '/': () => answers.shift(), '/404': { status: 404 } });
  const delaysMs: number[] = [];
  const report = await orchestrate(
    { urls: [`${origin}/`, `${origin}/404`], selectors: ['.k'] },
    {
      onEvent: (event) => {
        if (event.type === 'retry') delaysMs.push(event.delayMs);
      },
    },
  );
  expect(report.pages.map(({ counts }) => counts['.k'])).toEqual([1, undefined]);
  expect(delaysMs).toEqual([2000, expect.any(Number)]);
  expect(requests.filter(({ url }) => url === '/404')).toHaveLength(1);
});

test("a missing script is a warning, and the site's own failing one leaves the report incomplete", async () => {
  const routes = {
    '/missing': html(`<script src=/gone.js></script><link rel=stylesheet href=${await closedOrigin()}/cdn.css><p>`),
    '/failing': html('<script src=/broken.js></script><p>'),
    '/flaky': html('<script src=/flaky.js></script><p>'),
  };
  let tries = 0;
  const files = { '/broken.js': { status: 500 }, '/flaky.js': () => (tries++ === 0 ? { status: 503 } : '') };
  const { report } = await auditSite({ ...routes, ...files }, { selectors: ['p'] }, Object.keys(routes));
  expect(report.pages.map(({ warnings, gaps }) => [codesOf(warnings), codesOf(gaps)])).toEqual([
    [['resource-missing', 'resource-missing'], []],
    [[], ['resource-failed']],
    [[], []],
  ]);
  expect([report.complete, report.pages[1].gaps[0].message]).toEqual([false, expect.stringContaining('/broken.js')]);
});

test('a browser that cannot start says what to do, before any page loads', async () => {
  const { origin, requests } = await serve({});
  const run = (request) => orchestrate({ urls: [origin], selectors: ['p'], ...request });
  await expect(run({ chromePath: '/no/such/chrome' })).rejects.toMatchObject({
    code: 'browser-missing',
    message: expect.stringContaining('--chrome-path'),
  });
  await expect(run({ browsers: ['firefox'], firefoxPath: scratchFolder() })).rejects.toMatchObject({
    code: 'browser-missing',
  });
  await expect(run({ connect: await closedOrigin() })).rejects.toMatchObject({ code: 'browser-unusable' });
  await expect(run({ webdriver: await closedOrigin() })).rejects.toMatchObject({ code: 'browser-unusable' });
  expect(requests).toEqual([]);
});

test.for([
  [
    'chromium: error while loading shared libraries: libnss3.so: cannot open shared object file',
    'library-missing',
    'apt-get install libnss3',
  ],
  [
    '[FATAL:zygote_host_impl_linux.cc] No usable sandbox! If you are running on Ubuntu 23.10+',
    'sandbox-unavailable',
    '--no-sandbox',
  ],
])('"%s" is explained', ([printed, code, cure]) => {
  expect(explainLaunchFailure('Chrome', new Error('Target closed'), printed)).toMatchObject({
    code,
    message: expect.stringContaining(cure),
  });
});
