// Makes a site's cookies fit a proxy that has another host and no TLS.

/** A browser takes a cookie with such a name only if it is `Secure`. */
const SECURE_NAME = /^\s*__(Host|Secure|Http)-/i;
const ALIAS = 'check-css.';

/** Chromium and Firefox count loopback as secure. Safari does not, so there such a cookie goes by another name. */
const isSafari = (userAgent: string): boolean => /\bVersion\/.*\bSafari\//.test(userAgent);

/** @example setCookieForProxy('a=1; Domain=a.test; Secure; SameSite=None', '') // a=1; SameSite=Lax */
export function setCookieForProxy(line: string, userAgent: string): string {
  const [pair = '', ...written] = line.split(';');
  const attributes = written.filter((attribute) => !/^\s*domain\s*=/i.test(attribute));
  const needsSecure = SECURE_NAME.test(pair);
  if (needsSecure && !isSafari(userAgent)) return [pair, ...attributes].join(';');
  const plain = attributes
    .filter((attribute) => !/^\s*(secure|partitioned)\s*(=|$)/i.test(attribute))
    .map((attribute) => attribute.replace(/^(\s*samesite\s*=\s*)none/i, '$1Lax'));
  return [needsSecure ? ALIAS + pair.trimStart() : pair, ...plain].join(';');
}

export function cookiesForSite(header: string): string {
  return header
    .split('; ')
    .map((pair) => (pair.startsWith(ALIAS) ? pair.slice(ALIAS.length) : pair))
    .join('; ');
}
