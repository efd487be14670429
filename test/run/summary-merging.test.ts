import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson, writeJson } from '../../lib/codecs/index.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { scanStylesheet } from '../../lib/css/scan.ts';
import { mergeSummaries, summarize } from '../../lib/run/summary.ts';
import { judgeJob } from '../../lib/jobs/judge/job.ts';

const text = '.a, .b {} .c {} .constructor {} .a #x {}';
const rules = scanStylesheet(text).rules;
const store: any = {
  get: async (key) => Buffer.from(writeJson({ id: key, url: null, text, rules, definitions: [], references: [] })),
};

const names = fc.subarray(['a', 'b', 'constructor', '__proto__']);
const count = fc.integer({ min: 1, max: 3 });
const evidence = fc.record({
  file: fc.constantFrom('a.js', 'b.js'),
  line: count,
  text: fc.constant('a'),
  strength: fc.constantFrom('name', 'guess'),
});
const unmatched = fc.oneof(
  fc.record({ status: fc.constant('possible'), reason: fc.constant('script'), evidence }),
  fc.constantFrom({ status: 'possible', reason: 'state' }, { status: 'unknown', reason: 'invalid' }),
);
const findings = (id) =>
  fc.tuple(fc.shuffledSubarray([0, 1, 2, 3]), count, unmatched).map(([[first, ...selectors], figure, finding]) => ({
    id,
    used: first === undefined ? [] : [[first, figure]],
    unmatched: [{ ...finding, selectors }],
  }));
const judgement = fc.record({
  stylesheets: fc.subarray(['one', 'two']).chain((ids) => fc.tuple(...ids.map(findings))),
  lateStylesheets: fc.subarray(['two', 'three']).chain((ids) => fc.tuple(...ids.map(findings))),
  classes: fc.tuple(names, count).map(([some, figure]) => some.map((name) => [name, figure])),
  possibleClasses: names,
  guessedClasses: names,
  scriptedClasses: names,
  definitionUses: fc.constant([]),
});
const keys = fc.subarray(['class a', 'class c', 'id x']);
const pageNames = fc.record(
  { names: keys, guessedNames: keys, takesInPages: fc.constant(true), hasAnyId: fc.constant(true) },
  { requiredKeys: ['names', 'guessedNames'] },
);
const pages = fc.array(
  fc.record({ judgement, pageNames, isDuplicate: fc.boolean(), order: fc.nat(), shard: fc.nat(2) }),
  {
    maxLength: 8,
  },
);

test('pages merged in any order or grouping, and through JSON, give one report', async () => {
  const job: any = judgeJob();
  const reportOf = async ({ ofJob, auditedPageCount }) =>
    writeJson(await job.conclude(ofJob, { auditedPageCount, thresholds: requestSchema.parse({}), store }));
  await fc.assert(
    fc.asyncProperty(pages, async (all) => {
      const summed = all.map((page: any, index) => {
        const result = emptyResult(`https://a.test/${index}`, {
          status: 'ok',
          judgement: page.judgement,
          pageNames: page.pageNames,
        });
        return { ...page, summary: summarize(job, result, { isDuplicate: page.isDuplicate, index }) };
      });
      const shards = [2, 0, 1].map((shard) =>
        summed
          .filter((page) => page.shard === shard)
          .sort((a, b) => a.order - b.order)
          .reduce(
            (sum, { summary }) => parseJson(writeJson(mergeSummaries(job, [summary, sum]))),
            mergeSummaries(job, []),
          ),
      );
      expect(await reportOf(mergeSummaries(job, shards))).toBe(
        await reportOf(
          mergeSummaries(
            job,
            summed.map(({ summary }) => summary),
          ),
        ),
      );
    }),
    { seed: 3, numRuns: 200 },
  );
});
