// Parsing and normalising page URLs. It imports no schema, so that the command starts quickly.
import { maskUrlTokens, tokensIn } from './url-tokens.ts';

const ROUTE_FRAGMENT = /^#(\/|!)./;
const LOCAL_HOST = /^(([^.]+\.)*localhost|\d{1,3}(\.\d{1,3}){3}|\[[\da-f:.]+\])\.?$/i;
const DOMAIN = /^([\p{L}\p{M}\p{N}_-]+\.)+(\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)\.?$/iu;
/** File extensions that must not be mistaken for top-level domains. */
const FILE_EXTENSION =
  /\.([sx]?html?|php|aspx?|jsp|s?css|less|[cm]?js|tsx?|jsonc?|xml|gz|txt|[ct]sv|xlsx?|pdf|png|jpe?g|svg)$/i;
const AUTHORITY = /^(?:[^/?#\\]*@)?(\[[^\]]*\]|[^/?#:\\]*)(:\d+)?(?=$|[/?#])/;
const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;

/**
 * The canonical URL of a page. It has no credentials, and no fragment unless that is a route (`#/a`, `#!a`) or holds a
 * token. `#/` alone is the route that a page starts on, so it is dropped:
 * `https://me:pw@a.test/%7Eb?#/` gives `https://a.test/~b`.
 */
export function pageUrl(url: string | URL): string {
  const page = new URL(url);
  page.username = '';
  page.password = '';
  const isRoute = ROUTE_FRAGMENT.test(page.hash) && page.hash !== '#!/';
  if (!isRoute && tokensIn(page.hash).length === 0) page.hash = '';
  if (page.search === '') page.search = '';
  page.pathname = page.pathname.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(Number.parseInt(escape.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
  });
  return page.href;
}

/** Whether a word without a scheme starts with a host, as `example.com/a` and `localhost:3000` do. */
export function looksLikeHost(word: string): boolean {
  const [authority = '', host = '', port] = AUTHORITY.exec(word) ?? [];
  if (/^(mailto|tel|data|javascript):|\s/i.test(authority) || /^[^:]*@/.test(authority)) return false;
  if (LOCAL_HOST.test(host)) return true;
  return port
    ? /^[\p{L}_][\p{L}\p{N}_.-]+$/u.test(host) || DOMAIN.test(host)
    : DOMAIN.test(host) && !FILE_EXTENSION.test(host);
}

export function hasScheme(text: string): boolean {
  return SCHEME.test(text);
}

/** An http or https URL as a person writes it. A missing scheme is https, or http for localhost and IP addresses. */
export function parseWebUrl(written: string): URL | undefined {
  const text = written.trim();
  const rest = text.replace(/^\/\//, '');
  let full = text;
  if (!hasScheme(text)) {
    if (!looksLikeHost(rest)) return undefined;
    full = `${LOCAL_HOST.test(AUTHORITY.exec(rest)?.[1] ?? '') ? 'http' : 'https'}://${rest}`;
  }
  const url = URL.parse(full);
  return url && isWebUrl(url) ? url : undefined;
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** Takes `user:password@` out of a URL as it was written, also one that cannot be parsed. */
export function withoutCredentials(written: string): string {
  const [scheme = ''] = /^\s*([a-z][a-z\d+.-]*:)?\/\//i.exec(written) ?? [];
  const rest = written.slice(scheme.length);
  // A password with an unescaped `/` or `#` is the usual reason why a URL cannot be parsed.
  const parses = scheme !== '' && URL.canParse(written);
  return scheme + rest.replace(parses ? /^[^/?#\\]*@/ : /^[^/?#\\:]*:(?!\d*\/|\\).*@/s, '');
}

/** A URL as it may be shown and stored. */
export const withoutUrlSecrets = (written: string): string => maskUrlTokens(withoutCredentials(written));

/** Decodes percent escapes, and leaves text alone that has a stray `%`. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The `user:password@` of a URL. */
export function credentialsIn({ username, password }: URL): { username: string; password: string } | undefined {
  return username || password ? { username: percentDecoded(username), password: percentDecoded(password) } : undefined;
}

/** A redirect to https, or to or from `www`, stays on the site. */
export const siteOf = (url: string | URL): string => new URL(url).host.replace(/^www\./, '');
