// Pages mask their own results. A run's own notices and errors may quote a sitemap or a redirect.
import { errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { maskUrlTokens } from '../urls/url-tokens.ts';
import { secretsOfRequest, urlTokensOf } from './find-secrets.ts';
import { createMask } from './mask.ts';

export function noticeMasker(request: CheckedRequest): (notice: Notice) => Notice {
  const mask = createMask([...secretsOfRequest(request), ...urlTokensOf(request)]);
  return (notice) => ({ ...notice, message: mask.apply(maskUrlTokens(notice.message)) });
}

/** An error without a secret is passed on as it is, with its cause. */
export function withErrorMasked<Value>(work: Promise<Value>, request: CheckedRequest): Promise<Value> {
  return work.catch((thrown: unknown) => {
    const error = toCheckCssError(thrown).toJSON();
    const masked = noticeMasker(request)(error);
    throw masked.message === error.message ? thrown : errorFrom(masked);
  });
}
