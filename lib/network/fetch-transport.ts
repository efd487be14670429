import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { Readable } from 'node:stream';
import tls from 'node:tls';
import { basicHeader } from './credentials.ts';
import { credentialsIn } from '../urls/page-url.ts';
import type { Invocation } from '../contracts/invocation.ts';
import { isLoopbackHost, LOOPBACK_ADDRESSES, withoutBrackets } from './address-rules.ts';
import { proxyError } from './fetch-errors.ts';
import { type Proxies, proxyFor } from './proxies.ts';
import { trustedContext } from './trusted-certificates.ts';

/**
 * As much as Chromium accepts.
 * @limit pages HTTP headers of our own requests: {MAX_HEADER_BYTES}, then `too-large`.
 */
export const MAX_HEADER_BYTES = 256 * 1024;
/** A header that is about one connection, which a proxy does not pass on. */
export const HOP_HEADER = /^(connection|keep-alive|proxy-.*|te|trailer|upgrade)$/i;

interface Outgoing extends Pick<Invocation, 'guard' | 'signal'> {
  /** With `upgrade`, the answer may be a 101, whose socket is then the caller's. */
  headers: Record<string, string>;
  method?: string;
  /** A stream cannot be sent twice, so it does not go with `keepAlive`. */
  body?: string | Uint8Array | Readable;
  proxies: Proxies;
  insecure?: boolean;
  keepAlive?: boolean;
}

/** Servers close an idle connection after some seconds, so we do it sooner. It keeps no process alive. */
const KEPT_OPEN = { keepAlive: true, timeout: 2000 };
const sharedAgents = { http: new http.Agent(KEPT_OPEN), https: new https.Agent(KEPT_OPEN) };

/** Sends one request: through its proxy, which may be the guard, or else directly. */
export async function send(url: URL, outgoing: Outgoing): Promise<http.IncomingMessage> {
  const { headers, body, signal, insecure, method = body === undefined ? 'GET' : 'POST' } = outgoing;
  const proxy = proxyFor(outgoing.proxies, url);
  const isVerified = !insecure && [url, proxy].some((hop) => hop?.protocol === 'https:');
  const trust = { rejectUnauthorized: !insecure, ...(isVerified && { secureContext: await trustedContext() }) };
  // Browsers also accept headers that break the rules, such as a line that ends without a carriage return.
  const options = { method, headers, signal, ...trust, maxHeaderSize: MAX_HEADER_BYTES, insecureHTTPParser: true };
  const agent = outgoing.keepAlive && sharedAgents[url.protocol === 'https:' ? 'https' : 'http'];
  const isForwarded = proxy?.protocol.startsWith('http') && url.protocol === 'http:' && !headers.upgrade;
  const request =
    proxy && isForwarded
      ? requestTo(new URL(proxy.origin), { ...options, path: url.href, headers: forwardedHeaders(url, proxy, headers) })
      : requestTo(url, { ...options, ...(proxy ? await tunnelOptions(url, proxy, trust) : agent && { agent }) });

  return new Promise((resolve, fail) => {
    const reject = (error: Error): void => fail(outgoing.guard?.failureOf(url.href) ?? error);
    request.on('proxyConnect', (answer: { statusCode: number; statusText: string }) => {
      if (answer.statusCode !== 200) reject(proxyError(url, answer.statusCode, answer.statusText));
    });
    request.on('response', (response) => {
      const { statusCode = 0, statusMessage = '' } = response;
      if (!isForwarded || statusCode !== 407) return resolve(response);
      response.destroy();
      reject(proxyError(url, statusCode, statusMessage));
    });
    if (headers.upgrade) {
      request.on('upgrade', (response, socket, head) => {
        socket.unshift(head);
        resolve(response);
      });
    }
    // A tunnel that is still being set up does not notice the signal.
    const abort = (): void => reject(new Error('aborted'));
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort, { once: true });
    request.on('close', () => signal?.removeEventListener('abort', abort));
    let isAnswered = false;
    request.once('response', () => (isAnswered = true));
    request.on('error', (error) => {
      // The server may close a kept connection just as we use it again.
      const wasStale = request.reusedSocket && !isAnswered && !signal?.aborted;
      if (wasStale) resolve(send(url, { ...outgoing, keepAlive: false }));
      else reject(error);
    });
    if (body instanceof Readable) body.pipe(request);
    else request.end(body);
  });
}

/** A dev server may listen on either address, so both are tried. */
function loopbackOptions({ hostname }: URL): Pick<net.TcpNetConnectOpts, 'lookup' | 'autoSelectFamily'> {
  if (!isLoopbackHost(hostname)) return {};
  const addresses = LOOPBACK_ADDRESSES.map((address) => ({ address, family: net.isIP(address) }));
  return { autoSelectFamily: true, lookup: (_name, _options, answer) => process.nextTick(answer, null, addresses) };
}

function requestTo(url: URL, options: https.RequestOptions): http.ClientRequest {
  // Without a shared agent no idle connection goes stale or outlives the run.
  return (url.protocol === 'https:' ? https : http).request(url, { agent: false, ...loopbackOptions(url), ...options });
}

function forwardedHeaders(url: URL, proxy: URL, headers: Record<string, string>): Record<string, string> {
  const credentials = credentialsIn(proxy);
  return { ...headers, host: url.host, ...(credentials && { 'proxy-authorization': basicHeader(credentials) }) };
}

async function tunnelOptions(url: URL, proxy: URL, trust: tls.ConnectionOptions): Promise<https.RequestOptions> {
  // For an IP address, Node would check the certificate against the proxy's name.
  const host = withoutBrackets(url.hostname);
  const checkServerIdentity: typeof tls.checkServerIdentity = (_, certificate) =>
    tls.checkServerIdentity(host, certificate);
  if (proxy.protocol.startsWith('socks')) {
    const { SocksProxyAgent } = await import('socks-proxy-agent');
    // As in Chrome, a SOCKS 5 proxy resolves the names.
    return { agent: new SocksProxyAgent(proxy.href.replace(/^socks5:/, 'socks5h:')), checkServerIdentity };
  }
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  return { agent: new HttpsProxyAgent<string>(proxy, { ...trust, ...loopbackOptions(proxy) }), checkServerIdentity };
}
