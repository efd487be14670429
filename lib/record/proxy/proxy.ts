// A reverse proxy on loopback for one site, which puts the recorder in its pages.
import { randomBytes } from 'node:crypto';
import http from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { CheckCssError } from '../../contracts/errors.ts';
import { isLoopbackHost } from '../../network/address-rules.ts';
import { bind } from '../../network/bind.ts';
import { MAX_HEADER_BYTES } from '../../network/fetch-transport.ts';
import { chooseProxies } from '../../network/proxies.ts';
import { addressesOf } from './addresses.ts';
import { openChannel } from './channel.ts';
import { OWN_PATH } from './content-policy.ts';
import { forward, type Forwarding, forwardUpgrade, refuse } from './forward.ts';

const HOST = '127.0.0.1';

export interface ProxySettings {
  site: URL;
  /** By default, any that is free. */
  port?: number;
  /** The upstream proxy. */
  proxy?: string;
  insecure?: boolean;
  /** Gets each of the recorder's messages, with the site's own addresses in it. */
  onMessage: (message: string) => void;
  warn: (message: string) => void;
}

export interface RecordingProxy {
  origin: string;
  /** Waits for the last states, and drops all connections. */
  close(): Promise<void>;
}

export async function startRecordingProxy(settings: ProxySettings): Promise<RecordingProxy> {
  const { site, insecure, onMessage, warn } = settings;
  if (isLoopbackHost(site.hostname) && settings.port === Number(site.port)) {
    throw new CheckCssError(
      'port-unusable',
      `Port ${site.port} is the site's own. Choose another for the proxy with -p.`,
    );
  }
  const proxies = chooseProxies({ proxy: settings.proxy });
  const nonce = randomBytes(16).toString('hex');
  const channel = openChannel(onMessage, warn);
  const server = http.createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0, keepAliveTimeout: 0 });
  const port = await bind(server, { host: HOST, port: settings.port ?? 0 });
  const origin = `http://${HOST}:${port}`;

  const waysByHost = new Map<string | undefined, Forwarding>(
    [new URL(origin), new URL(`http://localhost:${port}`)].map((proxy) => [
      proxy.host,
      { addresses: addressesOf(site, proxy), nonce, proxies, insecure, beforePage: channel.caughtUp, warn },
    ]),
  );
  /** None for a request that takes this for a forward proxy, or comes by a name that someone has pointed at loopback. */
  const wayOf = ({ url, headers }: http.IncomingMessage): Forwarding | undefined =>
    url?.startsWith('/') ? waysByHost.get(headers.host) : undefined;

  async function answer(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const way = wayOf(request);
    if (!way) refuse(response, 403, `This is no proxy to set in a browser. Open ${origin} in place of the site.`);
    else if (request.url?.startsWith(OWN_PATH)) await channel.answer(request, response, way.addresses);
    else await forward(request, response, way);
  }

  async function upgrade(request: http.IncomingMessage, client: Duplex): Promise<void> {
    const way = wayOf(request);
    if (!way) client.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
    else if (request.url?.startsWith(OWN_PATH)) channel.upgrade(request, client, way.addresses);
    else await forwardUpgrade(request, client, way);
  }

  const clients = new Set<Socket>();
  server.on('connection', (client) => clients.add(client.on('close', () => clients.delete(client))));
  server.on('request', (request, response) => void answer(request, response).catch(() => response.destroy()));
  server.on('upgrade', (request, client, head) => {
    client.on('error', () => {}).unshift(head);
    upgrade(request, client).catch(() => client.destroy());
  });

  async function close(): Promise<void> {
    await channel.close();
    const closed = new Promise((resolve) => server.close(resolve));
    for (const client of clients) client.destroy();
    await closed;
  }
  return { origin, close };
}
