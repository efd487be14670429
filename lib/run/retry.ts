import { setTimeout as sleep } from 'node:timers/promises';
import type { PlannedPage } from '../contracts/discovery.ts';
import { errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/notice.ts';
import { emptyResult, type PageResult } from '../contracts/page-result.ts';
import type { RunEvent } from '../contracts/run-event.ts';

const FIRST_DELAY_MS = 500;
const MAX_BACK_OFF_MS = 30_000;
/** A server that wants us away for longer is left alone, and the page fails. */
const MAX_RETRY_AFTER_MS = 120_000;

/** Why and when to try a page again, if it is worth it. `tries` is how many it has had. */
export function retryOf(
  result: PageResult,
  tries: number,
  random = Math.random,
): { error: Notice; delayMs: number } | undefined {
  const error = result.error
    ? [result.error].find((notice) => errorFrom(notice).isRetryable)
    : result.gaps.find(({ code }) => code === 'resource-interrupted');
  const askedMs = (result.retryAfterSeconds ?? 0) * 1000;
  if (!error || askedMs > MAX_RETRY_AFTER_MS) return undefined;
  // The jitter keeps pages that failed together from returning together.
  const backOffMs = Math.min(FIRST_DELAY_MS * 2 ** (tries - 1), MAX_BACK_OFF_MS) * (1 + random() / 2);
  return { error, delayMs: Math.ceil(Math.max(backOffMs, askedMs)) };
}

export interface Tries {
  retries: number;
  /** Audits one page, somewhere. */
  invoke(page: PlannedPage): Promise<PageResult>;
  publish(event: RunEvent): Promise<void>;
  /** Aborted to stop the run, also from in here by an error that every page would meet. */
  stop: AbortController;
}

export const cancelledResult = (url: string): PageResult =>
  emptyResult(url, { status: 'failed', error: { code: 'cancelled', message: 'The run was stopped.' } });

async function tryOnce(page: PlannedPage, { invoke, stop }: Pick<Tries, 'invoke' | 'stop'>): Promise<PageResult> {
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
export async function withRetries(page: PlannedPage, { retries, publish, ...trying }: Tries): Promise<PageResult> {
  let counted: PageResult | undefined;
  for (let tries = 1; ; tries++) {
    const result = await tryOnce(page, trying);
    // A page that was counted with a gap is worth more than a later failure.
    if (result.status === 'ok') counted = result;
    const retry = tries <= retries ? retryOf(result, tries) : undefined;
    if (!retry) return counted ?? result;
    await publish({ type: 'retry', page, ...retry });
    await sleep(retry.delayMs, undefined, { signal: trying.stop.signal }).catch(() => {});
  }
}
