import { systemCodeOf } from '../contracts/errors.ts';

const THROTTLING_OR_TIMEOUT = /Throttl|TooManyRequests|SlowDown|RequestLimitExceeded|Timeout/;
const LOST_CONNECTION = ['ECONNRESET', 'ECONNREFUSED', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN'];

/** Whether an error, or one of its causes, is a fault of AWS that may be over in a moment. A refusal is not. */
export function isTransientFault(thrown: unknown): boolean {
  if (!(thrown instanceof Error)) return false;
  const status = (thrown as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode ?? 0;
  return (
    status === 429 ||
    status >= 500 ||
    THROTTLING_OR_TIMEOUT.test(thrown.name) ||
    LOST_CONNECTION.includes(systemCodeOf(thrown) ?? '') ||
    isTransientFault(thrown.cause)
  );
}
