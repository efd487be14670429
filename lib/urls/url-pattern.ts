import { matchesWildcards } from '../text/wildcards.ts';
import { hasScheme, percentDecoded } from './page-url.ts';

/**
 * As in robots.txt, `*` is any text and a final `$` is the end of the URL. Where a pattern starts depends on its form:
 *
 *   /blog/*.html$       from the start of the path
 *   https://a.test/b    from the start of the URL
 *   ?page=              anywhere after the origin
 */
export function matchesPattern(pattern: string, url: URL): boolean {
  const isFullUrl = hasScheme(pattern);
  const text = percentDecoded(isFullUrl ? url.href : url.href.slice(url.origin.length));
  const whole =
    (isFullUrl || pattern.startsWith('/') ? '' : '*') + (pattern.endsWith('$') ? pattern.slice(0, -1) : `${pattern}*`);
  return matchesWildcards(whole.split('*').map(percentDecoded), text);
}
