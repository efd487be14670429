import { PassThrough } from 'node:stream';
import { streamed, writeJsonTo } from '../codecs/index.ts';
import type { Page } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { renderHtml } from '../report/formats/html/document.ts';

/** Streams the JSON, since a large report exceeds the maximum length of a string. */
async function* reportBytes(report: Report, pages: Iterable<Page> | AsyncIterable<Page>): AsyncGenerator<Uint8Array> {
  const bytes = new PassThrough();
  writeJsonTo(bytes, { ...report, pages: streamed(pages, 'array') }, { pretty: true }).catch((thrown: Error) =>
    bytes.destroy(thrown),
  );
  yield* bytes;
  yield Buffer.from('\n');
}

/** Writes the reports that finish a run. Pass `pages` if `run.report` holds only abridged pages, as on AWS. */
export async function writeReports(
  run: StoredRun,
  pages: Iterable<Page> | AsyncIterable<Page> = run.report.pages,
): Promise<void> {
  await run.store.put(runKeys.report, reportBytes(run.report, pages));
  await run.store.put(runKeys.htmlReport, await renderHtml(run));
}
