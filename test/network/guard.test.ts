import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { parseAllowedHost } from '../../lib/network/address-rules.ts';
import { fetchBytes } from '../../lib/network/fetch.ts';
import { startGuard } from '../../lib/network/guard.ts';
import { serve } from '../support/site.ts';

async function guardFor(allowed: string[], resolve = async (_name: string): Promise<string[]> => []) {
  const guard = await startGuard({ allowedHosts: allowed.map(parseAllowedHost), resolve });
  onTestFinished(() => guard.close());
  const send = async (url: string, body?: string) => {
    const headers = { host: new URL(url).host, 'proxy-connection': 'keep-alive' };
    const request = http.request(guard.proxyUrl, { path: url, headers, method: body ? 'POST' : 'GET' }).end(body);
    const [response] = await once(request, 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  const tunnel = async (authority: string) => {
    const request = http.request(guard.proxyUrl, { method: 'CONNECT', path: authority }).end();
    const [response, socket] = await once(request, 'connect');
    if (response.statusCode !== 200) return response.statusCode;
    socket.write('GET / HTTP/1.0\r\n\r\n');
    return (await text(socket)).split('\r\n\r\n')[1];
  };
  return { guard, send, tunnel };
}

test('an allowed host is reached as if there were no proxy', async () => {
  const site = await serve({
    '/': 'hello',
    '/echo': (request, response) => void request.pipe(response.writeHead(201, { 'set-cookie': ['a=1', 'b=2'] })),
  });
  const { host } = new URL(site.origin);
  const { guard, send, tunnel } = await guardFor([host]);
  expect(await send(`${site.origin}/echo?q='a'`, 'body')).toMatchObject({
    status: 201,
    headers: { 'set-cookie': ['a=1', 'b=2'] },
    body: 'body',
  });
  expect(site.requests[0].url).toBe("/echo?q='a'");
  expect(site.requests[0].headers).not.toHaveProperty('proxy-connection');
  expect(await tunnel(host)).toBe('hello');
  expect(guard.failureOf(site.origin)).toBeUndefined();
});

test('another port is refused under each of its names, plainly and in a tunnel', async () => {
  const [allowed, other] = [await serve({}), await serve({ '/': 'secret' })];
  const { port } = new URL(other.origin);
  const { guard, send, tunnel } = await guardFor([new URL(allowed.origin).host], async () => ['127.0.0.1']);
  for (const host of ['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]', 'localhost', 'inside.test']) {
    await expect(send(`http://${host}:${port}/`)).rejects.toThrow('socket hang up');
    expect(await tunnel(`${host}:${port}`)).toBe(502);
    expect(guard.failureOf(`https://${host}:${port}/x`)).toMatchObject({
      code: 'host-not-allowed',
      message: expect.stringContaining('--allow-host'),
    });
  }
  expect(other.requests).toEqual([]);
});

test('a name is resolved once for a connection, and checked again for the next', async () => {
  const site = await serve({ '/': 'hello' });
  const { host, port } = new URL(site.origin);
  const answers = [['127.0.0.1'], ['::1']];
  const { guard, send } = await guardFor([host], async () => answers.shift()!);
  expect((await send(`http://moving.test:${port}/`)).body).toBe('hello');
  expect(answers).toEqual([['::1']]);
  await expect(send(`http://moving.test:${port}/`)).rejects.toThrow('socket hang up');
  expect(guard.failureOf(`http://moving.test:${port}/`)?.code).toBe('host-not-allowed');
});

test('an unknown name keeps its own code', async () => {
  const { guard, tunnel } = await guardFor([]);
  expect(await tunnel('nowhere.test:443')).toBe(502);
  expect(guard.failureOf('https://nowhere.test/')?.code).toBe('dns-failed');
});

test('an answer that breaks off is not passed on as whole', async () => {
  const site = await serve({ '/': (_, response) => void response.write('a {}', () => response.destroy()) });
  const { send } = await guardFor([new URL(site.origin).host]);
  await expect(send(`${site.origin}/`)).rejects.toThrow('aborted');
});

test('our own requests say why the guard failed them, also after a redirect', async () => {
  const other = await serve({ '/': 'secret' });
  const site = await serve({ '/hop': { status: 302, headers: { location: other.origin } } });
  const { guard } = await guardFor([new URL(site.origin).host]);
  const urls = [other.origin, other.origin.replace('http', 'https'), `${site.origin}/hop`, 'https://nowhere.test/'];
  const codes = await Promise.all(urls.map((url) => fetchBytes(url, { guard }).catch((error) => error.code)));
  expect(codes).toEqual(['host-not-allowed', 'host-not-allowed', 'host-not-allowed', 'dns-failed']);
  expect(other.requests).toEqual([]);
});

test('a tunnel is closed when its client hangs up, even if the server would go on', async () => {
  const server = net.createServer({ allowHalfOpen: true }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const host = `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  const { guard } = await guardFor([host]);
  server.on('connection', (socket) => onTestFinished(() => void socket.destroy()));
  const [, client] = await once(http.request(guard.proxyUrl, { method: 'CONNECT', path: host }).end(), 'connect');
  expect(await text(client.end())).toBe('');
});
