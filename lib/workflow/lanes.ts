import { viewsOf } from '../contracts/page-settings.ts';
import type { CheckedRequest } from '../contracts/request.ts';

/** With every retry used, a shard of this size stays within an execution's 25,000 history events. */
export const MAX_SHARD_PAGES = 200;
/** A shard's last pages leave its other lanes idle, so few lanes a shard waste least. */
const MAX_PAGES_AT_ONCE = 10;

export interface Lanes {
  shardsAtOnce: number;
  pagesAtOnce: number;
  /** How long each page must keep its lane, for all lanes together to stay within `requestsPerSecond`. */
  turnMs: number;
}

/** Spreads the request's concurrency over the two Maps. */
export function lanesOf(request: CheckedRequest, maxConcurrency: number): Lanes {
  const pagesPerSecond = (request.requestsPerSecond ?? Infinity) / viewsOf(request).length;
  // All lanes start together, so there may be no more of them than one second allows.
  const laneCount = Math.max(1, Math.floor(Math.min(request.concurrency, maxConcurrency, pagesPerSecond)));
  const shardsAtOnce = Math.ceil(laneCount / MAX_PAGES_AT_ONCE);
  const pagesAtOnce = Math.floor(laneCount / shardsAtOnce);
  return { shardsAtOnce, pagesAtOnce, turnMs: (shardsAtOnce * pagesAtOnce * 1000) / pagesPerSecond };
}

/** Cuts pages into shards of one size, as many as keep every lane busy until the end. */
export function cutIntoShards<Page>(pages: Page[], { shardsAtOnce }: Lanes): Page[][] {
  const waveCount = Math.ceil(pages.length / (shardsAtOnce * MAX_SHARD_PAGES));
  const size = Math.ceil(pages.length / (shardsAtOnce * waveCount));
  const shards: Page[][] = [];
  for (let first = 0; first < pages.length; first += size) shards.push(pages.slice(first, first + size));
  return shards;
}
