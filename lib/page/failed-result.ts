import { CheckCssError, errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { emptyResult, type PageResult } from '../contracts/results/page-result.ts';
import { HttpError } from '../browser/loading/http-errors.ts';
import { NotAPage } from '../browser/loading/not-a-page.ts';
import type { Notice } from '../contracts/results/notice.ts';

function cancellationOf(signal: AbortSignal): CheckCssError {
  return signal.reason instanceof CheckCssError
    ? signal.reason
    : new CheckCssError('cancelled', 'The run was stopped.');
}

const ONLY_FOR_OTHERS = [401, 403, 404, 405, 410];

/**
 * What a failed load comes to on a page that has recorded states. They may be all there is of it: the tests were logged
 * in, had made the record, or sent a form. With credentials of its own, the run should have got it too.
 */
export function failureNotices(
  { error, warnings }: PageResult,
  thrown: unknown,
  hasCredentials: boolean,
): Pick<PageResult, 'gaps' | 'warnings'> {
  if (!error) return { gaps: [], warnings };
  const message = `Only the page's recorded states count. ${error.message}`;
  const isNotForUs =
    error.code === 'login-required' || (thrown instanceof HttpError && ONLY_FOR_OTHERS.includes(thrown.status));
  if (isNotForUs && !hasCredentials) return { gaps: [], warnings: [{ code: 'page-only-recorded', message }] };
  // That code has the page tried again.
  return {
    gaps: [{ code: errorFrom(error).isRetryable ? 'resource-interrupted' : error.code, message }],
    warnings: [],
  };
}

/** The result of a page that only a recording has, and none of whose states could be audited. */
export function withoutStates(url: string, gaps: Notice[] = []): PageResult {
  const [error = { code: 'state-failed', message: 'The recording has no state of this page.' }, ...others] = gaps;
  return emptyResult(url, { status: 'failed', error, gaps: others });
}

/** The result of a page whose audit threw. `labels` name its view. An error that every page would have is thrown again. */
export function failedResult(
  request: Pick<PageRequest, 'url'>,
  labels: string[],
  thrown: unknown,
  signal?: AbortSignal,
): PageResult {
  const cause = signal?.aborted ? cancellationOf(signal) : thrown;
  if (cause instanceof NotAPage) return emptyResult(request.url, { status: 'skipped', warnings: [cause.notice] });
  const error = toCheckCssError(cause);
  if (error.kind === 'usage') throw error;
  return emptyResult(request.url, {
    status: 'failed',
    error: { code: error.code, message: (labels.length > 0 ? `In ${labels.join(' at ')}: ` : '') + error.message },
    retryAfterSeconds: error instanceof HttpError ? error.retryAfterSeconds : undefined,
  });
}
