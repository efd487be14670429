import { constants } from 'node:buffer';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseJson, readJson, writeJson } from '../codecs/index.ts';
import { type Audit, type AuditList, isFinished, problemDetailsSchema } from '../contracts/audit.ts';
import type { Diff } from '../contracts/results/diff.ts';
import { CheckCssError, errorFrom, messageOf } from '../contracts/errors.ts';
import type { NetworkRequest } from '../contracts/request/network-request.ts';
import { parseWebUrl, withoutCredentials } from '../urls/page-url.ts';
import type { Report } from '../contracts/results/report.ts';
import { retryAfterSeconds } from '../network/retry-after.ts';
import { apiGatewayRegionOf, signedFetch } from './aws-fetch.ts';

export { CheckCssError };
export type { Audit, AuditList, Diff, NetworkRequest, Report };

/** They add up to about a minute, which outlasts a restart of the service. */
const RETRY_DELAYS_MS = [250, 500, 1000, 2000, 4000, 8000, 15_000, 30_000];
const RETRYABLE_STATUSES = [429, 502, 503, 504];
const REDIRECT_STATUSES = [302, 303, 307];
const MAX_RETRY_AFTER_SECONDS = 60;
const LONG_WAIT_SECONDS = 20;

/**
 * @example
 * const options: ClientOptions = { url: 'https://audits.example.com', awsRegion: 'eu-west-1' };
 */
