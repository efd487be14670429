import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { fetchBytes, fetchStream } from '../../lib/network/fetch.ts';
import { selfSignedCertificate } from '../support/certificate.ts';
import { serve } from '../support/site.ts';
import { listen } from './listen.ts';

const fetchText = async (url, options?) => Buffer.from((await fetchBytes(url, options)).body).toString();
const redirect = (location, status = 302) => ({ status, headers: { location } });

const hostOf = async (server) => `127.0.0.1:${await listen(server)}`;

const secureSite = async () =>
  `https://${await hostOf(https.createServer(selfSignedCertificate(), (_, response) => response.end('secure')))}/`;

test('secrets reach the allowed origin alone, at each step of a redirect', async () => {
  const other = await serve({ '/': () => redirect(`${own.origin}/end`) });
  const own = await serve({ '/': redirect(other.origin), '/end': 'done' });
  const secrets = {
    headers: { 'X-Key': 'k' },
    cookies: { a: '1', b: '1' },
    basicAuth: { username: 'me', password: 'pw' },
  };
  const cookieHeader = async (url) => (url.endsWith('/end') ? 'b=2' : '');
  const answer = await fetchBytes(own.origin, {
    access: { ...secrets, origins: [own.origin], userAgent: 'ua' },
    cookieHeader,
  });
  const sent = ({ headers }) => [headers['x-key'], headers.cookie, headers.authorization, headers['user-agent']];
  expect(answer).toMatchObject({ url: `${own.origin}/end`, status: 200, ok: true });
  expect(own.requests.map(sent)).toEqual([
    ['k', 'a=1; b=1', 'Basic bWU6cHc=', 'ua'],
    ['k', 'a=1; b=2', 'Basic bWU6cHc=', 'ua'],
  ]);
  expect(other.requests.map(sent)).toEqual([[undefined, undefined, undefined, 'ua']]);
});

test("a URL's password is sent, but is in no answer or error", async () => {
  const { origin, requests } = await serve({ '/': 'ok', '/loop': redirect('/loop') });
  const withPassword = origin.replace('//', '//me:pw@');
  expect((await fetchBytes(withPassword)).url).toBe(`${origin}/`);
  expect(requests[0].headers.authorization).toBe('Basic bWU6cHc=');
  await expect(fetchBytes(`${withPassword}/loop`)).rejects.toMatchObject({
    code: 'too-many-redirects',
    message: `${origin}/loop redirects more than 10 times.`,
  });
});

test('a POST survives a 307, and becomes a GET after a 303', async () => {
  const { origin } = await serve({
    '/kept': redirect('/echo', 307),
    '/dropped': redirect('/echo', 303),
    '/echo': (request, response) => void text(request).then((body) => response.end(`${request.method} ${body}`)),
  });
  expect(await fetchText(`${origin}/kept`, { body: 'hi' })).toBe('POST hi');
  expect(await fetchText(`${origin}/dropped`, { body: 'hi' })).toBe('GET ');
  expect((await fetchBytes(`${origin}/kept`, { maxRedirects: 0 })).status).toBe(307);
});

test.each([
  ['gzip', zlib.gzipSync],
  ['deflate', zlib.deflateSync],
  ['br', zlib.brotliCompressSync],
])('%s is unpacked, and the limit counts what comes out', async (encoding, pack) => {
  const { origin } = await serve({ '/': { headers: { 'content-encoding': encoding }, body: pack('a'.repeat(1000)) } });
  expect(await fetchText(origin, { maxBytes: 1000 })).toBe('a'.repeat(1000));
  await expect(fetchBytes(origin, { maxBytes: 999 })).rejects.toMatchObject({ code: 'too-large' });
});

test('a stream gives what has arrived, and can be cancelled', async () => {
  const { origin } = await serve({ '/': (_, response) => void response.write('first') });
  const controller = new AbortController();
  const chunks = (await fetchStream(origin, { signal: controller.signal })).body[Symbol.asyncIterator]();
  expect(String((await chunks.next()).value)).toBe('first');
  controller.abort();
  await expect(chunks.next()).rejects.toMatchObject({ code: 'cancelled' });
});

test('each failure has its code', async () => {
  const { origin } = await serve({
    '/hang': () => {},
    '/reset': (request) => void request.socket.destroy(),
    '/file': redirect('file:///a'),
  });
  const codeOf = (url, options?) => fetchBytes(url, options).catch(({ code }) => code);
  expect(await codeOf(`${origin}/hang`, { timeoutMs: 50 })).toBe('timeout');
  expect(await codeOf(`${origin}/reset`)).toBe('connection-lost');
  expect(await codeOf(`${origin}/file`)).toBe('navigation-failed');
  expect(await codeOf(origin.replace('http', 'https'))).toBe('tls-failed');
  expect(await codeOf('data:,a')).toBe('invalid-url');
});

test('a self-signed certificate is accepted only on request', async () => {
  const url = await secureSite();
  await expect(fetchBytes(url)).rejects.toMatchObject({
    code: 'tls-failed',
    message: expect.stringContaining('--insecure'),
  });
  expect(await fetchText(url, { access: { insecure: true } })).toBe('secure');
});

test('an upstream proxy gets its password, and carries http and https', async () => {
  const isKnown = ({ headers }) => headers['proxy-authorization'] === 'Basic bWU6cHc=';
  const server = http.createServer((request, response) =>
    response.writeHead(isKnown(request) ? 200 : 407).end(request.url),
  );
  server.on('connect', (request, socket) => {
    if (!isKnown(request)) return void socket.end('HTTP/1.1 407 No\r\n\r\n');
    const onward = net.connect(Number(request.url!.split(':')[1]), '127.0.0.1');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket
      .on('error', () => {})
      .pipe(onward.on('error', () => {}))
      .pipe(socket);
  });
  const [proxy, secure] = [await hostOf(server), await secureSite()];
  const access = { proxy: `http://me:pw@${proxy}`, insecure: true };
  expect(await fetchText('http://a.test//b.test/', { access })).toBe('http://a.test//b.test/');
  expect(await fetchText(secure, { access })).toBe('secure');
  for (const url of ['http://a.test/', secure]) {
    await expect(fetchBytes(url, { access: { proxy: `http://${proxy}` } })).rejects.toMatchObject({
      code: 'proxy-failed',
    });
  }
});

test('a SOCKS 5 proxy is given the name to resolve', async () => {
  const server = net.createServer(async (socket) => {
    await once(socket, 'data');
    socket.write(Uint8Array.of(5, 0));
    const [asked] = await once(socket, 'data');
    socket.write(Uint8Array.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
    await once(socket, 'data');
    socket.end(`HTTP/1.1 200 OK\r\n\r\n${asked.subarray(5, -2)}`);
  });
  expect(await fetchText('http://a.test/', { access: { proxy: `socks5://${await hostOf(server)}` } })).toBe('a.test');
});

test('a kept connection is used again, and replaced if the server drops it', async () => {
  const sockets = new Set();
  let count = 0;
  const server = http.createServer(({ socket }, response) => {
    sockets.add(socket);
    if (++count === 3) socket.destroy();
    else response.end(`${count} on ${sockets.size}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as net.AddressInfo).port}/`;
  const next = () => fetchText(url, { keepAlive: true });
  expect([await next(), await next(), await next()]).toEqual(['1 on 1', '2 on 1', '4 on 2']);
});
