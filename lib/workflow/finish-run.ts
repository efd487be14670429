import type { Audit } from '../contracts/audit.ts';
import { errorFrom } from '../contracts/errors.ts';
import type { Page } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import { HTML_LIMITS } from '../report/formats/html/gather.ts';
import { buildReport } from '../run/build-report.ts';
import { finalStatusOf } from '../run/final-status.ts';
import { writeManifest } from '../run/manifest.ts';
import { pageGaps } from '../run/reported-pages.ts';
import { storedRunOf } from '../store/stored-run.ts';
import { mergeSummaries } from '../run/summary.ts';
import type { Totals } from '../run/totals.ts';
import { writeReports } from '../run/write-reports.ts';
import { storeDiff } from '../schedule/outcome.ts';
import { progressOf } from './progress.ts';
import { readTotals } from './read-shards.ts';
import { type RunFiles, runFiles, type Storage } from './run-files.ts';
import { jobOf } from '../jobs/index.ts';
import type { Job } from '../jobs/job.ts';

function withoutDetails(page: Page): Page {
  const change = page.change && { change: { ...page.change, properties: [], elements: [], screenshots: [] } };
  return { ...page, views: [], matches: [], screenshots: [], ...change };
}

/** To save memory, only the pages that the HTML report shows in detail keep their details. */
async function mergeShards(files: RunFiles, shards: string[], job: Job): Promise<Totals> {
  let summary = mergeSummaries(job, []);
  const pages: Page[] = [];
  for await (const totals of readTotals(files, shards)) {
    summary = mergeSummaries(job, [summary, totals.summary]);
    for (const page of totals.pages) pages.push(pages.length < HTML_LIMITS.detailedPages ? page : withoutDetails(page));
  }
  return { summary, pages };
}

async function* fullPages(files: RunFiles, shards: string[]): AsyncGenerator<Page> {
  for await (const { pages } of readTotals(files, shards)) {
    yield* pages;
  }
}

/** Compares a schedule's run with its previous one, unless that has expired. */
async function compareWithPrevious(
  storage: Storage,
  { id, schedule }: Audit,
  report: Report,
): Promise<Audit['schedule']> {
  if (!schedule) return undefined;
  const files = runFiles(storage, id);
  const after = { ...report, pages: report.pages.map(withoutDetails) };
  await files.briefReport.write(after);
  const before = schedule.previousId && (await runFiles(storage, schedule.previousId).briefReport.find());
  return before ? { ...schedule, changed: (await storeDiff(before, after, files.store)).changed } : schedule;
}

/**
 * Merges the shards into the same reports that a local run writes, and records the run's final status. If that is
 * `failed` it throws, so that the execution fails too.
 */
export async function finishRun(storage: Storage, id: string, roundCount: number): Promise<void> {
  const files = runFiles(storage, id);
  const [audit, ending] = await Promise.all([files.records.get(id), files.ending.find()]);
  if (ending?.error) throw errorFrom(ending.error);
  if (!audit || ending) return;
  const [request, { startedAt }, stop, { shards, startGaps, crawlGaps, warnings, recording }] = await Promise.all([
    files.request.read(),
    files.start.read(),
    files.stop.find(),
    files.round(roundCount - 1).read(),
  ]);
  const { summary, pages } = await mergeShards(files, shards, jobOf(request));
  const stopError = stop && errorFrom(stop);
  if (stopError?.kind === 'usage' && summary.auditedPageCount === 0) throw stopError;

  const gaps = [...(stop ? [stop] : []), ...startGaps, ...crawlGaps, ...pageGaps(pages)];
  const report = await buildReport(request, { summary, pages, gaps, warnings, recording }, files.store);
  const manifest = await writeManifest(files.store, request, startedAt);
  await writeReports(storedRunOf(files.store, manifest, report), fullPages(files, shards));
  const final = finalStatusOf(report, stop?.code === 'cancelled');
  await files.ending.write({
    ...audit,
    ...final,
    startedAt,
    finishedAt: new Date().toISOString(),
    progress: progressOf(pages),
    schedule: final.status === 'done' ? await compareWithPrevious(storage, audit, report) : audit.schedule,
  });
  if (final.error) throw errorFrom(final.error);
}
