import { loadsPerPage } from '../contracts/request/page-settings.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';

/** With every retry used, a shard of this size stays within an execution's 25,000 history events. */
export const MAX_SHARD_PAGES = 200;
/** The same under `maxTotalConcurrency`, where a page has many more tries. */
export const MAX_CAPPED_SHARD_PAGES = 50;
/** While a shard's last pages load, its other slots are idle. Few slots for each shard waste the least. */
const MAX_PAGES_AT_ONCE = 10;

export interface Parallelism {
  shardsAtOnce: number;
  pagesAtOnce: number;
  /** The least time that a page occupies its slot, so that all slots together stay within `requestsPerSecond`. */
  minSlotMs: number;
}

/**
 * Divides the request's concurrency between the outer Map (shards) and the inner Map (pages). A slot is one page being
 * loaded. For example, a concurrency of 25 gives 3 shards at once with 8 pages each, which is 24 slots.
 */
export function parallelismOf(request: CheckedRequest, maxConcurrency: number): Parallelism {
  const pagesPerSecond = (request.requestsPerSecond ?? Infinity) / loadsPerPage(request);
  // All slots start together, so there may be no more of them than the rate limit allows in one second.
  const slotCount = Math.max(1, Math.floor(Math.min(request.concurrency, maxConcurrency, pagesPerSecond)));
  const shardsAtOnce = Math.ceil(slotCount / MAX_PAGES_AT_ONCE);
  const pagesAtOnce = Math.floor(slotCount / shardsAtOnce);
  return { shardsAtOnce, pagesAtOnce, minSlotMs: (shardsAtOnce * pagesAtOnce * 1000) / pagesPerSecond };
}

/**
 * Cuts pages into shards of equal size, so that all slots are busy until the end. For example, 900 pages at 2 shards
 * at once become 6 shards of 150, and not 4 of 200 and one of 100.
 */
export function cutIntoShards<Page>(
  pages: Page[],
  { shardsAtOnce }: Parallelism,
  maxShardPages = MAX_SHARD_PAGES,
): Page[][] {
  const waveCount = Math.ceil(pages.length / (shardsAtOnce * maxShardPages));
  const size = Math.ceil(pages.length / (shardsAtOnce * waveCount));
  const shards: Page[][] = [];
  for (let first = 0; first < pages.length; first += size) shards.push(pages.slice(first, first + size));
  return shards;
}
