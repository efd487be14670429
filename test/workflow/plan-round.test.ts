import path from 'node:path';
import { expect, test } from 'vitest';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { folderStore } from '../../lib/store/folder-store.ts';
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
