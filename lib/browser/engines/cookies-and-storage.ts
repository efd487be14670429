import { writeJson } from '../../codecs/index.ts';
import type { Access } from '../../contracts/access.ts';
import type { Cookie, OriginStorage } from '../../contracts/storage-state.ts';

/** The user's `cookies`, for each origin that may have them. */
export function givenCookies({ cookies, origins = [] }: Access): (Cookie & { origin: URL })[] {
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

export function cookieHeaderFor(cookies: Cookie[], url: string): string {
  const { hostname, pathname, protocol } = new URL(url);
  const reaches = ({ domain, path, secure }: Cookie): boolean =>
    (domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : hostname === domain) &&
    `${pathname}/`.startsWith(path.endsWith('/') ? path : `${path}/`) &&
    (!secure || protocol === 'https:' || hostname === 'localhost');
  return cookies
    .filter(reaches)
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ');
}

/** A script for the start of each document, which fills in what its origin's storage lacks. */
export function storageSeedScript(origins: OriginStorage[]): string {
  return `for (const seed of ${writeJson(origins)}) if (seed.origin === self.origin)
    for (const area of ['localStorage', 'sessionStorage']) for (const { name, value } of seed[area])
      if (self[area].getItem(name) === null) self[area].setItem(name, value);`;
}
