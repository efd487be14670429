import { writeJson } from '../../codecs/index.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { type Cookie, type OriginStorage, quotedCookieName } from '../../contracts/request/storage-state.ts';
import { isLoopbackHost } from '../../network/address-rules.ts';
import type { TabOptions } from '../engine.ts';

/** One from the user's `cookies` has the origin that it is kept to. */
export type StartingCookie = Cookie & { origin?: URL };

/** Browsers count this machine as secure, with or without TLS. */
export const isSecure = ({ protocol, hostname }: URL): boolean => protocol === 'https:' || isLoopbackHost(hostname);

const hasExpired = ({ expires }: Cookie): boolean => expires > 0 && expires * 1000 <= Date.now();

const namesOf = (cookies: Cookie[]): string =>
  [...new Set(cookies.map(({ name, domain }) => `${quotedCookieName(name)} for ${domain}`))].join(', ');

/** The session's cookies, and the user's `cookies` for each origin that may have them. */
export function startingCookies({ state, cookies, origins = [] }: TabOptions): StartingCookie[] {
  // Playwright saves a Firefox cookie that names no SameSite as `None`, which browsers refuse without `Secure`.
  const stored = state.cookies
    .filter((cookie) => !hasExpired(cookie))
    .map((cookie) => (cookie.sameSite === 'None' && !cookie.secure ? { ...cookie, sameSite: undefined } : cookie));
  const given = origins.flatMap((text) => {
    const origin = new URL(text);
    return Object.entries(cookies).map(([name, value]) => ({
      name,
      value,
      origin,
      domain: origin.hostname,
      path: '/',
      expires: -1,
      // These prefixes demand their attributes.
      httpOnly: /^__(host-)?http-/i.test(name),
      secure: /^__(secure|host|http)-/i.test(name) ? isSecure(origin) : origin.protocol === 'https:',
    }));
  });
  return [...stored, ...given];
}

/** Nearly every saved session has a short-lived cookie that is past its time, so this fails nothing. */
export function expiryWarnings(cookies: Cookie[] = []): Notice[] {
  const expired = cookies.filter(hasExpired);
  if (expired.length === 0) return [];
  const message = `These cookies have expired, and were not sent: ${namesOf(expired)}. If the login needs one, save the session again.`;
  return [{ code: 'cookie-expired', message }];
}

/**
 * A login lives in a cookie that scripts cannot read. If a host had such cookies and all have expired, its pages would
 * be audited logged out. Cloudflare's last half an hour, and are no login.
 */
export async function refuseExpiredLogin(cookies: Cookie[], url: string): Promise<void> {
  const ofHost = await cookiesOfHost(cookies, new URL(url).hostname);
  const logins = ofHost.filter(({ httpOnly, name }) => httpOnly && !/^_*cf/.test(name));
  if (logins.length === 0 || !logins.every(hasExpired)) return;
  throw new CheckCssError(
    'login-failed',
    `The session has ended: the cookie ${namesOf(logins)} has expired. Save the session again, or take the cookie out if it is no login.`,
  );
}

/** What tells a cookie from others, however the browser respells its domain and path. */
function identityOf({ name, domain, path }: Cookie): string {
  const url = URL.parse(`http://${domain.replace(/^\./, '')}${path}`);
  return writeJson([name, url?.hostname ?? domain, url?.pathname ?? path]);
}

/** Browsers drop a cookie without a word, and the pages would then be audited logged out. */
export function refuseLostCookies(wanted: Cookie[], held: Cookie[]): void {
  const identities = new Set(held.map(identityOf));
  const lost = wanted.filter((cookie) => !identities.has(identityOf(cookie)) && !hasExpired(cookie));
  if (lost.length === 0) return;
  throw new CheckCssError(
    'login-failed',
    `The browser refused the cookie ${namesOf(lost)}. Check its size, domain and attributes, or take it out.`,
  );
}

export function refuseLostStorage(unrestored: string | undefined): void {
  if (unrestored === undefined) return;
  throw new CheckCssError(
    'login-failed',
    `The browser refused ${unrestored}. Save the session again, or use login steps.`,
  );
}

/** A domain with a leading dot takes in its subdomains. Without the dot, the cookie belongs to that host alone. */
export async function cookiesOfHost(cookies: Cookie[], hostname: string): Promise<Cookie[]> {
  if (cookies.length === 0) return [];
  const { domainMatch } = await import('tough-cookie');
  return cookies.filter(({ domain }) =>
    domain.startsWith('.') ? domainMatch(hostname, domain) : hostname === domain.toLowerCase(),
  );
}

/** The `Cookie` header that a browser with these cookies would send to a URL. */
export async function cookieHeaderFor(cookies: Cookie[], url: string): Promise<string> {
  const target = new URL(url);
  const ofHost = await cookiesOfHost(cookies, target.hostname);
  if (ofHost.length === 0) return '';
  const { pathMatch } = await import('tough-cookie');
  return ofHost
    .filter(
      (cookie) =>
        pathMatch(target.pathname, cookie.path || '/') && (!cookie.secure || isSecure(target)) && !hasExpired(cookie),
    )
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ');
}

/** A script to follow the probe at the start of each document, which fills in what its origin's storage lacks. */
export function storageSeedScript(origins: OriginStorage[]): string {
  return `checkCssProbe.call('restoreStorage', ${writeJson(writeJson([origins]))});`;
}
