import type { OptionUsage } from './usage.ts';

/** The value is a secret, so no message repeats it. */
function pairParser(separator: string, example: string): (text: string) => [string, string] {
  return (text) => {
    const at = text.indexOf(separator);
    if (at < 1) throw new Error(`must be written like ${example}`);
    return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  };
}

function parseBasicAuth(text: string): object {
  const at = text.indexOf(':');
  if (at < 0) throw new Error('must be written like user:password');
  return { username: text.slice(0, at), password: text.slice(at + 1) };
}

/** Cookies copied from a browser's request come several to a line. */
function parseCookies(text: string): [string, string][] {
  return text.replace(/;\s*$/, '').split(';').map(pairParser('=', 'name=value'));
}

export const ACCESS_OPTIONS: OptionUsage[] = [
  {
    flag: 'header',
    key: 'headers',
    value: "'K: V'",
    repeatable: true,
    parse: pairParser(':', "'Name: value'"),
    collect: (pairs) => Object.fromEntries(pairs as [string, string][]),
    help: "a request header, for the pages' own origin only",
  },
  {
    flag: 'cookie',
    key: 'cookies',
    value: 'K=V',
    repeatable: true,
    parse: parseCookies,
    collect: (lists) => Object.fromEntries(lists.flat() as [string, string][]),
    help: "a cookie, for the pages' own origin only",
  },
  {
    flag: 'basic-auth',
    key: 'basicAuth',
    value: 'USER:PASSWORD',
    parse: parseBasicAuth,
    help: 'HTTP basic authentication',
  },
  { flag: 'storage-state', key: 'storageState', value: 'FILE', help: 'cookies and storage, as Playwright saves them' },
  { flag: 'user-agent', key: 'userAgent', value: 'TEXT', help: 'the User-Agent header' },
  { flag: 'proxy', key: 'proxy', value: 'URL', help: 'an upstream proxy' },
  { flag: 'insecure', key: 'insecure', help: 'accept a self-signed certificate' },
];
