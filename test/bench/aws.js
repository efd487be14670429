// Drives recorded page results through the synthesized workflow and its built bundles, and sets each function's
// memory and time against what it is configured with. Usage: aws.js [selectors|stylesheets [PAGES]]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { GetObjectCommand, HeadObjectCommand } from '@aws-sdk/client-s3';
import { handler as orchestrate } from '../../dist/functions/orchestrate.js';
import { runKeys } from '../../dist/lib/contracts/results/run-keys.js';
import { openRunIn } from '../../dist/lib/store/stored-run.js';
import { listen, startCloud } from '../support/aws/cloud.ts';
import { BUCKET } from '../support/aws/template.ts';
import { serveSite, SITES } from './support/sites.js';

const JOBS = { selectors: ['.btn', 'a', 'input'], stylesheets: [] };
const [onlyJob, pagesArgument] = process.argv.slice(2);
const PAGE_COUNT = Number(pagesArgument ?? 100_000);
/** This often, a page is the first one under another name, so that its shard is reduced again. */
const DUPLICATE_EVERY = 5000;

/** Audits SB Admin 2 for real. */
async function record(selectors) {
  const [site, folder] = [
    await serveSite(SITES['sb-admin-2']),
    mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-')),
  ];
  await orchestrate({ urls: site.urls, selectors, path: folder });
  site.close();
  const run = await openRunIn(folder);
  const results = await Promise.all(site.urls.map(run.pageResult));
  const stylesheets = await Promise.all(run.report.stylesheets.map(({ id }) => run.stylesheet(id)));
  rmSync(folder, { recursive: true });
  return { results, stylesheets };
}

async function measure(job, selectors) {
  const { results, stylesheets } = await record(selectors);
  const urls = Array.from(
    { length: PAGE_COUNT },
    (_, index) => `https://shop.example/products/category-${index % 97}/item-${index}.html`,
  );
  const sitemap = await listen((_request, response) => response.end(urls.join('\n')));
  const indexByKey = new Map(urls.map((url, index) => [runKeys.page(url), index]));
  const bodies = results.map((result) =>
    JSON.stringify({ ...result, url: undefined, finalUrl: undefined, identities: undefined }).slice(1),
  );
  const isDuplicate = (index) => index > 0 && index % DUPLICATE_EVERY === 0;

  // The page results are made as they are asked for, since the stand-in for S3 holds its objects in memory.
  const cloud = await startCloud(
    () => ({ allowedHosts: [new URL(sitemap.url).host], maxConcurrency: 20 }),
    (request, reply) => {
      const index = indexByKey.get(/check-css-run[^?]*/.exec(request.url)?.[0]);
      if (index === undefined) return undefined;
      const own = { url: urls[index], finalUrl: urls[index], identities: [urls[isDuplicate(index) ? 0 : index]] };
      return reply.send(`${JSON.stringify(own).slice(0, -1)},${bodies[index % bodies.length]}`);
    },
  );
  cloud.faults.interfere = async (name, { id }, invoke) => {
    if (name === 'finish') {
      for (const sheet of stylesheets)
        await cloud.bucket.put(`runs/${id}/${runKeys.stylesheet(sheet.id)}`, JSON.stringify(sheet));
    }
    return name === 'audit-page' ? {} : invoke();
  };

  const execution = cloud.start('bench', { sitemaps: [`${sitemap.url}/sitemap.txt`], selectors, concurrency: 20 });
  const { output, error } = await execution.ended;
  if (error) throw error;
  const report = { Bucket: BUCKET, Key: `runs/${output.id}/report.json` };
  const { ContentLength } = await cloud.s3.send(new HeadObjectCommand(report));
  const head = await text((await cloud.s3.send(new GetObjectCommand({ ...report, Range: 'bytes=0-9999' }))).Body);
  const counted = urls.flatMap((_, index) => (isDuplicate(index) ? [] : results[index % results.length]));
  assert.match(head, new RegExp(`"auditedPageCount": ${counted.length},`));
  for (const selector of selectors) {
    assert.match(head, new RegExp(`"count": ${counted.reduce((sum, { counts }) => sum + counts[selector], 0)},`));
  }

  const resultKilobytes = bodies.join('').length / bodies.length / 1000;
  const stateBytes = execution.states.reduce((most, { length }) => Math.max(most, length), 0);
  console.log(
    `${job}: ${PAGE_COUNT} results of ${resultKilobytes.toFixed(0)} kB, a report of ${(ContentLength / 1e6).toFixed(0)} MB`,
  );
  const share = (used, limit, unit) => `${used.toFixed(0)} of ${limit} ${unit} (${((100 * used) / limit).toFixed(0)}%)`;
  for (const name of ['plan', 'reduce-shard', 'finish']) {
    const [{ peakMb, longestSeconds, count }, { memoryMb, seconds }] = [
      cloud.lambda.usage[name],
      cloud.template.functions[name],
    ];
    console.log(`  ${name}, ${count}x: ${share(peakMb, memoryMb, 'MB')}, ${share(longestSeconds, seconds, 's')}`);
    if (peakMb > memoryMb || longestSeconds > seconds) process.exitCode = 1;
  }
  console.log(`  largest state: ${share(stateBytes / 1024, 256, 'KiB')}`);
  sitemap.close();
  await cloud.close();
}

for (const [job, selectors] of Object.entries(JOBS)) if (job === (onlyJob ?? job)) await measure(job, selectors);
