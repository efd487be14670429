import { STATUS_CODES } from 'node:http';
import { CheckCssError } from '../../contracts/errors.ts';
import { retryAfterSeconds } from '../../network/retry-after.ts';
import type { Resource } from '../traffic.ts';

const BUSY_STATUSES = [408, 429, 502, 503, 504];

/** A page that answered with an HTTP error. */
export class HttpError extends CheckCssError {
  readonly status: number;
  readonly retryAfterSeconds: number | undefined;

  constructor(status: number, retryAfter = '') {
    const cure = status === 401 || status === 403 ? ' Give credentials with --header, --cookie or login steps.' : '';
    const answer = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
    super(BUSY_STATUSES.includes(status) ? 'server-busy' : 'http-error', `The server answered ${answer}.${cure}`);
    this.status = status;
    this.retryAfterSeconds = retryAfterSeconds(retryAfter);
  }
}

/** What went wrong with a request, if anything did. */
export function errorOf({ httpStatus = 0, headers, failure }: Resource): CheckCssError | undefined {
  if (httpStatus >= 400) return new HttpError(httpStatus, headers['retry-after']);
  return failure?.error;
}

/** Whether the page or the browser gave a request up, without an error of the server's. */
export const wasWithdrawn = ({ failure, httpStatus = 0 }: Resource): boolean =>
  failure?.isAborted === true && httpStatus < 400;
