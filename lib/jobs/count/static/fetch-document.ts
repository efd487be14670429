// Fetches documents as a browser's tab would: with the user's secrets, a login's cookies, and those set on the way.
import type { CookieJar } from 'tough-cookie';
import type { Invocation } from '../../../contracts/invocation.ts';
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { Cookie } from '../../../contracts/request/storage-state.ts';
import { cookieHeaderFor } from '../../../browser/engines/cookies-and-storage.ts';
import { HttpError } from '../../../browser/loading/http-errors.ts';
import { nonHtmlKind, NotAPage } from '../../../browser/loading/not-a-page.ts';
import { type FetchOptions, fetchStream } from '../../../network/fetch.ts';
import type { Access } from '../../../contracts/request/access.ts';
import { htmlEncoding } from './html-encoding.ts';

/** @limit pages `--static` document: {MAX_DOCUMENT_BYTES} and {MAX_REDIRECTS} redirects, then the page fails. */
const MAX_DOCUMENT_BYTES = 50 * 2 ** 20;
/** As many as Chrome follows. */
const MAX_REDIRECTS = 20;
const ACCEPT = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';

export interface ServedDocument {
  /** Where the redirects ended. */
  url: string;
  headers: Record<string, string>;
  bytes: Uint8Array;
  encoding: string;
  isXml: boolean;
}

export interface DocumentFetcher {
  /** Throws a coded error, or `NotAPage`. */
  fetch(url: string): Promise<ServedDocument>;
  /** The cookies that the responses have set. */
  cookies(): Promise<Cookie[]>;
}

function cookieStore(
  stored: Cookie[],
): Pick<FetchOptions, 'cookieHeader' | 'onSetCookie'> & Pick<DocumentFetcher, 'cookies'> {
  const received: Cookie[] = [];
  let jar: CookieJar | undefined;
  return {
    cookies: async () => received,
    cookieHeader: async (url) => `${await cookieHeaderFor(stored, url)}; ${jar?.getCookieStringSync(url) ?? ''}`,
    async onSetCookie(url, lines) {
      jar ??= new (await import('tough-cookie')).CookieJar(undefined, { looseMode: true });
      for (const line of lines) {
        const cookie = jar.setCookieSync(line, url, { ignoreError: true });
        if (!cookie) continue;
        const { key: name, value, domain, path, httpOnly, secure } = cookie;
        received.push({ name, value, domain: domain ?? '', path: path ?? '/', expires: -1, httpOnly, secure });
      }
    },
  };
}

/** For the documents of one page, which share their cookies. */
export function documentFetcher(
  settings: Access & Pick<PageSettings, 'timeoutSeconds'>,
  stored: Cookie[],
  { guard, signal }: Pick<Invocation, 'guard' | 'signal'>,
): DocumentFetcher {
  const { cookies, ...cookieOptions } = cookieStore(stored);
  const options = {
    ...cookieOptions,
    guard,
    access: settings,
    accept: ACCEPT,
    keepAlive: true,
    maxBytes: MAX_DOCUMENT_BYTES,
    maxRedirects: MAX_REDIRECTS,
    timeoutMs: settings.timeoutSeconds * 1000,
  };
  async function fetch(url: string): Promise<ServedDocument> {
    const unwanted = new AbortController();
    const signals = signal ? [signal, unwanted.signal] : [unwanted.signal];
    const response = await fetchStream(url, { ...options, signal: AbortSignal.any(signals) });
    const headers = Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, String(value)]));
    const kind = nonHtmlKind({ httpStatus: response.status, headers });
    if (kind || response.status >= 400) {
      unwanted.abort();
      throw kind ? new NotAPage(kind) : new HttpError(response.status, headers['retry-after']);
    }
    const contentType = headers['content-type'] ?? '';
    const isXml = /^\s*application\/xhtml/i.test(contentType);
    const chunks: Uint8Array[] = [];
    for await (const chunk of response.body) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    return { url: response.url, headers, bytes, encoding: htmlEncoding(bytes, contentType, isXml), isXml };
  }
  return { fetch, cookies };
}
