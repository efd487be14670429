import type { Notice } from '../contracts/notice.ts';
import type { PageResult } from '../contracts/page-result.ts';
import type { PageSettings } from '../contracts/page-settings.ts';

/** A shorter value, such as a language, is no secret and would blank out ordinary words. */
const MIN_SECRET_LENGTH = 6;

function secretsOf({ headers, cookies, basicAuth, login, steps, storageState }: PageSettings): string[] {
  const values = [
    ...Object.values(headers).map((value) => value.replace(/^(Bearer|Basic|Token) /i, '')),
    ...Object.values(cookies),
    basicAuth?.password,
    ...[...(login?.steps ?? []), ...steps].map(({ text }) => text),
    ...(typeof storageState === 'object' ? storageState.cookies.map(({ value }) => value) : []),
  ];
  const secrets = values.filter((value): value is string => value !== undefined && value.length >= MIN_SECRET_LENGTH);
  return secrets
    .flatMap((secret) => [secret, encodeURIComponent(secret.toWellFormed())])
    .sort((a, b) => b.length - a.length);
}

/** A page may repeat what it was given in its title, its markup or its addresses, and a report must not. */
export function withSecretsScrubbed(result: PageResult, settings: PageSettings): PageResult {
  const secrets = secretsOf(settings);
  if (secrets.length === 0) return result;
  const scrub = (text: string): string => secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  const scrubNotice = ({ code, message }: Notice): Notice => ({ code, message: scrub(message) });
  return {
    ...result,
    finalUrl: result.finalUrl === result.url ? result.url : result.finalUrl.replace(/[?#].*/, scrub),
    title: scrub(result.title),
    error: result.error && scrubNotice(result.error),
    warnings: result.warnings.map(scrubNotice),
    gaps: result.gaps.map(scrubNotice),
    matches: result.matches.map((found) => ({
      ...found,
      places: found.places.map(({ tag, frame, ...place }) => ({
        ...place,
        tag: scrub(tag),
        ...(frame && { frame: scrub(frame) }),
      })),
    })),
  };
}
