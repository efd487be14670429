import { writeJson } from '../../codecs/index.ts';
import type { Access } from '../../contracts/access.ts';
import type { Cookie, OriginStorage } from '../../contracts/storage-state.ts';

/** The user's `cookies`, for each origin that may have them. */
export function cookiesFromOptions({ cookies, origins = [] }: Access): (Cookie & { origin: URL })[] {
  return origins.flatMap((text) => {
    const origin = new URL(text);
    const shared = {
      domain: origin.hostname,
      path: '/',
      expires: -1,
      httpOnly: false,
      secure: origin.protocol === 'https:',
    };
    return Object.entries(cookies).map(([name, value]) => ({ name, value, origin, ...shared }));
  });
}

/** A domain with a leading dot takes in its subdomains. Without the dot, the cookie belongs to that host alone. */
export async function cookiesOfHost(cookies: Cookie[], hostname: string): Promise<Cookie[]> {
  if (cookies.length === 0) return [];
  const { domainMatch } = await import('tough-cookie');
  return cookies.filter(({ domain }) => (domain.startsWith('.') ? domainMatch(hostname, domain) : hostname === domain));
}

/** The `Cookie` header that a browser with these cookies would send to a URL. */
export async function cookieHeaderFor(cookies: Cookie[], url: string): Promise<string> {
  const { hostname, pathname, protocol } = new URL(url);
  const ofHost = await cookiesOfHost(cookies, hostname);
  if (ofHost.length === 0) return '';
  const { pathMatch } = await import('tough-cookie');
  const isSecure = protocol === 'https:' || hostname === 'localhost';
  return ofHost
    .filter(({ path, secure }) => pathMatch(pathname, path) && (!secure || isSecure))
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ');
}

/** A script for the start of each document, which fills in what its origin's storage lacks. */
export function storageSeedScript(origins: OriginStorage[]): string {
  return `for (const seed of ${writeJson(origins)}) if (seed.origin === self.origin)
    for (const area of ['localStorage', 'sessionStorage']) for (const { name, value } of seed[area])
      if (self[area].getItem(name) === null) self[area].setItem(name, value);`;
}
