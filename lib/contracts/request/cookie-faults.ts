// What makes a browser refuse a cookie. Chrome then refuses all cookies that are set with it, and names none.

/** @limit pages Cookie: {MAX_COOKIE_BYTES}, and {MAX_PATH_BYTES} for its path. */
const MAX_COOKIE_BYTES = 4096;
const MAX_PATH_BYTES = 1024;
// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[\0-\x1f\x7f;]|^ | $/;

interface CookieFields {
  name: string;
  value: string;
  domain: string;
  path: string;
  secure: boolean;
  httpOnly: boolean;
}

const bytesOf = (text: string): number => new TextEncoder().encode(text).length;

/** Each fault is a phrase that quotes nothing of the cookie, whose value is a secret. */
const FAULTS: [hasFault: (cookie: CookieFields) => boolean, phrase: string][] = [
  [({ name, value }) => name === '' && (value === '' || value.includes('=')), 'has no name'],
  [
    ({ name }) => FORBIDDEN.test(name) || name.includes('='),
    'has "=", ";", a control code or outer spaces in its name',
  ],
  [({ value }) => FORBIDDEN.test(value), 'has ";", a control code or outer spaces in its value'],
  [({ name, value }) => bytesOf(name + value) > MAX_COOKIE_BYTES, `is larger than ${MAX_COOKIE_BYTES} bytes`],
  [({ domain }) => /^\.?$|^\.\.|^[\da-f]*:[\da-f]*:/i.test(domain), 'needs a host name as its domain'],
  [
    ({ path }) => !/^(\/|$)/.test(path) || FORBIDDEN.test(path) || bytesOf(path) > MAX_PATH_BYTES,
    `needs a path that starts with "/", has no ";" and is at most ${MAX_PATH_BYTES} bytes`,
  ],
  [({ name, secure }) => /^__(secure|host|http)-/i.test(name) && !secure, 'needs "secure": true for such a name'],
  [({ name, httpOnly }) => /^__(host-)?http-/i.test(name) && !httpOnly, 'needs "httpOnly": true for such a name'],
  [
    ({ name, domain, path }) => /^__host-/i.test(name) && (domain.startsWith('.') || path.length > 1),
    'needs the path "/" and a domain without a leading dot for such a name',
  ],
];

/** Why a browser would refuse the cookie, such as `has no name`. */
export function cookieFault(cookie: CookieFields): string | undefined {
  return FAULTS.find(([hasFault]) => hasFault(cookie))?.[1];
}
