import { readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { add, auditSite, codesOf, lacksFirefox, lacksWebKit } from '../support/browsers.ts';
import { selfSignedCertificate } from '../support/certificate.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, type Route, serve } from '../support/site.ts';

const FORM = html(`<form method=post action=/session><input name=user value=someone><input name=password type=password>
  <select name=team><option>A<option value=b>The Bs</select><button>Log in</button></form>`);
const STEPS = (password: string) => [
  { type: '[name=user]', text: 'Zoë' },
  { select: 'select', value: 'The Bs' },
  { type: '[name=password]', text: password },
  { press: 'Enter' },
  { waitFor: '.welcome', optional: true },
];

function membersSite(): Record<string, Route> {
  const member = (body: string, otherwise: Route) => (request) =>
    request.headers.cookie?.includes('sid=t0ps3cret') ? html(body) : otherwise;
  const toLogin = { status: 302, headers: { location: '/login?next=1' } };
  return {
    '/login': FORM,
    '/session': (request, response) => {
      void text(request).then((body) => {
        const isRight = body === 'user=Zo%C3%AB&password=hunter22%21&team=b';
        const cookie = isRight ? { 'set-cookie': 'sid=t0ps3cret; HttpOnly' } : {};
        response.writeHead(303, { location: isRight ? '/home' : '/login', ...cookie }).end();
      });
    },
    '/home': member("<p class=welcome>Hello<script>localStorage.token = 'abc'</script>", toLogin),
    '/a': member(`<p class=k><script>if (localStorage.token === 'abc') ${add('stored')}</script>`, toLogin),
    '/b': member('<p class=k>', toLogin),
    '/admin': toLogin,
    '/in-place': FORM,
  } as Record<string, Route>;
}

async function listen(server: http.Server) {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return (server.address() as { port: number }).port;
}

describe.for(['chrome', 'firefox', 'webkit'] as const)('in %s', (browser) => {
  const isMissing = { chrome: false, firefox: lacksFirefox, webkit: lacksWebKit }[browser];
  const it = test.skipIf(isMissing);
  const browsers = [browser];

  test.skipIf(isMissing || browser === 'webkit')('sends a header from workers too, and only to the site', async () => {
    const other = await serve({ '/': { headers: { 'access-control-allow-origin': '*' } } });
    const guarded = (body: string) => (request) => (request.headers['x-key'] === 's3cret-key' ? body : { status: 403 });
    const { counts, page } = await auditSite(
      {
        '/': guarded(
          html(`<script type=module>
            const show = (className) => document.body.append(Object.assign(document.createElement('p'), { className }));
            new Worker('/worker.js').onmessage = ({ data }) => show(data);
            await CSS.paintWorklet?.addModule('/worklet.js');
            navigator.serviceWorker.register('/service-worker.js');
            await new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
            for (const url of ['/mocked', '/passed-on', '${other.origin}/', '/hop']) show(await (await fetch(url)).text());
          </script>`),
        ),
        '/worker.js': guarded(`fetch('/for-worker').then((answer) => answer.text()).then(postMessage)`),
        '/worklet.js': guarded(''),
        '/service-worker.js': guarded(`onactivate = () => clients.claim();
          onfetch = (event) => event.respondWith(event.request.url.endsWith('/mocked') ? new Response('mocked') : fetch(event.request))`),
        '/for-worker': guarded('for-worker'),
        '/passed-on': guarded('passed-on'),
        '/hop': { status: 302, headers: { location: `${other.origin}/` } },
      },
      { selectors: ['.for-worker', '.mocked', '.passed-on'], headers: { 'x-key': 's3cret-key' }, browsers },
    );
    // Firefox cannot give a service worker the header, and says so.
    const isChrome = browser === 'chrome';
    expect(counts).toEqual(isChrome ? [1, 1, 1] : [1, 0, 0]);
    expect(codesOf(page.warnings).includes('browser-limited')).toBe(!isChrome);
    expect(other.requests.map(({ headers }) => headers['x-key'])).toEqual(isChrome ? [undefined, undefined] : []);
  });

  it('logs in once, gives each page the session, and stores no secret', async () => {
    const { origin, requests } = await serve(membersSite());
    const folder = scratchFolder();
    const login = { url: `${origin}/login`, steps: STEPS('hunter22!') };
    const report = await orchestrate({
      urls: [`${origin}/a`, `${origin}/b`],
      selectors: ['.k', '.stored'],
      login,
      browsers,
      path: folder,
    });
    expect(report.pages.map(({ counts, error }) => error ?? counts)).toEqual([
      { '.k': 1, '.stored': 1 },
      { '.k': 1, '.stored': 0 },
    ]);
    expect(requests.filter(({ url }) => url === '/session')).toHaveLength(1);
    const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(
      files.filter((file) => /hunter22|t0ps3cret/.test(readFileSync(path.join(file.parentPath, file.name), 'latin1'))),
    ).toEqual([]);
  });

  it('counts what matches after any step', async () => {
    const routes = {
      '/': html(`<div style="height:2000px"></div><x-menu id=menu></x-menu><p id=tip>tip</p><iframe src=/frame></iframe><script>
        const root = menu.attachShadow({ mode: 'open' }); root.innerHTML = '<button>open</button>';
        root.firstChild.onclick = (event) => event.isTrusted && fetch('/slow.txt').then(() => ${add('open')});
        tip.onmouseenter = () => ${add('tip')};
        onkeydown = ({ key }) => key === 'Escape' && document.querySelector('.open').remove()</script>`),
      '/frame': html(`<a onclick="${add('inner')}">more</a>`),
      '/slow.txt': { delayMs: 300 },
      '/next': html('<p class=next>'),
    };
    const steps = [
      { click: 'button' },
      { hover: '#tip' },
      { press: 'Escape' },
      { click: 'a' },
      { click: '.absent', optional: true },
      { click: '.absent', on: '/elsewhere' },
      { goTo: 'next' },
    ];
    const { page, origin } = await auditSite(routes, {
      selectors: ['.open', '.tip', '.inner', '.next'],
      steps,
      browsers,
    });
    expect([page.error ?? Object.values(page.counts), page.finalUrl]).toEqual([[1, 1, 1, 1], `${origin}/`]);
  });

  it('accepts a self-signed certificate only on request', async () => {
    const port = await listen(
      https.createServer(selfSignedCertificate(), (_, response) =>
        response.setHeader('content-type', 'text/html').end(html('<p>')),
      ),
    );
    const request = { urls: [`https://127.0.0.1:${port}/`], selectors: ['p'], browsers };
    expect((await orchestrate(request)).pages[0].error?.code).toBe('tls-failed');
    expect((await orchestrate({ ...request, insecure: true })).pages[0].counts).toEqual({ p: 1 });
  });

  it('takes a password in the URL, a user agent, a colour scheme and a storage-state file', async () => {
    const { origin } = await serve({
      '/': ({ headers }) =>
        headers.authorization === `Basic ${btoa('me:p@ss word')}`
          ? html(`<p class="${headers.cookie} ${headers['user-agent']}"><script>document.body.id = localStorage.theme;
              if (matchMedia('(prefers-color-scheme: dark)').matches) ${add('dark')}</script>`)
          : { status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } },
    });
    const state = {
      cookies: [
        {
          name: 'sid',
          value: '1',
          domain: '127.0.0.1',
          path: '/',
          expires: -1,
          httpOnly: true,
          secure: false,
          sameSite: 'Lax',
        },
      ],
      origins: [{ origin, localStorage: [{ name: 'theme', value: 'plum' }] }],
    };
    const storageState = path.join(scratchFolder({ 'state.json': `\uFEFF${JSON.stringify(state)}` }), 'state.json');
    const report = await orchestrate({
      urls: [origin.replace('//', '//me:p%40ss%20word@')],
      selectors: ['[class~="sid=1"]', '.Robot', '#plum', '.dark'],
      userAgent: 'Robot',
      colorScheme: 'dark',
      storageState,
      browsers,
    });
    expect(report.pages[0].error ?? report.selectors.map(({ count }) => count)).toEqual([1, 1, 1, 1]);
    expect(JSON.stringify(report)).not.toMatch(/p%40ss|p@ss/);
  });

  test.skipIf(isMissing || browser === 'webkit')(
    'sends secrets to the audited origin alone, also across redirects',
    async () => {
      const other = await serve({ '/cdn.js': '', '/landing': html('<p class=k>'), '/image': '' });
      const away = (to: string) => ({ status: 302, headers: { location: other.origin + to } });
      const routes = {
        '/': ({ headers }) =>
          html(`<p class=k title="${headers['x-key']}"><script src=${other.origin}/cdn.js></script><img src=/hop>`),
        '/hop': away('/image'),
        '/leaves': away('/landing'),
      };
      const request = {
        selectors: ['.k'],
        headers: { 'X-Key': 'k3y-k3y' },
        cookies: { sid: 'c00kie' },
        basicAuth: { username: 'a', password: 'b' },
        browsers,
      };
      const { requests, counts, report } = await auditSite(routes, request, ['/', '/leaves']);
      const secretsIn = (list) =>
        list
          .filter(({ url }) => url !== '/favicon.ico')
          .map(({ headers }) => [headers['x-key'], headers.cookie, headers.authorization]);
      expect(counts).toEqual([2]);
      expect(secretsIn(requests)).toEqual(Array(3).fill(['k3y-k3y', 'sid=c00kie', 'Basic YTpi']));
      expect(secretsIn(other.requests)).toEqual(Array(3).fill([undefined, undefined, undefined]));
      expect(report.pages[0].matches[0].places[0].tag).toBe('<p class="k" title="***">');
    },
  );

  test.skipIf(isMissing || browser === 'webkit')('goes through an upstream proxy that wants a password', async () => {
    const proxy = http.createServer((request, response) => {
      if (request.headers['proxy-authorization'] !== `Basic ${btoa('me:secret')}`)
        response.writeHead(407, { 'proxy-authenticate': 'Basic realm="x"' }).end();
      else response.setHeader('content-type', 'text/html').end(html('<p class=proxied>'));
    });
    const { counts, page } = await auditSite(
      { '/': html('') },
      { selectors: ['.proxied'], proxy: `http://me:secret@127.0.0.1:${await listen(proxy)}`, browsers },
    );
    expect(page.error ?? counts).toEqual([1]);
  });
});

