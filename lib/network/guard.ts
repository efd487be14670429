import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Guard } from '../contracts/invocation.ts';
import { destinationOf, spellDestination } from './address-rules.ts';
import { HOP_HEADER, MAX_HEADER_BYTES } from './fetch-transport.ts';
import { type GuardRules, openGuardedSocket } from './guarded-socket.ts';

const MAX_REMEMBERED_FAILURES = 10_000;

export interface RunningGuard extends Guard {
  close(): Promise<void>;
}

/** Connects to a URL's host for as long as `client` stays open. */
type Connect = (url: URL, client: Duplex | http.ServerResponse) => Promise<Socket>;

function endToEndHeaders({ rawHeaders }: http.IncomingMessage): string[] {
  return rawHeaders.filter((_, index) => !HOP_HEADER.test(rawHeaders[index - (index % 2)] ?? ''));
}

async function forward(request: http.IncomingMessage, response: http.ServerResponse, connect: Connect): Promise<void> {
  const url = new URL(request.url ?? '');
  if (url.protocol !== 'http:') throw new Error('only http is sent without a tunnel');
  const socket = await connect(url, response);
  const outgoing = http.request({
    createConnection: () => socket,
    method: request.method,
    path: request.url?.replace(/^http:\/\/[^/?]*\/?/i, '/'),
    headers: [...endToEndHeaders(request), 'Connection', 'close'],
    maxHeaderSize: MAX_HEADER_BYTES,
    // Browsers accept malformed responses. The connection serves one request, so nothing can be smuggled on it.
    insecureHTTPParser: true,
  });
  const upstream = await new Promise<http.IncomingMessage>((resolve, reject) => {
    request.pipe(outgoing.on('response', resolve).on('error', reject).on('close', reject));
  });
  // A site must not send 407: passed on by a proxy, it would make the browser ask for proxy credentials.
  if (upstream.statusCode === 407) throw new Error('only a proxy may answer 407');
  response.sendDate = false;
  response.writeHead(upstream.statusCode ?? 502, endToEndHeaders(upstream)).flushHeaders();
  await pipeline(upstream, response);
}

async function tunnel(authority: string, client: Duplex, head: Buffer, connect: Connect): Promise<void> {
  const socket = await connect(new URL(`http://${authority}`), client);
  client.write('HTTP/1.1 200 Connection established\r\n\r\n');
  socket.write(head);
  socket.on('error', () => client.destroy());
  // Closes both sockets when the client hangs up, even if the server ignores that.
  client.on('end', () => client.destroy());
  client.pipe(socket).pipe(client);
}

/**
 * Starts the proxy that guarded runs connect through. If a connection fails or is refused, the proxy sends nothing that
 * could be mistaken for the site's response, and `failureOf` says why.
 */
export async function startGuard(rules: GuardRules): Promise<RunningGuard> {
  const failures = new Map<string, CheckCssError>();
  const clients = new Set<Socket>();

  const connect: Connect = async (url, client) => {
    const destination = destinationOf(url);
    const key = spellDestination(destination);
    const clientClosed = new AbortController();
    client.once('close', () => clientClosed.abort());
    try {
      const socket = await openGuardedSocket(destination, rules, clientClosed.signal);
      clientClosed.signal.addEventListener('abort', () => socket.destroy());
      failures.delete(key);
      return socket.on('error', () => {});
    } catch (thrown) {
      if (!clientClosed.signal.aborted) failures.set(key, toCheckCssError(thrown));
      if (failures.size > MAX_REMEMBERED_FAILURES) failures.delete(failures.keys().next().value ?? '');
      throw thrown;
    }
  };

  const server = http.createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0, keepAliveTimeout: 0 });
  server.on('connection', (client) => clients.add(client.on('close', () => clients.delete(client))));
  server.on('request', (request, response) => void forward(request, response, connect).catch(() => response.destroy()));
  server.on('connect', (request, client, head) => {
    client.on('error', () => {});
    tunnel(request.url ?? '', client, head, connect).catch(() =>
      client.resume().end('HTTP/1.1 502 Bad Gateway\r\n\r\n'),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');

  return {
    proxyUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    failureOf: (url) => (URL.canParse(url) ? failures.get(spellDestination(destinationOf(new URL(url)))) : undefined),
    async close() {
      for (const client of clients) client.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
