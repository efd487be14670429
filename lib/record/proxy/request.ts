// A browser's request, as the site would have got it without the proxy.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { canDecompress } from '../../network/decompress.ts';
import { HOP_HEADER } from '../../network/fetch-transport.ts';
import type { Addresses } from './addresses.ts';
import { cookiesForSite } from './cookies.ts';

/**
 * A larger body is streamed to the site as it is.
 * @limit recording The proxy rewrites URLs in request bodies of up to {MAX_TRANSLATED_BODY_BYTES}.
 */
const MAX_TRANSLATED_BODY_BYTES = 16 * 2 ** 20;
const MAY_HOLD_ADDRESSES = /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain|[^;]*[/+]json)\b/i;

/** Whether an HTML answer to this request will be shown as a page, and not put into one by a script. */
export function opensPage({ headers }: IncomingMessage): boolean {
  const { 'sec-fetch-dest': destination = '', 'sec-fetch-mode': mode, accept = '' } = headers;
  if (mode === 'navigate' || /^(document|i?frame|object|embed)$/.test(destination)) return true;
  // A service worker may pass a navigation on under another mode, and older browsers name none.
  const looksLikeNavigation = mode === undefined || headers['upgrade-insecure-requests'] !== undefined;
  return looksLikeNavigation && accept.startsWith('text/html') && !headers['x-requested-with'];
}

/** What a service worker fetches, it may serve as a page later. Its requests have its script as their referrer. */
export const isFromWorker = ({ headers }: IncomingMessage): boolean => /^[^?]*\.m?js(\?|$)/.test(headers.referer ?? '');

function headersForSite(request: IncomingMessage, { toSite }: Addresses): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [name, value] of Object.entries(request.headers)) {
    if (!HOP_HEADER.test(name) && name !== 'host' && name !== 'expect') headers[name] = toSite(String(value));
  }
  if (headers.cookie) headers.cookie = cookiesForSite(headers.cookie);
  const encodings = headers['accept-encoding']?.split(',').map((entry) => entry.trim()) ?? [];
  headers['accept-encoding'] =
    encodings.filter((entry) => canDecompress(entry.replace(/\s*;.*/, ''))).join(', ') || 'identity';
  if (opensPage(request)) {
    // The browser's copy may be one that a script fetched, which has no recorder.
    delete headers['if-none-match'];
    delete headers['if-modified-since'];
  }
  return headers;
}

/** Translates a form's fields, and none of its files. */
function translatedBody(text: string, contentType: string, { toSite }: Addresses): string {
  const boundary = /^multipart\/.*\bboundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary === undefined) return toSite(text);
  const isFile = (part: string): boolean => /\bfilename\*?=/i.test(part.slice(0, part.indexOf('\r\n\r\n')));
  return text
    .split(`--${boundary}`)
    .map((part) => (isFile(part) ? part : toSite(part)))
    .join(`--${boundary}`);
}

export interface SiteRequest {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body?: Uint8Array | Readable;
}

export async function requestForSite(request: IncomingMessage, addresses: Addresses): Promise<SiteRequest> {
  // Joined as text, since as a relative URL `//b.test/` would name another host.
  const url = new URL(addresses.site.origin + addresses.toSite(request.url ?? '/'));
  const headers = headersForSite(request, addresses);
  const head = { url, method: request.method ?? 'GET', headers };
  const { 'content-type': type = '', 'content-length': length = '0' } = headers;
  if (headers['transfer-encoding']) return { ...head, body: request };
  if (Number(length) === 0) return head;
  const isText = MAY_HOLD_ADDRESSES.test(type) && !headers['content-encoding'];
  if (!isText || Number(length) > MAX_TRANSLATED_BODY_BYTES) return { ...head, body: request };
  const body = Buffer.from(translatedBody((await buffer(request)).toString('latin1'), type, addresses), 'latin1');
  return { ...head, headers: { ...headers, 'content-length': String(body.length) }, body };
}