test.skipIf(lacksWebKit)('WebKit takes a cookie while the document that is shown still loads an image', async () => {
  const routes = {
    '/robots.txt': { status: 404, headers: { 'content-type': 'text/html' }, body: html('<img src=/slow.png>') },
    '/slow.png': { delayMs: 500 },
    '/': ({ headers }) => html(`<p class="${headers.cookie}">`),
  };
  const request = { selectors: ['[class="sid=1"]'], cookies: { sid: '1' }, browsers: ['webkit'] };
  const { page, counts } = await auditSite(routes, request);
  expect(page.error ?? counts).toEqual([1]);
});

test('a page that lands on the login form fails, unless it is the login page', async () => {
  const { origin } = await serve(membersSite());
  const urls = ['/admin', '/in-place', '/login', '/b'].map((page) => origin + page);
  const outcomes = async (request) =>
    (await orchestrate({ urls, selectors: ['.k'], ...request })).pages.map(
      ({ error, status }) => error?.code ?? status,
    );
  expect(await outcomes({ login: { url: `${origin}/login`, steps: STEPS('hunter22!') } })).toEqual([
    'login-required',
    'login-required',
    'ok',
    'ok',
  ]);
  expect(await outcomes({ cookies: { sid: 'expired' } })).toEqual(['login-required', 'ok', 'ok', 'login-required']);
});

