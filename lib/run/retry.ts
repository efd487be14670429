import { ERROR_KINDS } from '../contracts/errors.ts';
import type { Notice } from '../contracts/notice.ts';
import type { PageResult } from '../contracts/page-result.ts';

const FIRST_DELAY_MS = 500;
const LONGEST_BACK_OFF_MS = 30_000;
/** A server that wants us away for longer is left alone, and the page fails. */
const LONGEST_RETRY_AFTER_MS = 120_000;

/** Why and when to try a page again, if it is worth it. `tries` is how many it has had. */
export function retryOf(
  result: PageResult,
  tries: number,
  random = Math.random,
): { error: Notice; delayMs: number } | undefined {
  const kinds: Record<string, string | undefined> = ERROR_KINDS;
  const error = result.error
    ? [result.error].find(({ code }) => kinds[code] === 'passing')
    : result.gaps.find(({ code }) => code === 'resource-interrupted');
  const askedMs = (result.retryAfterSeconds ?? 0) * 1000;
  if (!error || askedMs > LONGEST_RETRY_AFTER_MS) return undefined;
  // The jitter keeps pages that failed together from returning together.
  const backOffMs = Math.min(FIRST_DELAY_MS * 2 ** (tries - 1), LONGEST_BACK_OFF_MS) * (1 + random() / 2);
  return { error, delayMs: Math.ceil(Math.max(backOffMs, askedMs)) };
}