export interface ClientOptions {
  /** Where the service is, such as `http://127.0.0.1:8080`. */
  url: string;
  token?: string | undefined;
  /** Signs requests for IAM authorization. An address of API Gateway's own needs none: it names its region. */
  awsRegion?: string | undefined;
  /** Sends every request to the service, for example signed. Links to other hosts are fetched without it. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

/**
 * @example
 * await client.report(id, { signal: AbortSignal.timeout(30_000) });
 */
export interface CallOptions {
  signal?: AbortSignal | undefined;
}

/**
 * @example
 * await client.start({ urls: ['https://example.com/'] }, { idempotencyKey: 'build-41' });
 */
export interface StartOptions extends CallOptions {
  /** Calls with one key make one audit. */
  idempotencyKey?: string | undefined;
}

/**
 * @example
 * await client.wait(id, { onProgress: ({ progress }) => console.log(progress.done, progress.planned) });
 */
export interface WaitOptions extends CallOptions {
  /** Called about once a second (on AWS, every 1 to 15 seconds), and with the finished audit. */
  onProgress?: ((audit: Audit) => void) | undefined;
}

/**
 * @example
 * const { id } = await client.start({ sitemaps: ['https://example.com/sitemap.xml'] });
 * await client.wait(id);
 * const report = await client.report(id);
 */
export interface Client {
  /** Starts an audit, waits, and gives its report. Aborting the signal cancels the audit. */
  audit(request: NetworkRequest, options?: StartOptions & WaitOptions): Promise<Report>;
  start(request: NetworkRequest, options?: StartOptions): Promise<Audit>;
  get(id: string, options?: CallOptions): Promise<Audit>;
  list(page?: { limit?: number | undefined; after?: string | undefined }, options?: CallOptions): Promise<AuditList>;
  /** Gives the audit once it has ended, and throws its error if it failed without a report. */
  wait(id: string, options?: WaitOptions): Promise<Audit>;
  report(id: string, options?: CallOptions): Promise<Report>;
  /** What changed since the previous run of the audit's schedule. */
  diff(id: string, options?: CallOptions): Promise<Diff>;
  files(id: string, options?: CallOptions): Promise<string[]>;
  /** One of `files`, such as a path in a page's `screenshots`. */
  file(id: string, path: string, options?: CallOptions): Promise<Uint8Array>;
  cancel(id: string, options?: CallOptions): Promise<Audit>;
  delete(id: string, options?: CallOptions): Promise<void>;
}

interface Call extends CallOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

interface Reply {
  response: Response;
  body: Uint8Array;
}

/** A 500 that is not the service's own comes from a gateway or from storage, and those are usually over soon. */
function isRetryable({ status, headers }: Response): boolean {
  return (
    RETRYABLE_STATUSES.includes(status) || (status === 500 && !headers.get('content-type')?.includes('problem+json'))
  );
}

/** 0 if the response asks for no pause. */
function retryAfterMs({ headers }: Response): number {
  return Math.min(retryAfterSeconds(headers.get('retry-after')) ?? 0, MAX_RETRY_AFTER_SECONDS) * 1000;
}

async function parseOrUndefined(bytes: Uint8Array): Promise<unknown> {
  try {
    // The report of a very large run is longer than a string can be.
    return bytes.length > constants.MAX_STRING_LENGTH ? await readJson(bytes) : parseJson(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Creates a client for `check-css start` or a deployment on AWS. Its methods throw `CheckCssError`.
 *
 * @example
 * const client = createClient({ url: 'http://127.0.0.1:8080', token: process.env.CHECK_CSS_TOKEN });
 * const report = await client.audit({ urls: ['https://example.com/'], selectors: ['.btn'] });
 */
export function createClient({ url, token, awsRegion, fetch: ownFetch }: ClientOptions): Client {
  const base = parseWebUrl(url)?.href.replace(/\/*([?#].*)?$/, '');
  if (!base || base !== withoutCredentials(base)) {
    throw new CheckCssError(
      'invalid-url',
      `"${withoutCredentials(url)}" is not a service's address: write it like http://127.0.0.1:8080, with no password`,
    );
  }
  const region = awsRegion || apiGatewayRegionOf(base);
  const send = ownFetch ?? (region ? signedFetch(region) : fetch);
  const unreachable = (why: string): CheckCssError =>
    new CheckCssError('service-unreachable', `No check-css service answers at ${base} (${why}). Is it running?`);
  let hasAnswered = false;

  async function sendOnce(path: string, call: Call): Promise<Reply> {
    const headers = { ...call.headers, ...(token && { authorization: `Bearer ${token}` }) };
    let response = await send(base + path, { ...call, headers, redirect: 'manual' });
    const link = REDIRECT_STATUSES.includes(response.status) && !call.method && response.headers.get('location');
    // A presigned link carries its own credentials, and must not get ours.
    if (link) response = await fetch(new URL(link, base + path), { signal: call.signal });
    return { response, body: new Uint8Array(await response.arrayBuffer()) };
  }

  async function errorOfResponse({ status }: Response, body: Uint8Array): Promise<CheckCssError> {
    const { data } = problemDetailsSchema.safeParse(await parseOrUndefined(body));
    if (data) return errorFrom({ code: data.code, message: data.detail });
    if (status !== 401 && status !== 403) return unreachable(`status ${status}`);
    return new CheckCssError('token-refused', `${base} refused the credentials, with status ${status}.`);
  }

  /** Sends a request, with retries. That is safe for every call, since a start carries an idempotency key. */
  async function sendWithRetries(path: string, call: Call = {}): Promise<Reply> {
    for (let tries = 0; ; tries++) {
      let delayMs = RETRY_DELAYS_MS[tries];
      const reply = await sendOnce(path, call).catch((thrown: unknown) => {
        call.signal?.throwIfAborted();
        if (thrown instanceof CheckCssError) throw thrown;
        // A service that never answered is more likely mistyped than restarting.
        if (hasAnswered && delayMs !== undefined) return undefined;
        throw unreachable(messageOf((thrown instanceof Error && thrown.cause) || thrown) || 'no connection');
      });
      if (reply) {
        const { response, body } = reply;
        hasAnswered = true;
        if (response.ok) return reply;
        if (!isRetryable(response) || delayMs === undefined) throw await errorOfResponse(response, body);
        delayMs = retryAfterMs(response) || delayMs;
      }
      await sleep(delayMs, undefined, { signal: call.signal });
    }
  }

  async function valueOf<Value>({ body }: Reply): Promise<Value> {
    const value = await parseOrUndefined(body);
    if (value instanceof Object) return value as Value;
    throw unreachable('the answer is not JSON');
  }

  const json = async <Value>(path: string, call?: Call): Promise<Value> => valueOf(await sendWithRetries(path, call));
  const at = (id: string, rest = ''): string => `/audits/${encodeURIComponent(id)}${rest}`;

  const client: Client = {
    async audit(request, options = {}) {
      options.signal?.throwIfAborted();
      const { id } = await client.start(request, options);
      try {
        await client.wait(id, options);
      } catch (thrown) {
        if (options.signal?.aborted) await client.cancel(id).catch(() => {});
        throw thrown;
      }
      return client.report(id, options);
    },

    start(request, { idempotencyKey = crypto.randomUUID(), signal } = {}) {
      const headers = { 'content-type': 'application/json', 'idempotency-key': idempotencyKey };
      return json('/audits', { method: 'POST', headers, body: writeJson(request), signal });
    },

    async wait(id, { onProgress, signal } = {}) {
      const longPoll = { prefer: `wait=${onProgress ? 1 : LONG_WAIT_SECONDS}` };
      for (let pauseMs = 0; ;) {
        // A service that names a pause would rather not hold the request open.
        const reply = await sendWithRetries(at(id), { headers: pauseMs > 0 ? {} : longPoll, signal });
        const audit = await valueOf<Audit>(reply);
        onProgress?.(audit);
        if (audit.error && audit.complete === undefined) throw errorFrom(audit.error);
        if (isFinished(audit)) return audit;
        pauseMs = retryAfterMs(reply.response);
        // A proxy that drops `Prefer` must not turn this into a busy loop.
        await sleep(pauseMs || RETRY_DELAYS_MS[0], undefined, { signal });
      }
    },

    list({ limit, after } = {}, { signal } = {}) {
      const query = new URLSearchParams({ ...(limit && { limit: String(limit) }), ...(after && { after }) });
      return json(`/audits?${query.toString()}`, { signal });
    },

    get: (id, { signal } = {}) => json(at(id), { signal }),
    report: (id, { signal } = {}) => json(at(id, '/report.json'), { signal }),
    diff: (id, { signal } = {}) => json(at(id, '/diff'), { signal }),
    files: async (id, { signal } = {}) => (await json<{ files: string[] }>(at(id, '/files'), { signal })).files,
    file: async (id, path, { signal } = {}) =>
      (await sendWithRetries(at(id, `/${path.split('/').map(encodeURIComponent).join('/')}`), { signal })).body,
    cancel: (id, { signal } = {}) => json(at(id, '/cancel'), { method: 'POST', signal }),
    async delete(id, { signal } = {}) {
      await sendWithRetries(at(id), { method: 'DELETE', signal });
    },
  };
  return client;
}
