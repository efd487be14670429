import type { Progress } from '../contracts/audit.ts';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { hasMaskedLinks, type PageResult } from '../contracts/results/page-result.ts';
import { visitOf } from '../discover/admission.ts';
import { duplicateFinder, identitiesOf } from '../run/duplicates.ts';
import { readPageResult } from '../store/read-stored.ts';
import { cancelledResult } from '../run/stopped.ts';
import { createTotals, type Totals } from '../run/totals.ts';
import { recordReduced, progressOf } from './progress.ts';
import { readAhead } from './read-ahead.ts';
import type { PageLinks, RunFiles, Shard } from './run-files.ts';
import { resultKey } from '../run/page-store.ts';
import { jobOf } from '../jobs/index.ts';
import type { Job, Question } from '../jobs/job.ts';

const RESULTS_READ_AT_ONCE = 16;

async function resultOf(
  files: RunFiles,
  { url }: PlannedPage,
  isStopped: boolean,
  question?: Question,
): Promise<PageResult> {
  const result = await readPageResult(files.store, resultKey(url, question));
  if (result && hasMaskedLinks(result)) return { ...result, unmaskedLinks: await files.unmaskedLinks(url).find() };
  if (result || isStopped) return result ?? cancelledResult(url);
  throw new CheckCssError('store-failed', `The result for ${url} is missing from the run.`);
}

/**
 * Extracts what the planner needs from each result. Most links are on every page, so a link within the page's own
 * origin is kept only the first time.
 */
function pageLinksExtractor(): (result: PageResult) => PageLinks {
  const seen = new Set<string>();
  return (result) => {
    const [{ url }, identities] = [result, identitiesOf(result)];
    const visit = visitOf(result);
    const newLinks = visit.links?.filter((link) => !seen.has(link));
    const root = new URL('/', url).href;
    for (const link of newLinks ?? []) if (link.startsWith(root)) seen.add(link);
    return { ...visit, url, identities, links: newLinks };
  };
}

async function withAnswers(
  files: RunFiles,
  job: Job,
  pages: PlannedPage[],
  { question, after, offsets }: NonNullable<Shard['followUp']>,
  isStopped: boolean,
): Promise<Totals> {
  const totals = createTotals(job, await files.totals(after).read());
  const answers = readAhead(offsets, RESULTS_READ_AT_ONCE, async (offset) => ({
    offset,
    result: await resultOf(files, pages[offset] as PlannedPage, isStopped, question),
  }));
  for await (const { offset, result } of answers) totals.addAnswer(offset, result, question);
  return totals.sum();
}

/** Adds up a shard's page results. Returns its progress the first time only, so that metrics count each page once. */
export async function reduceShard(files: RunFiles, shard: string): Promise<Progress | undefined> {
  const [{ pages, firstNames, followUp }, request, stop] = await Promise.all([
    files.shard(shard).read(),
    files.request.read(),
    files.stop.find(),
  ]);
  const job = jobOf(request);
  if (followUp) {
    await files.totals(shard).write(await withAnswers(files, job, pages, followUp, stop !== undefined));
    return undefined;
  }
  const [totals, firstNameOf, linksOf] = [createTotals(job), duplicateFinder(), pageLinksExtractor()];
  const pageLinks: PageLinks[] = [];
  const audited = readAhead(pages, RESULTS_READ_AT_ONCE, async (page) => ({
    page,
    result: await resultOf(files, page, stop !== undefined),
  }));
  for await (const { page, result } of audited) {
    const links = linksOf(result);
    totals.add(page, result, firstNames ? (firstNames[pageLinks.length] ?? undefined) : firstNameOf(links));
    pageLinks.push(links);
  }
  const sum = totals.sum();
  if (firstNames) {
    await files.totals(shard).write(sum);
    return undefined;
  }
  const progress = progressOf(sum.pages);
  await Promise.all([files.pageLinks(shard).write(pageLinks), recordReduced(files, shard, progress)]);
  return (await files.totals(shard).write(sum)) ? progress : undefined;
}
