import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_DECLARATIONS, mergeExplanations, summarizeExplanation } from '../../../lib/jobs/explain/merge.ts';

const refOf = (property: string, value = '0', stylesheet = 'https://a.test/s.css') => ({
  selector: '.a',
  atRules: [],
  property,
  value,
  isImportant: false,
  stylesheet,
  line: 1,
  column: 1,
  declarationLine: 1,
  declarationColumn: 6,
});
const NONE = { winCount: 0, overriddenCount: 0, noEffectCount: 0, untriedCount: 0, noEffect: [], overriddenBy: [] };
const summaryOf = (declarations: any[], index: number, stylesheetIds: string[] = []) =>
  summarizeExplanation({ declarations, stylesheetIds }, 2, { index, url: `/${index}` });

test('the declarations of pages add up alike in any order and grouping', () => {
  const ref = fc.constantFrom('top', 'left', 'color').map((property) => refOf(property));
  const outcomes = fc.record({
    selectorIndex: fc.nat(1),
    winCount: fc.nat(2),
    overriddenCount: fc.nat(2),
    noEffectCount: fc.nat(2),
    untriedCount: fc.nat(1),
    winsOnlyIn: fc.constantFrom(undefined, 'hover', 'focus', '480px wide'),
    noEffect: fc.array(fc.record({ reason: fc.constantFrom('inline', 'no-box'), count: fc.nat(2) }), { maxLength: 2 }),
    overriddenBy: fc.array(
      ref.map((rival) => ({ ...rival, count: 1 })),
      { maxLength: 2 },
    ),
  });
  const page = fc.record({
    declarations: fc.array(
      fc.tuple(ref, outcomes).map(([a, b]) => ({ ...a, ...b })),
      { maxLength: 4 },
    ),
    ids: fc.subarray(['a', 'b', 'c']),
    shard: fc.nat(2),
  });
  const property = fc.property(fc.array(page, { maxLength: 8 }), (all) => {
    const sumOf = (some: any[]) =>
      mergeExplanations(some.map((each) => summaryOf(each.declarations, all.indexOf(each), each.ids)));
    const shards = [2, 0, 1].map((shard) => sumOf(all.filter((each) => each.shard === shard).reverse()));
    expect(mergeExplanations(JSON.parse(JSON.stringify(shards)))).toEqual(sumOf(all));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test("endless style attributes neither grow a summary nor push a stylesheet's declarations out", () => {
  const pageOf = (index: number) => {
    const own = Array.from({ length: MAX_DECLARATIONS * 0.6 }, (_, at) =>
      refOf('left', `${index}.${at}px`, 'style attribute'),
    );
    return summaryOf(
      [...own, refOf('top')].map((ref) => ({ ...ref, ...NONE, selectorIndex: 0, winCount: 1 })),
      index,
    );
  };
  const [tallies] = mergeExplanations([pageOf(1), pageOf(0)]).tallies;
  expect(tallies).toHaveLength(MAX_DECLARATIONS + 1);
  expect(tallies[0]).toMatchObject({ ref: { property: 'top' }, winCount: 2, pageCount: 2, first: { url: '/0' } });
});
