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
  const [first = '', ...parts] = whole.split('*').map(percentDecoded);
  const last = parts.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.slice(position).endsWith(last);
}
