// Our own requests reach whatever the browser reaches, and by the same way.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findInstalled } from '../../lib/browser/engines/installed-browsers.ts';
import { parseAllowedHost } from '../../lib/network/address-rules.ts';
import { fetchBytes } from '../../lib/network/fetch.ts';
import { startGuard } from '../../lib/network/guard.ts';
import { chooseProxies, proxyFor } from '../../lib/network/proxies.ts';
import { retryAfterSeconds } from '../../lib/network/retry-after.ts';
import { lacksFirefox, lacksWebKit } from '../support/browsers.ts';
import { selfSignedCertificate } from '../support/certificate.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve, siteListener } from '../support/site.ts';
import { listen } from './listen.ts';

const ROUTES = { '/': html('<p class=k><a href=/b>b</a>'), '/b': html('<p class=k>'), '/robots.txt': '' };
const VARIABLES = ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [name, name.toUpperCase()]);
const NO_PROXIES = Object.fromEntries(VARIABLES.map((name) => [name, '']));

afterEach(() => void vi.unstubAllEnvs());

async function crawl(url: string, env = {}, ...args: string[]) {
  const { stdout, stderr } = await runCommand([url, '--crawl', '-s', '.k', '-f', 'json', ...args], {
    env: { ...NO_PROXIES, ...env },
  });
  if (!stdout) return stderr;
  const { pages, selectors } = JSON.parse(stdout);
  return pages[0]?.error?.code ?? selectors[0].count;
}

test.each([
  [{ http_proxy: 'p:1' }, 'http://a.test', 'http://p:1/'],
  [{ http_proxy: 'p:1' }, 'https://a.test', undefined],
  [{ HTTPS_PROXY: 'http://p:1', all_proxy: 'http://q:1' }, 'https://a.test', 'http://p:1/'],
  [{ http_proxy: 'p:1', HTTP_PROXY: 'q:1' }, 'http://a.test', 'http://p:1/'],
  [{ http_proxy: '', ALL_PROXY: 'socks5h://q:1' }, 'http://a.test', 'socks5://q:1'],
  [{ all_proxy: 'localhost:1' }, 'http://127.0.0.2', undefined],
  [{ all_proxy: 'p:1' }, 'http://shop.localhost', undefined],
  [{ all_proxy: 'p:1', no_proxy: '*' }, 'http://a.test', undefined],
  [{ all_proxy: 'p:1', NO_PROXY: 'b.test, .A.test' }, 'http://a.test', undefined],
  [{ all_proxy: 'p:1', no_proxy: 'a.test' }, 'http://www.a.test', undefined],
  [{ all_proxy: 'p:1', no_proxy: 'a.test' }, 'http://nota.test', 'http://p:1/'],
  [{ all_proxy: 'p:1', no_proxy: 'a.test:80' }, 'http://a.test', undefined],
  [{ all_proxy: 'p:1', no_proxy: 'a.test:80' }, 'https://a.test', 'http://p:1/'],
  [{ all_proxy: 'p:1', no_proxy: 'fd00::1,10.0.0.0/8' }, 'http://10.1.2.3', undefined],
  [{ all_proxy: 'p:1', no_proxy: 'fd00::1,10.0.0.0/8' }, 'http://[fd00::1]:81', undefined],
  [{ all_proxy: 'p:1', no_proxy: 'fd00::1,10.0.0.0/8' }, 'http://11.1.2.3', 'http://p:1/'],
])('with %j, %s goes through %s', (env, url, proxy) => {
  expect(proxyFor(chooseProxies({}, env), new URL(url))?.href).toBe(proxy);
});

test('a variable that is no proxy is named, and its value is not', () => {
  expect(() => chooseProxies({}, { HTTP_PROXY: 'ftp://me:hunter22@p' })).toThrow(/^(?!.*hunter22).*HTTP_PROXY is no/);
});

test('no variable takes a request around the guard, and a driver is reached directly', async () => {
  const [site, proxy] = [await serve({ '/': '' }), await serve({ '/': '' })];
  const guard = await startGuard({ allowedHosts: [parseAllowedHost(new URL(proxy.origin).host)] });
  onTestFinished(() => guard.close());
  vi.stubEnv('http_proxy', proxy.origin);
  for (const exceptions of ['', '*']) {
    vi.stubEnv('no_proxy', exceptions);
    await expect(fetchBytes(site.origin, { guard, access: {} })).rejects.toMatchObject({ code: 'host-not-allowed' });
  }
  expect([site.requests, proxy.requests]).toEqual([[], []]);
  vi.stubEnv('no_proxy', '');
  vi.stubEnv('http_proxy', 'ftp://unusable');
  expect((await fetchBytes(site.origin)).status).toBe(200);
});

