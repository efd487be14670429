// Gives a page with a token in its address the URL that the run knows it by.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import { createMask } from '../secrets/mask.ts';
import { isSlug, maskUrlTokens, numberedUrl, tokensIn } from '../urls/url-tokens.ts';

export interface PageNamer {
  /** `nearby` are the tokens of the page that links here, which a link may pass on under any name. */
  name(address: string, nearby?: string[]): Pick<PlannedPage, 'url' | 'unmasked'>;
  /** How many pages each masked URL stands for. */
  state(): [string, number][];
}

/** `namedTokens` are those in the URLs of the request. */
export function createPageNamer(namedTokens: string[], earlier?: [string, number][]): PageNamer {
  const counts = new Map(earlier);
  return {
    name(address, nearby = []) {
      const known = [...namedTokens, ...nearby].filter((token) => !isSlug(token) && address.includes(token));
      const { origin } = new URL(address);
      const masked = origin + createMask(known).apply(maskUrlTokens(address.slice(origin.length)));
      if (masked === address) return { url: address };
      const number = (counts.get(masked) ?? 0) + 1;
      counts.set(masked, number);
      const tokens = [...new Set([...known, ...tokensIn(address).filter((token) => !isSlug(token))])];
      return { url: numberedUrl(masked, number), unmasked: { url: address, tokens } };
    },
    state: () => [...counts],
  };
}

/** The part of a page's event that says which page it is. */
export function pageEventOf(
  { url, unmasked, isOnlyRecorded }: PlannedPage,
  urlTokens: string[] = [],
): Pick<PageRequest, 'url' | 'maskedUrl' | 'urlTokens' | 'isOnlyRecorded'> {
  if (isOnlyRecorded) return { url, isOnlyRecorded };
  return unmasked ? { url: unmasked.url, maskedUrl: url, urlTokens: [...urlTokens, ...unmasked.tokens] } : { url };
}

/** The URL to load. */
export const addressOf = ({ url, unmasked }: Pick<PlannedPage, 'url' | 'unmasked'>): string => unmasked?.url ?? url;
