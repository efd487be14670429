// Every request that the browser does not make goes through here: sitemaps, robots.txt, lazy scripts, source maps,
// webhooks and the documents of `--static`.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { Access } from '../contracts/request/access.ts';
import { basicHeader, maySendSecrets, secretHeadersFor } from './credentials.ts';
import { credentialsIn } from '../urls/page-url.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import type { Invocation } from '../contracts/invocation.ts';
import { isWebUrl, withoutCredentials } from '../urls/page-url.ts';
import { decompressed } from './decompress.ts';
import { toFetchError } from './fetch-errors.ts';
import { send } from './fetch-transport.ts';
import { chooseProxies } from './proxies.ts';

/** @limit finding Redirects of a sitemap or robots.txt: {DEFAULT_LIMITS.maxRedirects}, then it is unreadable. */
const DEFAULT_LIMITS = { maxBytes: 20 * 2 ** 20, timeoutMs: 30_000, maxRedirects: 10 };
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const USER_AGENT = 'Mozilla/5.0 (compatible; check-css)';

export interface FetchOptions extends Pick<Invocation, 'guard' | 'signal'> {
  /**
   * For a request to the audited site: page settings, or a whole request. Secrets go only to `origins`, and nowhere
   * without it. Other requests, such as those to a browser's driver, do not take the environment's proxy.
   */
  access?: Partial<Access>;
  /** With a body the request is a POST. */
  body?: string | Uint8Array;
  method?: 'DELETE';
  /** Further headers. They do not follow a redirect to another origin. */
  headers?: Record<string, string>;
  /** The cookies that a browser would send to a URL. Asked again for each redirect. */
  cookieHeader?: (url: string) => Promise<string>;
  /** Told of the `Set-Cookie` headers of each response, redirects included. */
  onSetCookie?: (url: string, lines: string[]) => Promise<void>;
  accept?: string;
  /** Keeps a direct connection open for the next request, which spares it the handshakes. */
  keepAlive?: boolean;
  /** Counted after decompression. */
  maxBytes?: number;
  /** For the whole exchange, redirects and body included. */
  timeoutMs?: number;
  /** With 0, a redirect is returned and not followed. */
  maxRedirects?: number;
}

/** A response of any status. */
export interface FetchResponse<Body> {
  /** Where the redirects ended, without credentials. */
  url: string;
  status: number;
  ok: boolean;
  headers: IncomingHttpHeaders;
  body: Body;
}

/** Fetches a whole response. Any failure to get one is a `CheckCssError`. */
export async function fetchBytes(url: string, options: FetchOptions = {}): Promise<FetchResponse<Uint8Array>> {
  const response = await fetchStream(url, options);
  return { ...response, body: await buffer(response.body) };
}

/** Fetches a URL as a stream. Read the body, or abort the signal, to free the connection. */
export async function fetchStream(
  url: string,
  options: FetchOptions = {},
): Promise<FetchResponse<AsyncIterable<Uint8Array>>> {
  const { maxBytes = DEFAULT_LIMITS.maxBytes, timeoutMs = DEFAULT_LIMITS.timeoutMs } = options;
  const name = withoutCredentials(url);
  const deadline = AbortSignal.timeout(Math.ceil(timeoutMs));
  const signal = options.signal ? AbortSignal.any([deadline, options.signal]) : deadline;

  function toError(thrown: unknown): CheckCssError {
    if (options.signal?.aborted) return new CheckCssError('cancelled', `The request for ${name} was cancelled.`);
    if (!deadline.aborted) return toFetchError(thrown, name);
    return new CheckCssError('timeout', `${name} did not arrive within ${timeoutMs / 1000} s.`);
  }

  async function* bodyOf(response: IncomingMessage): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    try {
      for await (const chunk of (decompressed(response) ?? response) as AsyncIterable<Uint8Array>) {
        bytes += chunk.length;
        if (bytes > maxBytes) throw new CheckCssError('too-large', `${name} is over the limit of ${maxBytes} bytes.`);
        yield chunk;
      }
      // A body that ends with its connection looks whole when it is cut off.
      signal.throwIfAborted();
    } catch (thrown) {
      throw toError(thrown);
    } finally {
      response.destroy();
    }
  }

  try {
    const { response, finalUrl } = await followRedirects(url, { ...options, signal });
    const status = response.statusCode ?? 0;
    return { url: finalUrl, status, ok: status < 300, headers: response.headers, body: bodyOf(response) };
  } catch (thrown) {
    throw toError(thrown);
  }
}

async function followRedirects(
  written: string,
  options: FetchOptions,
): Promise<{ response: IncomingMessage; finalUrl: string }> {
  const { access = {}, guard, signal, maxRedirects = DEFAULT_LIMITS.maxRedirects } = options;
  const first = URL.parse(written);
  if (!first || !isWebUrl(first)) throw new CheckCssError('invalid-url', `${quoted(written)} is no http or https URL.`);
  const credentials = credentialsIn(first);
  const ownHeaders = { ...(credentials && { authorization: basicHeader(credentials) }), ...options.headers };
  const proxies = chooseProxies({ guardUrl: guard?.proxyUrl, proxy: access.proxy }, options.access ? process.env : {});

  let url = first;
  let { body } = options;
  for (let redirects = 0; ; redirects++) {
    url.username = url.password = url.hash = '';
    const headers = { ...(await headersFor(url, options)), ...(url.origin === first.origin && ownHeaders) };
    const response = await send(url, {
      method: options.method,
      headers,
      body,
      signal,
      guard,
      proxies,
      insecure: access.insecure,
      keepAlive: options.keepAlive,
    });
    const { statusCode = 0, headers: responseHeaders } = response;
    if (responseHeaders['set-cookie']) await options.onSetCookie?.(url.href, responseHeaders['set-cookie']);
    if (!REDIRECT_STATUSES.includes(statusCode) || responseHeaders.location === undefined || maxRedirects === 0) {
      return { response, finalUrl: url.href };
    }
    response.destroy();
    if (redirects === maxRedirects) {
      throw new CheckCssError('too-many-redirects', `${first.href} redirects more than ${maxRedirects} times.`);
    }
    // Node reads header bytes as Latin-1, and browsers read this one as UTF-8.
    const next = URL.parse(Buffer.from(responseHeaders.location, 'latin1').toString(), url.href);
    if (!next || !isWebUrl(next)) {
      throw new CheckCssError('navigation-failed', `${url.href} redirects to something that is no http or https URL.`);
    }
    if (statusCode < 307) body = undefined;
    url = next;
  }
}

async function headersFor(
  url: URL,
  { access = {}, cookieHeader, accept = '*/*' }: FetchOptions,
): Promise<Record<string, string>> {
  const { cookie: written = '', ...secrets } = secretHeadersFor(access, url);
  const given = Object.entries((maySendSecrets(access, url) && access.cookies) || {}).map((pair) => pair.join('='));
  const pairs = [...given, written, (await cookieHeader?.(url.href)) ?? ''].flatMap((text) => text.split(/;\s*/));
  // The browser's value of a cookie is newer than the one that the user gave.
  const byName = new Map(pairs.filter(Boolean).map((pair) => [pair.split('=')[0], pair]));
  return {
    accept,
    'accept-encoding': 'gzip, br',
    'user-agent': access.userAgent ?? USER_AGENT,
    ...secrets,
    ...(byName.size > 0 && { cookie: [...byName.values()].join('; ') }),
  };
}
