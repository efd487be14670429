// Gets the text of a stylesheet, script or template: from the browser if the page loaded it, else by fetching it.
import { readFile } from 'node:fs/promises';
import { decodeAnswer } from '../../../codecs/text.ts';
import { messageOf, toCheckCssError } from '../../../contracts/errors.ts';
import { withoutCredentials } from '../../../urls/page-url.ts';
import { maySendSecrets, hasSecrets } from '../../../network/credentials.ts';
import { fetchBytes, type FetchResponse } from '../../../network/fetch.ts';
import type { OpenPage } from '../../../browser/engine.ts';
import { mayRequest } from '../../../browser/recorded/rebuild.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { Artifact } from '../../../cache/run-cache.ts';
import type { GatherContext } from '../context.ts';
import type { Notices } from '../gathered.ts';

/** @limit css Stylesheet, script or source map: {MAX_FILE_BYTES}, then `limit-exceeded`. A larger map is skipped. */
const MAX_FILE_BYTES = 32 * 2 ** 20;
/** @limit css Fetching a file that the page did not load: {FETCH_TIMEOUT_MS}, then it has failed. */
const FETCH_TIMEOUT_MS = 15_000;

export interface FetchedFile {
  /** Where the redirects ended. */
  url: string;
  body: Uint8Array | string;
  /** The size of a body that the browser has decoded to text. */
  bodyBytes?: number;
  headers: Record<string, string | string[] | undefined>;
}

/**
 * `missing`: a visitor gets nothing either. `unreachable`: a visitor might. `too-large`: a visitor does.
 * `refused`: we may not ask as a visitor would, who might get it.
 */
export interface ReadFailure {
  why: 'missing' | 'unreachable' | 'too-large' | 'refused';
  detail: string;
}

const FILE: Artifact<Promise<FetchedFile | ReadFailure>> = {
  name: 'file',
  bytesOf: (file) => ('body' in file ? file.body.length : 0),
};

