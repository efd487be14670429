// Passes requests and WebSockets on to the site.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { toFetchError } from '../../network/fetch-errors.ts';
import { send } from '../../network/fetch-transport.ts';
import type { Proxies } from '../../network/proxies.ts';
import { answerForBrowser, headersForBrowser } from './answer.ts';
import type { PolicyContext } from './content-policy.ts';
import { opensPage, requestForSite } from './request.ts';

export interface Forwarding extends PolicyContext {
  proxies: Proxies;
  insecure?: boolean;
  /** What the answer to a navigation waits for. */
  beforePage: () => Promise<void>;
  /** Told of what keeps pages from being recorded. */
  warn: (message: string) => void;
}

export function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' });
  response.end(`${message}\n`);
}

function closeSignalOf(client: Duplex | ServerResponse): AbortSignal {
  const controller = new AbortController();
  client.once('close', () => client.writableFinished || controller.abort());
  return controller.signal;
}

/** The origin that a page's request is sent on to, if that is beyond the proxy. */
function otherOriginOf(
  request: IncomingMessage,
  answer: IncomingMessage,
  { addresses }: Forwarding,
): string | undefined {
  const { location } = answer.headers;
  const target = location && opensPage(request) && URL.parse(addresses.toProxy(location), addresses.proxy.href);
  return target && target.origin !== addresses.proxy.origin ? target.origin : undefined;
}

export async function forward(request: IncomingMessage, response: ServerResponse, way: Forwarding): Promise<void> {
  const { addresses, proxies, insecure, warn } = way;
  const site = addresses.site.origin;
  const signal = closeSignalOf(response);
  try {
    const { url, ...outgoing } = await requestForSite(request, addresses);
    // On a kept connection a request may be sent twice.
    const keepAlive = outgoing.method === 'GET' && outgoing.body === undefined;
    const [answer] = await Promise.all([
      send(url, { ...outgoing, proxies, insecure, signal, keepAlive }),
      opensPage(request) ? way.beforePage() : Promise.resolve(),
    ]);
    const { headers, body, isUnreadable } = answerForBrowser(request, answer, url, way);
    if (isUnreadable) warn(`${site} sends zstd unasked. Such pages are recorded only on Node 22.15 or later.`);
    const otherOrigin = otherOriginOf(request, answer, way);
    if (otherOrigin) warn(`${site} redirects to ${otherOrigin}, whose pages are not recorded.`);
    response.writeHead(answer.statusCode ?? 502, headers.flat()).flushHeaders();
    await pipeline(body, response);
  } catch (thrown) {
    if (signal.aborted || response.headersSent) return void response.destroy();
    const { message } = toFetchError(thrown, site);
    warn(message);
    refuse(response, 502, `check-css record: ${message}`);
  }
}

/** After the handshake, bytes pass as they are. */
export async function forwardUpgrade(request: IncomingMessage, client: Duplex, way: Forwarding): Promise<void> {
  const { addresses, proxies, insecure } = way;
  const { url, method, headers } = await requestForSite(request, addresses);
  const upgrade = { connection: 'Upgrade', upgrade: request.headers.upgrade ?? '' };
  const signal = closeSignalOf(client);
  const answer = await send(url, { method, headers: { ...headers, ...upgrade }, proxies, insecure, signal });
  const isAccepted = answer.statusCode === 101;
  const lines = [
    `HTTP/1.1 ${answer.statusCode} ${answer.statusMessage}`,
    ...headersForBrowser(request, answer, way).map((header) => header.join(': ')),
    ...(isAccepted ? ['connection: Upgrade', `upgrade: ${answer.headers.upgrade}`] : ['connection: close']),
  ];
  client.write(`${lines.join('\r\n')}\r\n\r\n`, 'latin1');
  if (!isAccepted) return pipeline(answer, client);
  const { socket } = answer;
  socket.on('error', () => client.destroy());
  client.on('close', () => socket.destroy());
  client.pipe(socket.setNoDelay()).pipe(client);
}
