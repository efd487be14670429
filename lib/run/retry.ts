import { setTimeout as sleep } from 'node:timers/promises';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { emptyResult, type PageResult } from '../contracts/results/page-result.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { cancelledResult } from './stopped.ts';

const FIRST_DELAY_MS = 500;
const MAX_BACK_OFF_MS = 30_000;
/**
 * If a server's `Retry-After` is longer than this, the page fails instead.
 * @limit pages `Retry-After`: {MAX_RETRY_AFTER_MS}, then the page fails at once.
 */
const MAX_RETRY_AFTER_MS = 120_000;

/** Why and when to retry a page, or undefined if a retry would not help. `attempt` counts from 1. */
export function retryOf(
  result: PageResult,
  attempt: number,
  random = Math.random,
): { error: Notice; delayMs: number } | undefined {
  const error = result.error
    ? [result.error].find((notice) => errorFrom(notice).isRetryable)
    : result.gaps.find(({ code }) => code === 'resource-interrupted');
  const retryAfterMs = (result.retryAfterSeconds ?? 0) * 1000;
  if (!error || retryAfterMs > MAX_RETRY_AFTER_MS) return undefined;
  // The jitter keeps pages that failed together from returning together.
  const backOffMs = Math.min(FIRST_DELAY_MS * 2 ** (attempt - 1), MAX_BACK_OFF_MS) * (1 + random() / 2);
  return { error, delayMs: Math.ceil(Math.max(backOffMs, retryAfterMs)) };
}

export interface RetryOptions {
  retries: number;
  /** Audits one page, in this process or on Lambda. */
  invoke(page: PlannedPage): Promise<PageResult>;
  publish(event: RunEvent): Promise<void>;
  /** Aborted to stop the run. An error that every page would meet, such as a usage error, aborts it too. */
  stop: AbortController;
}

async function tryOnce(
  page: PlannedPage,
  { invoke, stop }: Pick<RetryOptions, 'invoke' | 'stop'>,
): Promise<PageResult> {
  if (stop.signal.aborted) return cancelledResult(page.url);
  try {
    return await invoke(page);
  } catch (thrown) {
    if (stop.signal.aborted) return cancelledResult(page.url);
    const error = toCheckCssError(thrown);
    if (error.kind === 'usage') stop.abort(error);
    return emptyResult(page.url, { status: 'failed', error: error.toJSON() });
  }
}

/** A page keeps its place in the pool while it waits, so a struggling server gets fewer requests. */
export async function withRetries(
  page: PlannedPage,
  { retries, publish, ...options }: RetryOptions,
): Promise<PageResult> {
  let lastSuccess: PageResult | undefined;
  for (let attempt = 1; ; attempt++) {
    const result = await tryOnce(page, options);
    // A page that was counted with a gap is worth more than a later failure.
    if (result.status === 'ok') lastSuccess = result;
    const retry = attempt <= retries ? retryOf(result, attempt) : undefined;
    if (!retry) return lastSuccess ?? result;
    await publish({ type: 'retry', page, ...retry });
    await sleep(retry.delayMs, undefined, { signal: options.stop.signal }).catch(() => {});
  }
}
