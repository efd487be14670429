import robotsParser from 'robots-parser';
import { decodeText } from '../codecs/text.ts';
import { messageOf } from '../contracts/errors.ts';
import type { SiteFetch } from './site-fetch.ts';

const AGENT_NAME = 'check-css';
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
  const known = new Map<string, Promise<Robots>>();
  return (origin) => {
    const robots = known.get(origin) ?? readRobots(`${origin}/robots.txt`, fetch);
    known.set(origin, robots);
    return robots;
  };
}

async function readRobots(url: string, fetch: SiteFetch): Promise<Robots> {
  const unreadable = (failure: string): Robots => ({ allows: () => false, sitemaps: [], failure });
  try {
    const { ok, status, body } = await fetch(url, MAX_BYTES);
    if (status >= 500 || status === 429) return unreadable(`${url} answered ${status}.`);
    const rules = parse(url, ok ? decodeText(body) : '');
    return { allows: (page) => rules.isAllowed(page, AGENT_NAME) !== false, sitemaps: rules.getSitemaps() };
  } catch (thrown) {
    return unreadable(messageOf(thrown));
  }
}
