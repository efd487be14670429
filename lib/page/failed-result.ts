import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { emptyResult, type PageResult, type View } from '../contracts/results/page-result.ts';
import { HttpError } from '../browser/loading/http-errors.ts';
import { NotAPage } from '../browser/loading/not-a-page.ts';
import { viewLabels } from './snapshot.ts';

function cancellationOf(signal: AbortSignal): CheckCssError {
  return signal.reason instanceof CheckCssError
    ? signal.reason
    : new CheckCssError('cancelled', 'The run was stopped.');
}

/** The result of a page whose audit threw. An error that every page would have is thrown again. */
export function failedResult(
  request: Pick<PageRequest, 'url' | 'browsers' | 'viewports'>,
  view: View,
  thrown: unknown,
  signal?: AbortSignal,
): PageResult {
  const cause = signal?.aborted ? cancellationOf(signal) : thrown;
  if (cause instanceof NotAPage) return emptyResult(request.url, { status: 'skipped', warnings: [cause.notice] });
  const error = toCheckCssError(cause);
  if (error.kind === 'usage') throw error;
  const labels = viewLabels(view, request);
  return emptyResult(request.url, {
    status: 'failed',
    error: { code: error.code, message: (labels.length > 0 ? `In ${labels.join(' at ')}: ` : '') + error.message },
    retryAfterSeconds: error instanceof HttpError ? error.retryAfterSeconds : undefined,
  });
}
