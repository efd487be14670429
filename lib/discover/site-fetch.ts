import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { type FetchResponse, fetchBytes } from '../network/fetch.ts';
import { retryAfterSeconds } from '../network/retry-after.ts';
import type { Access } from '../contracts/request/access.ts';
import type { Pace } from './rate-limit.ts';
import type { SecretScope } from './secret-scope.ts';

const BUSY_STATUSES = [429, 502, 503, 504];
const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 30_000;

export type SiteFetchSettings = Access & Pick<CheckedRequest, 'timeoutSeconds' | 'retries'>;

export type SiteFetch = (url: string, maxBytes: number) => Promise<FetchResponse<Uint8Array>>;

/** Fetches sitemaps and robots.txt with the run's secrets, pace and retries. */
export function createSiteFetch(
  settings: SiteFetchSettings,
  { guard, signal }: Invocation,
  { secrets, pace }: { secrets: Pick<SecretScope, 'accessFor'>; pace: Pace },
): SiteFetch {
  const timeoutMs = settings.timeoutSeconds * 1000;
  return async (url, maxBytes) => {
    const access = { ...settings, ...secrets.accessFor(url) };
    for (let retryCount = 0; ; retryCount++) {
      const isLastTry = retryCount === settings.retries;
      let retryAfterMs = 0;
      await pace(url);
      try {
        const response = await fetchBytes(url, { access, guard, signal, maxBytes, timeoutMs });
        if (isLastTry || !BUSY_STATUSES.includes(response.status)) return response;
        retryAfterMs = (retryAfterSeconds(response.headers['retry-after']) ?? 0) * 1000;
      } catch (thrown) {
        if (isLastTry || !(thrown instanceof CheckCssError) || !thrown.isRetryable) throw thrown;
      }
      const pauseMs = Math.min(Math.max(retryAfterMs, FIRST_PAUSE_MS * 2 ** retryCount), MAX_PAUSE_MS);
      // After an abort, the next try ends at once with the right error.
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
    }
  };
}
