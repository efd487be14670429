import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { type ProxySettings, startRecordingProxy } from '../../../lib/record/proxy/proxy.ts';
import { selfSignedCertificate } from '../../support/certificate.ts';
import { launchPuppeteer } from '../../support/puppeteer.ts';
import { type Route, serve, siteListener } from '../../support/site.ts';

const AS_PAGE = { 'sec-fetch-mode': 'navigate' };

async function proxyOf(site: string, settings: Partial<ProxySettings> = {}) {
  const [messages, warnings]: string[][] = [[], []];
  const proxy = await startRecordingProxy({
    site: new URL(site),
    onMessage: (message) => messages.push(message),
    warn: (message) => warnings.push(message),
    ...settings,
  });
  onTestFinished(() => proxy.close());
  async function open(path: string, options: http.RequestOptions = {}, body?: string | Buffer) {
    const [response] = await once(http.request(proxy.origin, { path, agent: false, ...options }).end(body), 'response');
    return response as http.IncomingMessage;
  }
  async function ask(...args: Parameters<typeof open>) {
    const response = await open(...args);
    const bytes = await buffer(response);
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
  }
  return { ...proxy, messages, warnings, open, ask };
}

async function serveSecurely(routes: Record<string, Route>) {
  const server = https.createServer(selfSignedCertificate(), siteListener(routes, []));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, origin: `https://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test('it forwards to its one site, and takes states only from its own pages', async () => {
  const [site, other] = [await serve({}), await serve({})];
  const { ask, origin, messages } = await proxyOf(site.origin);
  expect((await ask(`${other.origin}/`)).status).toBe(403);
  expect((await ask('/', { headers: { host: 'rebound.test' } })).status).toBe(403);
  await ask(`${other.origin.slice('http:'.length)}/`);
  expect([other.requests.length, site.requests.length]).toEqual([0, 1]);

  const [path] = /\/__check-css__\/\w{32}/.exec((await ask('/__check-css__/recorder.js')).text)!;
  const post = async (to: string, headers: object) =>
    (await ask(to, { method: 'POST', headers }, `at ${origin}`)).status;
  expect(await post(path, { origin: other.origin })).toBe(403);
  expect(await post(`/__check-css__/${'0'.repeat(32)}`, { origin })).toBe(403);
  expect(await post(path, { origin, 'content-length': 2 ** 30 })).toBe(413);
  const [refusal] = await once(new WebSocket(origin + path, { origin: other.origin }), 'error');
  expect(refusal.message).toMatch(/403/);
  expect(await post(path, { origin })).toBe(204);
  expect(messages).toEqual([`at ${site.origin}`]);
});

test('the site sees its own address in headers, queries and fields, and files as they are', async () => {
  const site = await serve({ '/': (request, response) => void request.pipe(response) });
  const { ask, origin } = await proxyOf(site.origin);
  const form = (field: string) =>
    `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${field}\r\n` +
    `--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\né${origin}\r\n--b--`;
  const headers = { origin, referer: `${origin}/a`, 'content-type': 'multipart/form-data; boundary=b' };
  const { text } = await ask(`/?next=${encodeURIComponent(origin)}`, { method: 'POST', headers }, form(origin));
  expect(text).toBe(form(site.origin));
  expect(site.requests[0]).toMatchObject({
    url: `/?next=${encodeURIComponent(site.origin)}`,
    headers: { origin: site.origin, referer: `${site.origin}/a`, host: new URL(site.origin).host },
  });

  const upload = Buffer.alloc(3_000_000, 'ab\xff', 'latin1');
  const streamed = await ask(
    '/',
    { method: 'PUT', headers: { 'transfer-encoding': 'chunked', origin: 'http://b.test' } },
    upload,
  );
  expect([streamed.bytes.equals(upload), site.requests[1]!.headers.origin]).toEqual([true, 'http://b.test']);
});

test('packed and oddly encoded pages change only by their addresses and the recorder', async () => {
  const page = (at: string, recorder = '') => `<!doctype html>${recorder}<a href="${at}">\x83\x5c\xe9</a>`;
  const bytesOf = {
    latin1: (text: string) => Buffer.from(text, 'latin1'),
    utf16: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  };
  const packed = (encoding: string, body: Buffer) => ({
    headers: { 'content-type': 'text/html', 'content-encoding': encoding, etag: '"1"' },
    body,
  });
  const site = await serve({
    '/latin1': () => packed('br', zlib.brotliCompressSync(bytesOf.latin1(page(site.origin)))),
    '/utf16': () => packed('gzip', zlib.gzipSync(bytesOf.utf16(page(site.origin)))),
    '/a.css': ({ headers }) => ({
      status: headers['if-none-match'] ? 304 : 200,
      headers: { 'content-encoding': 'gzip' },
    }),
  });
  const { ask, origin } = await proxyOf(site.origin);
  for (const [name, encode] of Object.entries(bytesOf)) {
    const { bytes, headers } = await ask(`/${name}`, { headers: { ...AS_PAGE, 'if-none-match': '"1"' } });
    const [recorder] = /<script.*script>/.exec(bytes.toString().replaceAll('\0', ''))!;
    expect([bytes, headers.etag]).toEqual([encode(page(origin, recorder)), undefined]);
    expect(site.requests.at(-1)!.headers['if-none-match']).toBeUndefined();
    expect((await ask(`/${name}`, { headers: { 'sec-fetch-mode': 'cors' } })).bytes).toEqual(encode(page(origin)));
  }
  const unchanged = await ask('/a.css', { headers: { 'if-none-match': '"1"' } });
  expect([unchanged.status, unchanged.headers['content-encoding']]).toEqual([304, undefined]);
});

test.each([
  ['text/event-stream', 'data: AT\n\n'],
  ['text/html', '<p>AT</p>'],
])('a stream of %s arrives before it ends, and ends when the browser leaves', async (type, first) => {
  let closed: Promise<unknown> | undefined;
  const site = await serve({
    '/': (_, response) => {
      closed = once(response, 'close');
      response.writeHead(200, { 'content-type': type }).write(first.replace('AT', site.origin));
    },
  });
  const { open, origin } = await proxyOf(site.origin);
  const response = await open('/');
  expect(String((await once(response, 'data'))[0])).toBe(first.replace('AT', origin));
  response.destroy();
  await closed;
});

test('a certificate that is not trusted, and a redirect to another site, are named', async () => {
  const site = await serveSecurely({ '/': { status: 302, headers: { location: 'https://b.test/in' } } });
  const strict = await proxyOf(site.origin);
  expect([(await strict.ask('/')).status, strict.warnings]).toEqual([502, [expect.stringContaining('--insecure')]]);
  const { ask, warnings } = await proxyOf(site.origin, { insecure: true });
  expect((await ask('/', { headers: AS_PAGE })).headers.location).toBe('https://b.test/in');
  expect(warnings).toEqual([`${site.origin} redirects to https://b.test, whose pages are not recorded.`]);
});

