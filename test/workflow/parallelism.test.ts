import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { cutIntoShards, parallelismOf, MAX_SHARD_PAGES } from '../../lib/workflow/parallelism.ts';

test.each([
  [{}, 8, [1, 4, 0]],
  [{ concurrency: 100 }, 8, [1, 8, 0]],
  [{ concurrency: 1000 }, 2000, [100, 10, 0]],
  [{ concurrency: 25 }, 2000, [3, 8, 0]],
  [{ requestsPerSecond: 2 }, 8, [1, 2, 1000]],
  [{ requestsPerSecond: 0.5, viewports: ['400x800', '800x800'] }, 8, [1, 1, 4000]],
])('%j under a ceiling of %i', (request, ceiling, [shardsAtOnce, pagesAtOnce, minSlotMs]) => {
  expect(parallelismOf(requestSchema.parse(request), ceiling)).toEqual({ shardsAtOnce, pagesAtOnce, minSlotMs });
});

test('smaller shards can be asked for', () => {
  const shards = cutIntoShards(Array(120).fill(0), parallelismOf(requestSchema.parse({}), 8), 50);
  expect(shards.map(({ length }) => length)).toEqual([40, 40, 40]);
});

test('lanes never pass the concurrency, and shards keep every page in order', () => {
  const property = fc.property(fc.nat(5000), fc.integer({ min: 1, max: 2000 }), (count, concurrency) => {
    const parallelism = parallelismOf(requestSchema.parse({ concurrency }), 2000);
    const pages = Array.from({ length: count }, (_, index) => index);
    const shards = cutIntoShards(pages, parallelism);
    expect(parallelism.shardsAtOnce * parallelism.pagesAtOnce).toBeLessThanOrEqual(concurrency);
    expect(shards.flat().join()).toBe(pages.join());
    expect(shards.every(({ length }) => length > 0 && length <= MAX_SHARD_PAGES)).toBe(true);
  });
  fc.assert(property, { seed: 6 });
});
