// Pages mask their own results. A run's own notices and errors may quote a sitemap or a redirect.
import { errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { maskUrlTokens } from '../urls/url-tokens.ts';
import { type SecretSettings, secretsOfRequest, type UrlSettings, urlTokensOf } from './find-secrets.ts';
import { createMask } from './mask.ts';

export function noticeMasker(settings: SecretSettings & UrlSettings): (notice: Notice) => Notice {
  const mask = createMask([...secretsOfRequest(settings), ...urlTokensOf(settings)]);
  return (notice) => ({ ...notice, message: mask.apply(maskUrlTokens(notice.message)) });
}

/** An error without a secret is passed on as it is, with its cause. */
export function withErrorMasked<Value>(work: Promise<Value>, settings: SecretSettings & UrlSettings): Promise<Value> {
  return work.catch((thrown: unknown) => {
    const error = toCheckCssError(thrown).toJSON();
    const masked = noticeMasker(settings)(error);
    throw masked.message === error.message ? thrown : errorFrom(masked);
  });
}