test('the site is reached through an upstream proxy', async () => {
  const upstream = await serve({ '/a': 'by way of the proxy' });
  const { ask } = await proxyOf('http://a.test', { proxy: upstream.origin });
  expect([(await ask('/a')).text, upstream.requests[0]!.url]).toEqual(['by way of the proxy', 'http://a.test/a']);
});

test('the next page waits for what the last one is still sending', async () => {
  const { ask, origin, messages } = await proxyOf((await serve({ '/': 'next' })).origin);
  const [path] = /\/__check-css__\/\w{32}/.exec((await ask('/__check-css__/recorder.js')).text)!;
  const socket = new WebSocket(origin + path, { origin });
  socket.once('message', () => setTimeout(() => ['late', ''].forEach((message) => socket.send(message)), 50));
  await ask('/', { headers: AS_PAGE });
  expect(messages).toEqual(['late']);
  socket.close();
});

test('a strict https app works in a browser: login, policy, hashes, WebSocket and service worker', async () => {
  const hashOf = (text: string) => `sha256-${createHash('sha256').update(text).digest('base64')}`;
  const inline = () => `new WebSocket('${site.origin.replace('http', 'ws')}/live').onmessage = (e) => show(e.data)`;
  const script = () =>
    `show = (name) => document.body.append(Object.assign(document.createElement('p'), { className: name }));
     fetch('${site.origin}/part').then((r) => r.text()).then((text) => text === '<i>a</i>' && show('fetched'));
     navigator.serviceWorker.register(trustedTypes.createPolicy('p', { createScriptURL: String }).createScriptURL('/sw.js'))`;
  const site = await serveSecurely({
    '/': () => `<!doctype html><form method=post action="${site.origin}/in"><button>in</button></form>`,
    '/in': ({ headers }) => ({
      status: headers.origin === site.origin ? 303 : 403,
      headers: {
        location: `${site.origin}/app`,
        'set-cookie': ['__Host-a=1; Secure; Path=/; HttpOnly', 'b=2; Domain=a.test; Secure; SameSite=None'],
      },
    }),
    '/app': ({ headers }) => ({
      status: headers.cookie === '__Host-a=1; b=2' ? 200 : 401,
      headers: {
        'content-security-policy':
          `default-src 'none'; script-src '${hashOf(inline())}' '${hashOf(script())}' 'strict-dynamic'; worker-src 'self'; ` +
          `connect-src ${site.origin}/part wss:; upgrade-insecure-requests; require-trusted-types-for 'script'`,
      },
      body: `<!doctype html><meta http-equiv=content-security-policy content="connect-src 'self'"><body>
        <script src="${site.origin}/a.js" integrity="${hashOf(script())}"></script>
        <script>${inline()}</script><script>show('forbidden') // ${site.origin}</script>`,
    }),
    '/a.js': script,
    '/part': '<i>a</i>',
    '/sw.js': `oninstall = (e) => e.waitUntil(caches.open('c').then((cache) => cache.add('/shell')));
      onfetch = (e) => e.respondWith(e.request.url.endsWith('/route') ? caches.match('/shell') : fetch(e.request))`,
    '/shell': '<!doctype html><p class=shell>',
    '/passed': '<p class=passed>',
  });
  new WebSocketServer({ server: site.server }).on('connection', (socket, { headers }) =>
    socket.send(headers.origin === site.origin ? 'pushed' : 'refused'),
  );
  const proxy = await proxyOf(site.origin, { insecure: true });
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();

  await page.goto(proxy.origin);
  const [answer] = await Promise.all([page.waitForNavigation(), page.click('button')]);
  expect([answer!.status(), page.url()]).toEqual([200, `${proxy.origin}/app`]);
  await page.waitForSelector('body:has(.pushed):has(.fetched)');
  expect(
    await page.evaluate(`[document.compatMode, document.head.children.length, !!document.querySelector('.forbidden')]`),
  ).toEqual(['CSS1Compat', 1, false]);
  await page.evaluate('navigator.serviceWorker.ready.then(() => {})');
  await page.goto(`${proxy.origin}/route`);
  await page.goto(`${proxy.origin}/passed`);
  await page.evaluate(`document.body.className = 'last'`);
  await proxy.close();

  const sent = proxy.messages.join('\n');
  for (const word of ['pushed', 'fetched', '"shell"', '"passed"', '"last"', `${site.origin}/app`])
    expect(sent).toContain(word);
  expect([sent.includes(new URL(proxy.origin).host), proxy.warnings]).toEqual([false, []]);
});
