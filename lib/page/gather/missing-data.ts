// A page whose data did not come shows a spinner or an error in its place, so what we count is not what a visitor gets.
import type { OpenPage } from '../../browser/engine.ts';
import { isEventStream } from '../../browser/loading/awaited-requests.ts';
import { errorOf, HttpError, wasWithdrawn } from '../../browser/loading/http-errors.ts';
import type { Resource } from '../../browser/traffic.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { Gathered } from './gathered.ts';

/** Nothing but its address tells a long poll from a slow answer. */
const LONG_POLL =
  /[/_.-](long[-_]?)?poll(ing)?(\.\w+)?\/?(\?|$)|\/(socket\.io|engine\.io|sockjs(-node)?|signalr|cometd|message-bus)\/|[?&](transport=\w*polling|(watch|long[-_]?poll)=(1|true))/i;
const BEACON_PATH = /\/(collect|beacon|rum|track|telemetry|analytics|metrics|logs?|ping|heartbeat|envelope)\/?$/i;
/** A time or a random number in the query, which keeps a request out of caches. */
const CACHE_BUSTER = /(?<=[?&](?:(?:_|t|ts|time|timestamp|r|rand|cb|nocache)=)?)(?:\d{10,}|0\.\d{6,})(?=&|$)/g;

/** The same for each time that a page asks for one thing. */
const questionOf = ({ method, url, sentBodyKey }: Resource): string =>
  [method, url.replace(CACHE_BUSTER, ''), sentBodyKey].join(' ');

function isInBackground(request: Resource): boolean {
  const { pathname, search } = new URL(request.url);
  const isBeacon = request.method === 'POST' && BEACON_PATH.test(pathname);
  return isBeacon || isEventStream(request) || LONG_POLL.test(pathname + search);
}

/** An answer such as 404, and a port that nothing listens on, are the same for every visitor. */
function hasFailed(request: Resource): boolean {
  const { httpStatus = 0 } = request;
  if (httpStatus >= 500) return true;
  const error = wasWithdrawn(request) ? undefined : errorOf(request);
  return error !== undefined && (error.isRetryable || error.code === 'timeout');
}

/** A request is made up for by a later success. One that is still open is, as a poll, by an earlier one too. */
function unansweredRequests(resources: readonly Resource[]): Resource[] {
  const requests = resources.filter(({ type, url }) => type === 'data' && /^https?:/.test(url));
  const lastSuccessAt = new Map<string, number>();
  for (const [index, request] of requests.entries()) {
    const { httpStatus = Infinity, isCutOff } = request;
    if (httpStatus < 400 && !isCutOff && !hasFailed(request)) lastSuccessAt.set(questionOf(request), index);
  }
  return requests.filter((request, index) =>
    hasFailed(request)
      ? (lastSuccessAt.get(questionOf(request)) ?? -1) < index
      : request.isCutOff && !lastSuccessAt.has(questionOf(request)),
  );
}

function gapOf(request: Resource): Notice {
  const { origin, pathname } = new URL(request.url);
  const cause = errorOf(request)?.message ?? 'It was still on its way when the limit on settling was reached.';
  return { code: 'resource-interrupted', message: `The page's data from ${origin}${pathname} did not load. ${cause}` };
}

/** The gaps for data that the page asked its own site for, waited for, and did not get. */
export async function gatherMissingData({
  resources,
  frames,
}: OpenPage): Promise<Gathered<{ retryAfterSeconds?: number }>> {
  const unanswered = unansweredRequests(resources).filter((request) => !isInBackground(request));
  if (unanswered.length === 0) return new Gathered({});

  const { getPublicSuffix } = await import('tough-cookie');
  // `www.example.com` gets its data from `api.example.com`.
  const siteOf = (url: string): string => {
    const { hostname } = new URL(url);
    return getPublicSuffix(hostname, { ignoreError: true }) ?? hostname;
  };
  const ignored = await Promise.all(frames.map((frame) => frame.call('ignoredFetches').catch((): string[] => [])));
  const ignoredUrls = new Set(ignored.flat());
  const missing = unanswered.filter(({ url }) => siteOf(url) === siteOf(frames[0].url) && !ignoredUrls.has(url));
  const waits = missing.map(errorOf).flatMap((error) => (error instanceof HttpError && error.retryAfterSeconds) || []);
  return new Gathered(waits.length > 0 ? { retryAfterSeconds: Math.max(...waits) } : {}, { gaps: missing.map(gapOf) });
}
