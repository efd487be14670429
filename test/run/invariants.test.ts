import { expect, test } from 'vitest';
import { requestSchema, withConstraints } from '../../lib/contracts/index.ts';
import { buildReport } from '../../lib/run/build-report.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { reportInvariants } from '../../lib/run/invariants.ts';
import { mergeSummaries } from '../../lib/run/summary.ts';
import { asked, judgedClass, page, report, rule, sheet } from '../support/reports.ts';
import { scratchFolder } from '../support/scratch.ts';
import { jobOf } from '../../lib/jobs/index.ts';

const pages = [page('https://a.test/1', { counts: { a: 2 } }), page('https://a.test/2', { counts: { a: 0 } })];
const check = withConstraints(
  (fields: object) => report({ warnings: [], pages, selectors: [asked('a', 2)], ...fields }),
  reportInvariants,
);
const deadButCounted = { selector: 'b', status: 'unused', reason: null, count: 1, pageCount: 1 };

test('a report that adds up passes', () => {
  expect(check({}).selectors).toMatchObject([{ count: 2 }]);
});

test.each([
  ['a total equals the sum over pages', { selectors: [asked('a', 3)] }],
  ['a page count is the number of pages with a match', { selectors: [asked('a', 2, { pageCount: 2 })] }],
  ['each audited page counts once', { auditedPageCount: 3 }],
  ['unused implies a count of 0', { classes: [judgedClass('b', { status: 'unused' })] }],
  ['unused implies a count of 0', { stylesheets: [sheet(null, rule({}, { selectors: [deadButCounted] }))] }],
  ['nothing is on more pages than were audited', { classes: [judgedClass('b', { pageCount: 3 })] }],
  ['a report is complete just when it has no gaps', { complete: false }],
  ['a failed page makes the report incomplete', { pages: [...pages, page('https://a.test/3', { status: 'failed' })] }],
])('%s', (condition, fields) => {
  expect(() => check(fields)).toThrow(`the postcondition "${condition}" fails`);
});

test('a run whose totals have lost its pages gives no report', async () => {
  const request = requestSchema.parse({ selectors: ['a'] });
  const outcome = { summary: mergeSummaries(jobOf(request), []), pages, gaps: [], warnings: [] };
  await expect(buildReport(request, outcome, folderStore(scratchFolder()))).rejects.toMatchObject({
    kind: 'internal',
    condition: 'a total equals the sum over pages',
  });
});
