import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { cutIntoShards, parallelismOf, MAX_SHARD_PAGES } from '../../lib/workflow/parallelism.ts';

function slotsOf(request: object, ceiling: number) {
  const { shardsAtOnce, pagesAtOnce, minSlotMs } = parallelismOf(requestSchema.parse(request), ceiling);
  return { count: shardsAtOnce * pagesAtOnce, pagesPerSecond: (shardsAtOnce * pagesAtOnce * 1000) / minSlotMs };
}

test('nearly as many pages load at once as the request and the deployment allow, and never more', () => {
  const limit = fc.integer({ min: 1, max: 2000 });
  const property = fc.property(limit, limit, (concurrency, ceiling) => {
    const { count, pagesPerSecond } = slotsOf({ concurrency }, ceiling);
    expect(count).toBeLessThanOrEqual(Math.min(concurrency, ceiling));
    expect(count).toBeGreaterThan(0.8 * Math.min(concurrency, ceiling));
    expect(pagesPerSecond).toBe(Infinity);
  });
  fc.assert(property, { seed: 6 });
});

test.each([
  [{ requestsPerSecond: 2 }, 2],
  [{ requestsPerSecond: 25, concurrency: 100 }, 25],
  [{ requestsPerSecond: 0.5, viewports: ['400x800', '800x800'] }, 0.25],
])('%j loads at most %d pages a second, also at the start', (request, rate) => {
  const { count, pagesPerSecond } = slotsOf(request, 2000);
  expect(pagesPerSecond).toBeCloseTo(rate);
  expect(count).toBeLessThanOrEqual(Math.ceil(rate));
});

test('smaller shards can be asked for', () => {
  const shards = cutIntoShards(Array(120).fill(0), parallelismOf(requestSchema.parse({}), 8), 50);
  expect(shards.flat()).toHaveLength(120);
  expect(Math.max(...shards.map(({ length }) => length))).toBeLessThanOrEqual(50);
});

test('shards keep every page in order', () => {
  const property = fc.property(fc.nat(5000), fc.integer({ min: 1, max: 2000 }), (count, concurrency) => {
    const parallelism = parallelismOf(requestSchema.parse({ concurrency }), 2000);
    const pages = Array.from({ length: count }, (_, index) => index);
    const shards = cutIntoShards(pages, parallelism);
    expect(shards.flat().join()).toBe(pages.join());
    expect(shards.every(({ length }) => length > 0 && length <= MAX_SHARD_PAGES)).toBe(true);
  });
  fc.assert(property, { seed: 6 });
});
