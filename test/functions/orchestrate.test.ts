import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { handler } from '../../functions/orchestrate.ts';
import { CheckCssError } from '../../lib/contracts/errors.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { retryOf } from '../../lib/run/retry.ts';
import { scratchFolder } from '../support/scratch.ts';

// No page is loaded here: the orchestrator knows only `invoke`.
const urlsOf = (count: number) => Array.from({ length: count }, (_, index) => `http://127.0.0.1/${index}`);
const numberOf = (url: string) => Number(url.split('/').at(-1));
const counted = (url: string, count: number, identity = url) =>
  emptyResult(url, {
    status: 'ok',
    counts: { p: count },
    identities: [identity],
    findings: [{ status: count > 0 ? 'used' : 'unused', count }],
  });
const failed = (url: string, code: string, more = {}) =>
  emptyResult(url, { status: 'failed', error: { code, message: code }, ...more });
const run = (pages: number, invoke, request = {}, context = {}) =>
  handler({ urls: urlsOf(pages), selectors: ['p'], ...request }, { invoke, preflight: async () => {}, ...context });

test('sends each URL once, with bounded concurrency, and reports in the order given', async () => {
  let [running, most] = [0, 0];
  const report = await run(
    20,
    async ({ url }) => {
      most = Math.max(most, ++running);
      await sleep(20 - numberOf(url));
      running--;
      return counted(url, numberOf(url));
    },
    { concurrency: 3 },
  );
  expect([most, report.pages.map(({ url }) => url)]).toEqual([3, urlsOf(20)]);
  expect(report.selectors).toEqual([
    { selector: 'p', status: 'used', reason: null, count: 190, pageCount: 19, impact: 'critical' },
  ]);
});

test('the report does not depend on the order in which results arrive', async () => {
  const page = fc.record({ count: fc.nat(3), identity: fc.nat(5), fails: fc.boolean(), delayMs: fc.nat(4) });
  await fc.assert(
    fc.asyncProperty(fc.array(page, { minLength: 1, maxLength: 8 }), async (pages) => {
      const invoke = async ({ url }) => {
        const { count, identity, fails, delayMs } = pages[numberOf(url)];
        await sleep(delayMs);
        return fails ? failed(url, 'timeout') : counted(url, count, `${identity}`);
      };
      expect(await run(pages.length, invoke, { concurrency: 8 })).toEqual(
        await run(pages.length, invoke, { concurrency: 1 }),
      );
    }),
    { seed: 7, numRuns: 25 },
  );
});

test.for([
  [0, 40, 'none'],
  [1, 1, 'local'],
  [1, 2, 'local'],
  [2, 40, 'local'],
  [3, 40, 'shared'],
  [19, 40, 'shared'],
  [20, 40, 'critical'],
  [2, 2, 'critical'],
] as const)('on %i of %i pages the impact is %s', async ([onPages, pages, impact]) => {
  const report = await run(pages, async ({ url }) => counted(url, numberOf(url) < onPages ? 1 : 0));
  expect(report.selectors[0].impact).toBe(impact);
});

test('tries again only after passing faults, and a thrown error costs one page', async () => {
  const tries = [0, 0, 0, 0];
  const report = await run(
    4,
    async ({ url }) => {
      const index = numberOf(url);
      tries[index]++;
      if (index === 3) throw new Error('unexpected');
      return [
        tries[0] < 2 ? failed(url, 'browser-crashed') : counted(url, 1),
        failed(url, 'server-busy'),
        failed(url, 'http-error'),
      ][index];
    },
    { retries: 1 },
  );
  expect([tries, report.pages.map(({ error }) => error?.code)]).toEqual([
    [2, 2, 1, 1],
    [undefined, 'server-busy', 'http-error', 'internal'],
  ]);
});

test('the back-off doubles, and gives way to Retry-After up to two minutes', () => {
  const delayOf = (tries: number, retryAfterSeconds?: number) =>
    retryOf(failed('', 'server-busy', { retryAfterSeconds }), tries, () => 0)?.delayMs;
  expect([delayOf(1), delayOf(2), delayOf(10), delayOf(1, 120), delayOf(1, 121)]).toEqual([
    500,
    1000,
    30_000,
    120_000,
    undefined,
  ]);
});

test('with no page audited, nothing is called unused', async () => {
  const report = await run(1, async ({ url }) => failed(url, 'timeout'));
  expect([report.complete, report.selectors[0].status]).toEqual([false, 'unknown']);
});

test('a full disk stops the run, and the report still has its counts and names the cause', async () => {
  const store = folderStore(scratchFolder());
  let room = 3;
  const put = (key, content) =>
    room-- > 0 ? store.put(key, content) : Promise.reject(new CheckCssError('store-failed', 'The disk is full.'));
  const report = await run(200, async ({ url }) => sleep(1, counted(url, 1)), {}, { store: { ...store, put } });
  expect([report.complete, report.gaps[0], report.pages.length]).toEqual([
    false,
    { code: 'store-failed', message: 'The disk is full.' },
    200,
  ]);
  expect(report.selectors[0].count).toBe(report.pages.filter(({ status }) => status === 'ok').length);
  expect(report.pages.at(-1)?.error?.code).toBe('cancelled');
});

test('a resumed run that is stopped keeps its stored pages, and does not look for the others', async () => {
  const store = folderStore(scratchFolder());
  const stopAt = (last: number, lent = store) => {
    const stop = new AbortController();
    const invoke = async ({ url }) => (numberOf(url) === last && stop.abort(), counted(url, 1));
    return run(150, invoke, { resume: true, concurrency: 1 }, { store: lent, signal: stop.signal });
  };
  await stopAt(2);
  const read: string[] = [];
  const report = await stopAt(3, { ...store, get: (key) => (read.push(key), store.get(key)) });
  expect([report.auditedPageCount, report.pages.length]).toEqual([4, 150]);
  // The HTML report reads the audited pages once more.
  expect(new Set(read.filter((key) => key.includes('pages/'))).size).toBeLessThanOrEqual(4);
});
