import path from 'node:path';
import { expect, test } from 'vitest';
import { MAX_PAGES } from '../../lib/contracts/request/discovery.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
import { digest } from '../../lib/text/digest.ts';
import { MAX_CAPPED_SHARD_PAGES } from '../../lib/workflow/parallelism.ts';
import { planRound } from '../../lib/workflow/plan-round.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serve } from '../support/site.ts';

function planner(settings: object) {
  const root = scratchFolder();
  const files = runFiles((folder) => folderStore(path.join(root, folder)), 'run');
  const context = { request: requestSchema.parse(settings), maxConcurrency: 8 };
  return { files, plan: (index: number) => planRound(files, index, context) };
}

test.each([
  [999, true, []],
  [1000, false, ['max-rounds']],
])('a crawl has at most 1,000 rounds: after %i, work is %s', async (index, hasWork, gaps) => {
  const url = 'https://shop.example/';
  const { files, plan } = planner({ urls: [url], crawl: true, ignoreRobots: true });
  const [shard] = (await plan(0)).shards;
  await files.pageLinks(shard).write([{ url, finalUrl: url, identities: [], status: 'ok', links: [`${url}next`] }]);
  await files.round(index - 1).write(await files.round(0).read());
  expect((await plan(index)).hasWork).toBe(hasWork);
  expect((await files.round(index).read()).crawlGaps.map(({ code }) => code)).toEqual(gaps);
});

test("a secret that a sitemap echoes is masked in the plan's gaps and in its error", async () => {
  const secret = 'k3y-9f2c-77';
  const echo = `<url><loc>ftp://files.example/${secret}</loc></url>`;
  const { origin } = await serve({
    '/some.xml': `<urlset>${echo}<url><loc>/a</loc></url></urlset>`,
    '/none.xml': `<urlset>${echo}</urlset>`,
  });
  const planFor = (name: string) => planner({ sitemaps: [`${origin}/${name}.xml`], headers: { 'X-Key': secret } });
  const { files, plan } = planFor('some');
  await plan(0);
  const message = expect.stringContaining('ftp://files.example/***');
  expect((await files.round(0).read()).startGaps).toMatchObject([{ message }]);
  await expect(planFor('none').plan(0)).rejects.toMatchObject({ code: 'sitemap-unreadable', message });
});

test('the shards of a million pages are each handed out once, in states below 256 KiB', async () => {
  const url = 'https://shop.example/';
  const { files, plan } = planner({ urls: [url] });
  const shards = Array.from({ length: MAX_PAGES / MAX_CAPPED_SHARD_PAGES }, (_, index) => digest(String(index)));
  const closed = { isSettled: true, isFollowedUp: true, startGaps: [], crawlGaps: [], warnings: [] };
  await files.round(0).write({ ...closed, shards, pending: shards, pageCount: MAX_PAGES });
  const handedOut: string[] = [];
  for (let work = await plan(0); work.hasWork; work = await plan(work.round)) {
    expect(JSON.stringify(work).length).toBeLessThan(256 * 1024);
    handedOut.push(...work.shards);
  }
  expect(handedOut).toEqual(shards);
});

test('a crawl follows the links of all shards of a depth that took two rounds', async () => {
  const url = 'https://shop.example/';
  const { files, plan } = planner({ urls: [url], crawl: true, ignoreRobots: true });
  const [shard] = (await plan(0)).shards;
  await files.pageLinks(shard).write([{ url, finalUrl: url, identities: [], status: 'ok', links: [`${url}next`] }]);
  await Promise.all([files.shard('empty').write({ pages: [] }), files.pageLinks('empty').write([])]);
  await files.round(1).write({ ...(await files.round(0).read()), pending: [shard, ...Array(5000).fill('empty')] });
  expect((await plan(2)).shards).toEqual(['empty']);
  const [next] = (await plan(3)).shards;
  expect((await files.shard(next).read()).pages).toMatchObject([{ url: `${url}next` }]);
});