test('a refused login is tried once, and fails every page', async () => {
  const { origin, requests } = await serve(membersSite());
  const login = { url: `${origin}/login`, steps: STEPS('wrong-one') };
  const report = await orchestrate({ urls: [`${origin}/a`, `${origin}/b`], selectors: ['.k'], login, concurrency: 1 });
  expect(report.pages.map(({ error }) => error?.code)).toEqual(['login-failed', 'login-failed']);
  expect(requests.filter(({ url }) => url === '/session')).toHaveLength(1);
});

test('a failed step names itself, and not what it types', async () => {
  const steps = [{ press: 'Tab' }, { type: '#pin', text: '987654' }];
  const { page } = await auditSite(
    { '/': html('<input id=pin disabled>') },
    { selectors: ['p'], steps, timeoutSeconds: 4 },
  );
  expect(page.error).toEqual({ code: 'step-failed', message: 'Step 2 (type #pin) failed: it is disabled.' });
});

test('waits for a selector, and fails the page where it never comes', async () => {
  const routes = { '/late': html(`<script>setTimeout(() => ${add('ready')}, 1800)</script>`), '/never': html('') };
  const { report } = await auditSite(
    routes,
    { selectors: ['.ready'], waitFor: '.ready', timeoutSeconds: 6 },
    Object.keys(routes),
  );
  expect(report.pages.map(({ counts, error }) => error?.code ?? counts['.ready'])).toEqual([1, 'wait-failed']);
});

test.for([
  [{ steps: [{ click: 'a', hover: 'b' }] }, /exactly one of/],
  [{ steps: [{ type: 'a' }] }, /"type" and "text"/],
  [{ steps: [{ click: 'a[', on: '/' }, { click: 'a[=]' }] }, /a\[=\] is not a valid selector/],
  [{ storageState: 'absent.json' }, /absent\.json: there is no such file/],
])('refuses %j before any page loads', async ([request, message]) => {
  const { origin, requests } = await serve({});
  await expect(orchestrate({ urls: [origin], ...(request as object) })).rejects.toThrow(message as RegExp);
  expect(requests).toEqual([]);
});
