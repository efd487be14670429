import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeChangeSummaries, summarizeChange } from '../../../lib/jobs/change/merge.ts';

const count = fc.integer({ min: 1, max: 3 });
const digits = fc.array(fc.nat(8), { minLength: 3, maxLength: 3 }).map((all) => all.join(''));
const change = fc.record({
  elementCount: fc.nat(3),
  followerCount: fc.nat(3),
  properties: fc
    .tuple(fc.subarray(['top', 'left']), fc.constantFrom('1px', '2px'), count)
    .map(([names, after, elementCount]) => names.map((name) => ({ name, before: '0px', after, elementCount }))),
  elements: fc.array(fc.record({ kind: fc.constant('changed'), path: fc.constantFrom('a', 'b') }), { maxLength: 2 }),
  onlyIn: fc.constantFrom(undefined, 'before'),
  screenshots: fc.constant([]),
  pairs: fc.array(fc.record({ swap: fc.nat(1), url: fc.constantFrom('a', 'b'), textId: fc.constantFrom('x', 'y') }), {
    maxLength: 1,
  }),
  unpaired: fc.subarray(['a', 'b', 'c', 'd', 'e', 'f', 'g']),
  outcomes: fc.dictionary(fc.constantFrom('one', 'two'), digits),
});

test('the changes of pages add up alike in any order and grouping', () => {
  const pages = fc.array(fc.record({ change, shard: fc.nat(2) }), { maxLength: 8 });
  const property = fc.property(pages, (all) => {
    const sumOf = (some: any[]) =>
      mergeChangeSummaries(
        some.map((page) => summarizeChange(page.change, { url: '', index: all.indexOf(page), isDuplicate: false })),
      );
    const shards = [2, 0, 1].map((shard) => sumOf(all.filter((page) => page.shard === shard).reverse()));
    expect(mergeChangeSummaries(shards)).toEqual(sumOf(all));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