export const withoutFragment = (url: string): string => url.replace(/#.*/s, '');

/** The URL without credentials and query, which could hold a secret or just a version. */
export function nameOfFile(url: string): string {
  return url.startsWith('data:') ? 'data:' : withoutCredentials(url).replace(/[?#].*/s, '');
}

export function textOf(file: Pick<FetchedFile, 'body' | 'headers'>): string {
  return typeof file.body === 'string' ? file.body : decodeAnswer(file.body, contentTypeOf(file));
}

export function contentTypeOf({ headers }: Pick<FetchedFile, 'headers'>): string {
  return String(headers['content-type'] ?? '').toLowerCase();
}

export const HTML_INSTEAD: ReadFailure = { why: 'missing', detail: 'The answer is HTML.' };

/** Many servers answer any unknown address with their home page. */
export function isHtmlPage(file: FetchedFile): boolean {
  return contentTypeOf(file).includes('html') && /^\s*<(?!!--)/.test(textOf(file));
}

export function hasArrived({ state, httpStatus = 200 }: Resource): boolean {
  return state === 'done' && httpStatus < 400;
}

async function oncePerRun(
  { cache }: GatherContext,
  key: string,
  get: () => Promise<FetchedFile | ReadFailure>,
): Promise<FetchedFile | ReadFailure> {
  // With no `await` before a new entry is made, pages that ask at the same moment share one request.
  const pending = cache.find(FILE, key);
  const known = pending && (await pending);
  // Another page's failure to reach it may have been temporary, or have come from that page's cancellation.
  if (known && !('why' in known && known.why === 'unreachable')) return known;
  return cache.put(FILE, key, 0, get());
}

function withinLimit(file: FetchedFile): FetchedFile | ReadFailure {
  if (file.body.length <= MAX_FILE_BYTES) return file;
  return { why: 'too-large', detail: `It is over the limit of ${MAX_FILE_BYTES} bytes.` };
}

/** A server turns a stranger away with a status, or by sending them to its login page. */
function turnsAway(url: string, answer: FetchResponse<Uint8Array>): boolean {
  const stemOf = (address: string): string => new URL(address).pathname.replace(/(\/index)?\.html?$|\/$/, '');
  const isSentElsewhere = stemOf(answer.url) !== stemOf(url) && contentTypeOf(answer).includes('html');
  return answer.status === 401 || answer.status === 403 || isSentElsewhere;
}

async function hasCredentialsFor(url: string, { page, access }: GatherContext): Promise<boolean> {
  return (hasSecrets(access) && maySendSecrets(access, url)) || (await page.cookieHeader(url)) !== '';
}

async function download(url: string, context: GatherContext): Promise<FetchedFile | ReadFailure> {
  const { page, access, guard, signal, isAnonymous } = context;
  try {
    const state = context.recording?.state;
    if (state && !mayRequest(url, state.url)) return { why: 'refused', detail: 'A recorded state may not ask for it.' };
    if (url.startsWith('file:') && !guard) return withinLimit({ url, body: await readFile(new URL(url)), headers: {} });
    if (url.startsWith('data:')) {
      const answer = await fetch(url);
      return { url, body: new Uint8Array(await answer.arrayBuffer()), headers: Object.fromEntries(answer.headers) };
    }
    const limits = { maxBytes: MAX_FILE_BYTES, timeoutMs: FETCH_TIMEOUT_MS };
    const cookieHeader = (address: string): Promise<string> => page.cookieHeader(address);
    const answer = await (isAnonymous
      ? fetchBytes(withoutCredentials(url), { access: { ...access, origins: [] }, guard, signal, ...limits })
      : fetchBytes(url, { access, cookieHeader, guard, signal, ...limits }));
    if (isAnonymous && turnsAway(url, answer) && (await hasCredentialsFor(url, context)))
      return {
        why: 'refused',
        detail: 'It needs a login, which goes only with code and styles that the page plainly loads.',
      };
    if (answer.ok) return answer;
    const isRetryable = answer.status >= 500 || answer.status === 429 || answer.status === 408;
    return { why: isRetryable ? 'unreachable' : 'missing', detail: `The server answered ${answer.status}.` };
  } catch (thrown) {
    const { code } = toCheckCssError(thrown);
    return {
      why: code === 'too-large' ? code : code === 'invalid-url' ? 'missing' : 'unreachable',
      detail: messageOf(thrown),
    };
  }
}

export function fetchFile(url: string, context: GatherContext): Promise<FetchedFile | ReadFailure> {
  const isInline = url.startsWith('data:');
  const name = `${context.isAnonymous ? 'anonymous ' : ''}${withoutFragment(url)}`;
  return isInline ? download(url, context) : oncePerRun(context, name, () => download(url, context));
}

/** A value that changes with the resource's content. Undefined if the headers promise none. */
function versionOf({ headers, bodyBytes }: Resource): string | number | undefined {
  const { etag, 'last-modified': modified, 'cache-control': caching = '', vary = '' } = headers;
  const isCacheable =
    /(^|[\s,])max-age=[1-9]/i.test(caching) &&
    !/no-store|no-cache/i.test(caching) &&
    /^(accept-encoding)?$/i.test(vary);
  return etag ?? modified ?? (isCacheable ? bodyBytes : undefined);
}

/** The body of a request that the page made. With `mayRefetch` we fetch it if the browser no longer has it. */
export function readResource(
  resource: Resource,
  context: GatherContext,
  mayRefetch = true,
): Promise<FetchedFile | ReadFailure> {
  const { finalUrl: url, headers } = resource;
  const read = async (): Promise<FetchedFile | ReadFailure> => {
    const body = await resource.readBody();
    if (body !== undefined && (body.length > 0 || headers['content-length'] === '0'))
      return withinLimit({ url, body, bodyBytes: resource.bodyBytes, headers });
    if (!mayRefetch) return { why: 'unreachable', detail: 'The browser no longer has it.' };
    const again = await fetchFile(url, context);
    return 'why' in again && body !== undefined ? { url, body, headers } : again;
  };
  const version = versionOf(resource);
  // A document or an answer to a script may differ from page to page under one name.
  if (version === undefined || resource.type === 'document' || resource.type === 'data') return read();
  return oncePerRun(context, `${context.browser} ${url} ${version} ${headers['content-length']}`, read);
}

/** What a page has received of an answer that has not ended. */
export async function readStream(resource: Resource): Promise<FetchedFile | ReadFailure> {
  const { finalUrl: url, headers, httpStatus } = resource;
  const body = httpStatus !== undefined && httpStatus < 400 ? await resource.readUnfinished?.() : undefined;
  return body ? withinLimit({ url, body, headers }) : { why: 'unreachable', detail: 'Nothing of it has arrived.' };
}

/** A gap if a verdict could depend on the file, and otherwise a warning. */
export function readFailureNotices(
  noun: string,
  url: string,
  { why, detail }: ReadFailure,
  page: OpenPage,
  isNeeded = false,
): Partial<Notices> {
  const message = `The ${noun} ${nameOfFile(url)} could not be read. ${detail}`;
  const isOwn = URL.parse(url)?.hostname === URL.parse(page.frames[0].url)?.hostname;
  if (why === 'too-large') return { gaps: [{ code: 'limit-exceeded', message }] };
  if (isNeeded || (why === 'unreachable' && isOwn)) return { gaps: [{ code: 'resource-failed', message }] };
  return { warnings: [{ code: 'resource-missing', message }] };
}
