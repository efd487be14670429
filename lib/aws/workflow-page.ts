import { LRUCache } from 'lru-cache';
import { endRun } from '../page/end-run.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { PageRef } from '../contracts/workflow.ts';
import { auditPlannedPage, type PageContext } from '../workflow/planned-page.ts';
import { runFiles } from '../workflow/run-files.ts';
import { storage } from './bucket.ts';
import { deployment } from './deployment.ts';
import { log } from './logs.ts';
import { withSecrets } from './secrets.ts';

/** The runs that this process has served lately. A request can be megabytes, and never changes. */
const requests = new LRUCache<string, CheckedRequest>({
  max: 2,
  fetchMethod: (id) => runFiles(storage, id).request.read(),
  dispose: (_request, id) => endRun(id),
});

/** Audits the page that the workflow points at. Its result goes to the bucket. */
export async function auditWorkflowPage(
  ref: PageRef,
  context: Pick<PageContext, 'invoke' | 'guard' | 'signal'>,
): Promise<void> {
  const files = runFiles(storage, ref.id);
  const request = await withSecrets(await requests.forceFetch(ref.id)).catch(async (thrown: unknown) => {
    const error = toCheckCssError(thrown);
    if (error.kind !== 'usage') throw error;
    await files.stop.write(error.toJSON());
  });
  if (!request) return;
  const result = await auditPlannedPage(files, ref, {
    ...context,
    request,
    maxConcurrency: deployment.maxConcurrency,
  });
  if (!result) return;
  // A query can hold a token, so the page is named without it.
  const page = result.url.replace(/[?#].*/, '');
  log('info', `The page is ${result.status}.`, { runId: ref.id, page, code: result.error?.code });
}
