import robotsParser from 'robots-parser';
import { decodeText } from '../codecs/text.ts';
import { memoized } from '../collections/maps.ts';
import { messageOf } from '../contracts/errors.ts';
import type { SiteFetch } from './site-fetch.ts';

const AGENT_NAME = 'check-css';
/** @limit finding robots.txt: {MAX_BYTES}, then `robots-unreadable`. */
const MAX_BYTES = 5 * 2 ** 20;

// The package's types describe an ES module, but it is CommonJS.
const parse = robotsParser as unknown as typeof robotsParser.default;

export interface Robots {
  allows(url: string): boolean;
  sitemaps: string[];
  /** Why the file could not be read. It then allows nothing, as RFC 9309 asks. */
  failure?: string;
}

export type RobotsOf = (origin: string) => Promise<Robots>;

/** Reads each origin's robots.txt once. */
export function createRobotsReader(fetch: SiteFetch): RobotsOf {
  return memoized((origin) => readRobots(`${origin}/robots.txt`, fetch));
}

/** Letters, digits and these signs mean the same whether they are percent-encoded or not. */
const PLAIN = /^[\w.~!(),:@-]$/;

/**
 * One spelling for a path and query, so that rules and links agree however each is encoded (RFC 9309, 2.2.2):
 * `/%7ea?f[0]=é` and `/~a?f%5b0%5d=%C3%A9` both become `/~a?f%5B0%5D=%C3%A9`. The separators `/?&=+;` stay as they are
 * written, since `%2F` is not `/`.
 */
function respell(text: string): string {
  return text.replace(/%([\da-f]{2})|[^/?&=+;]/giu, (written, hex?: string) => {
    const bytes = hex ? Buffer.from(hex, 'hex') : Buffer.from(written);
    const character = bytes.toString();
    return PLAIN.test(character) ? character : bytes.toString('hex').toUpperCase().replace(/../g, '%$&');
  });
}

/** In a rule, `*` and a closing `$` are wildcards. */
function respellRules(text: string): string {
  return text.replace(/^([ \t]*(?:dis)?allow[ \t]*:)([^#\r\n]*)/gim, (_, field: string, written: string) => {
    const rule = written.trim();
    const end = rule.endsWith('$') ? '$' : '';
    return field + rule.replace(/\$$/, '').split('*').map(respell).join('*') + end;
  });
}

function respellUrl(page: string): string {
  const { origin, pathname, search } = new URL(page);
  return origin + respell(pathname + search);
}

async function readRobots(url: string, fetch: SiteFetch): Promise<Robots> {
  const unreadable = (failure: string): Robots => ({ allows: () => false, sitemaps: [], failure });
  try {
    const { ok, status, body } = await fetch(url, MAX_BYTES);
    if (status >= 500 || status === 429) return unreadable(`${url} answered ${status}.`);
    const rules = parse(url, ok ? respellRules(decodeText(body)) : '');
    return { allows: (page) => rules.isAllowed(respellUrl(page), AGENT_NAME) !== false, sitemaps: rules.getSitemaps() };
  } catch (thrown) {
    return unreadable(messageOf(thrown));
  }
}
