import { CheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import type { Report } from '../contracts/results/report.ts';
import { requestSchema } from '../contracts/request/request.ts';
import { withOwnStatesOnly } from '../contracts/results/page-result.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { type Manifest, manifestSchema, type StoredRun } from '../contracts/results/stored-run.ts';
import { folderStore } from './folder-store.ts';
import { withReportedIds } from './migrations/results.ts';
import { readPageResult, readReport, readStored, readStylesheet } from './read-stored.ts';

export function storedRunOf(
  store: Store,
  { startedAt, request, secrets, workingFolder }: Manifest,
  report: Report,
): StoredRun {
  return {
    startedAt,
    secrets,
    workingFolder,
    request: checkInput(requestSchema, request),
    report,
    store,
    pageResult: async (url) => {
      const result = await readPageResult(store, runKeys.page(url));
      const isOnlyRecorded = result?.ownStates && report.pages.find((page) => page.url === url)?.recorded?.isOnly;
      return result && withReportedIds((isOnlyRecorded && withOwnStatesOnly(result)) || result, report);
    },
    stylesheet: (id) => readStylesheet(store, id),
  };
}

/** Opens a finished run. `name` is what messages call it. */
export async function openStoredRun(store: Store, name = 'The folder'): Promise<StoredRun> {
  const manifest = await readStored(store, runKeys.manifest, manifestSchema);
  const report = await readReport(store);
  if (manifest && report) return storedRunOf(store, manifest, report);
  const message = manifest
    ? `${name} holds a run that has not finished. Continue it with --resume and its --path.`
    : `${name} holds no run of check-css. Make one with --path.`;
  throw new CheckCssError('run-unreadable', message);
}

/** Opens the finished run in a folder. */
export function openRunIn(folder: string): Promise<StoredRun> {
  return openStoredRun(folderStore(folder), folder);
}