describe.each([
  ['chrome', false],
  ['firefox', lacksFirefox],
  ['webkit', lacksWebKit],
])('%s', (browser, isMissing) => {
  test.skipIf(isMissing)('and robots.txt take the proxy of the environment, but not to this machine', async () => {
    const local = await serve({ '/a.js': '' });
    const proxy = await serve({ ...ROUTES, '/b': html(`<p class=k><script src=${local.origin}/a.js></script>`) });
    // Fresh memory holds garbage, so that WebKitGTK cannot get a proxy's exceptions right by luck.
    const garbage = { Malloc: '1', MALLOC_PERTURB_: '165', GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0' };
    const env = { HTTP_PROXY: proxy.origin, ...(browser === 'webkit' && garbage) };
    expect(await crawl('http://shop.test/', env, '-b', browser)).toBe(2);
    const proxied = proxy.requests.map(({ url }) => url);
    expect(proxied).toEqual(expect.arrayContaining(['http://shop.test/robots.txt', 'http://shop.test/b']));
    expect(proxied).not.toContain(`${local.origin}/a.js`);
    expect(local.requests).not.toEqual([]);
  });
});

// On Linux this address is the machine itself, though not one of those that go around a proxy anyway.
test.runIf(os.platform() === 'linux')('Chrome and robots.txt obey no_proxy with a port', async () => {
  const [site, proxy] = [await serve(ROUTES), await serve({})];
  const { host, href } = new URL(site.origin.replace('127.0.0.1', '0.0.0.0'));
  expect(await crawl(href, { all_proxy: proxy.origin, no_proxy: host })).toBe(2);
  expect(proxy.requests).toEqual([]);
});

test('https_proxy carries the pages and robots.txt, with its password', async () => {
  const port = await listen(https.createServer(selfSignedCertificate(), siteListener(ROUTES, [])));
  const proxy = http.createServer().on('connect', ({ headers }, socket) => {
    socket.on('error', () => {});
    if (headers['proxy-authorization'] !== `Basic ${btoa('me:p@ss')}`)
      return void socket.end('HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm="x"\r\nConnection: close\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(net.connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  const env = { https_proxy: `me:p%40ss@127.0.0.1:${await listen(proxy)}` };
  expect(await crawl('https://shop.test/', env, '--insecure')).toBe(2);
});

test.skipIf(lacksWebKit)('https_proxy carries the pages of WebKit', async () => {
  const port = await listen(https.createServer(selfSignedCertificate(), siteListener(ROUTES, [])));
  const proxy = http.createServer().on('connect', (_, socket) => {
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(net.connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  const env = { https_proxy: `127.0.0.1:${await listen(proxy)}` };
  expect(await crawl('https://shop.test/', env, '--insecure', '-b', 'webkit')).toBe(2);
});

test('a name below localhost, 200 kB of headers and bare line feeds are no obstacle', async () => {
  const answer = `HTTP/1.1 200 OK\nx-tags: ${'x'.repeat(200_000)}\ncontent-length: 2\n\nok`;
  const port = await listen(net.createServer((socket) => socket.once('data', () => socket.end(answer))));
  expect(Buffer.from((await fetchBytes(`http://shop.localhost:${port}/`)).body).toString()).toBe('ok');
});

describe.runIf(os.platform() === 'linux')('a private authority', () => {
  async function secureSite() {
    const certificate = selfSignedCertificate();
    const port = await listen(https.createServer(certificate, siteListener(ROUTES, [])));
    const home = scratchFolder({ 'ca.pem': certificate.cert.toString() });
    // Chromium stays where it is unpacked.
    const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
    const env = { HOME: home, XDG_DATA_HOME: '', XDG_CACHE_HOME: cache };
    return { url: `https://127.0.0.1:${port}/`, home, file: path.join(home, 'ca.pem'), env };
  }

  test.each(['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])('is trusted by our requests through %s', async (name) => {
    const { url, file } = await secureSite();
    expect(await crawl(url, { [name]: file }, '--static')).toBe(2);
  });

  test.skipIf(!process.env.CI && !findInstalled({ commands: ['certutil'] })).each([
    ['.pki/nssdb', 'C,,', 2, 2],
    ['.local/share/pki/nssdb', 'CT,C,C', 2, 2],
    ['.pki/nssdb', ',C,C', 'tls-failed', 'tls-failed'],
  ])('in ~/%s with the trust %s counts for us as for Chrome', async (folder, trust, inBrowser, served) => {
    const { url, home, file, env } = await secureSite();
    const database = path.join(home, folder);
    mkdirSync(database, { recursive: true });
    execFileSync('certutil', ['-N', '-d', `sql:${database}`, '--empty-password']);
    execFileSync('certutil', ['-A', '-d', `sql:${database}`, '-n', 'Our own CA', '-t', trust, '-i', file]);
    expect([await crawl(url, env), await crawl(url, env, '--static')]).toEqual([inBrowser, served]);
  });
});

test.each([
  ['7', 7],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 37],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 37],
  ['Sun Nov  6 08:49:37 1994', 37],
  ['Sun, 06 Nov 1994 08:00:00 GMT', 0],
  ['-1', undefined],
  ['soon 2030', undefined],
  [undefined, undefined],
])('Retry-After: %s is %s s', (header, seconds) => {
  expect(retryAfterSeconds(header, Date.UTC(1994, 10, 6, 8, 49))).toBe(seconds);
});
