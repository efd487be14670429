// Turns one origin into another in text, however the text escapes it.
import { escapeRegExp } from '../../text/escape-regexp.ts';

/** How a colon and a slash are written. */
type Escaping = [colon: string, slash: string];

/** Plainly, in JSON and scripts (also in a string within a string), and in HTML. */
const IN_TEXT: Escaping[] = [
  ...['/', '\\/', '\\\\/', '\\\\\\/', '\\u002F', '\\u002f', '\\x2F', '&#x2F;', '&#x2f;', '&#47;'].map(
    (slash): Escaping => [':', slash],
  ),
  ['\\u003A', '\\/'],
  ['&#x3A;', '&#x2F;'],
];
const IN_QUERIES: Escaping[] = [
  ['%3A', '%2F'],
  ['%3a', '%2f'],
  ['%3A', '/'],
  [':', '%2F'],
  ['%253A', '%252F'],
];
/** What follows a host only if another is meant: `a.test.org`, `a.test:8080`, `a.test@b.test`. */
const OTHER_HOST = String.raw`[\w@-]|\.\w|:\d`;

export interface Translation {
  (text: string): string;
  /** How much of a text can be translated before the rest has arrived: all but what may be the start of an address. */
  settledLength(text: string): number;
}

function translation(from: URL, to: URL, escapings: Escaping[]): Translation {
  const isSecure = from.protocol === 'https:';
  const suffix = to.protocol === 'https:' ? 's' : '';
  // An https site that writes `http:` means itself. An http site that writes `https:` means another server.
  const schemes = ['', 'http', 'ws', ...(isSecure ? ['https', 'wss'] : [])];
  const hosts = from.port ? [from.host] : [`${from.host}:${isSecure ? 443 : 80}`, from.host];
  const replacements = new Map<string, string>();
  const patterns: string[] = [];
  for (const [colon, slash] of escapings) {
    const spell = (scheme: string, host: string): string =>
      `${scheme && `${scheme}:`}//${host}`.replaceAll(':', colon).replaceAll('/', slash);
    for (const scheme of schemes) {
      for (const host of hosts) {
        const written = spell(scheme, host);
        replacements.set(written, spell(scheme && (scheme.startsWith('ws') ? 'ws' : 'http') + suffix, to.host));
        patterns.push(`${scheme ? '' : `(?<!${escapeRegExp(colon)})`}${escapeRegExp(written)}`);
      }
    }
  }
  const pattern = new RegExp(`(?:${patterns.join('|')})(?!${OTHER_HOST})`, 'g');
  const starts = new Set(
    [...replacements.keys()]
      .flatMap((written) => [`:${written}`, `${written}.`, `${written}:`])
      .flatMap((whole) => Array.from(whole, (_, index) => whole.slice(0, index + 1))),
  );
  const longest = Math.max(...Array.from(starts, (start) => start.length));
  const name = from.hostname.split(':')[0] ?? '';

  function startBefore(text: string, end: number): number {
    let start = Math.max(0, end - longest);
    while (start < end && !starts.has(text.slice(start, end))) start++;
    return start;
  }
  // Twice, since what may start an address may also go on with one: the `w` of `//a.test.w`.
  const settledLength = (text: string): number => startBefore(text, startBefore(text, text.length));
  const translate = (text: string): string =>
    text.includes(name) ? text.replace(pattern, (written) => replacements.get(written) ?? written) : text;
  return Object.assign(translate, { settledLength });
}

export interface Addresses {
  site: URL;
  proxy: URL;
  /** Leaves an address in a query as it is: that is for a server to read, and may be signed or registered there. */
  toProxy: Translation;
  toSite: Translation;
}

/**
 * @example
 * const { toProxy, toSite } = addressesOf(new URL('https://a.test'), new URL('http://127.0.0.1:81'));
 * toProxy('"wss:\\/\\/a.test\\/live"'); // "ws:\/\/127.0.0.1:81\/live"
 * toSite('?next=http%3A%2F%2F127.0.0.1%3A81%2F'); // ?next=https%3A%2F%2Fa.test%2F
 */
export function addressesOf(site: URL, proxy: URL): Addresses {
  return {
    site,
    proxy,
    toProxy: translation(site, proxy, IN_TEXT),
    toSite: translation(proxy, site, [...IN_TEXT, ...IN_QUERIES]),
  };
}

export async function* translated(texts: AsyncIterable<string>, translate: Translation): AsyncGenerator<string> {
  let held = '';
  for await (const text of texts) {
    held += text;
    const length = translate.settledLength(held);
    yield translate(held.slice(0, length));
    held = held.slice(length);
  }
  yield translate(held);
}
