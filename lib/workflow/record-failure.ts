import { writeJson } from '../codecs/index.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { emptyResult } from '../contracts/results/page-result.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Caught, PageRef } from '../contracts/workflow.ts';
import { causeOf, runErrorOf } from './caught-error.ts';
import { type RunFiles, taskAt } from './run-files.ts';

function pageErrorOf(caught: Caught): Notice {
  if (caught.Error === 'store-failed') return runErrorOf(caught);
  const cure = caught.Error.includes('TooManyRequests')
    ? "Lower the concurrency, or raise maxTotalConcurrency or the account's limit for Lambda."
    : 'If the page is heavy, raise pageMemoryMb.';
  return { code: 'invocation-failed', message: `Lambda could not audit the page (${causeOf(caught)}). ${cure}` };
}

async function hasPageResults({ store }: RunFiles): Promise<boolean> {
  for await (const _key of store.list(runKeys.pages)) return true;
  return false;
}

/**
 * Stores a failed result for a page whose invocations all failed, unless one of them did store a result. If the browser
 * would not start, and has not for any other page either, it stops the run instead.
 */
export async function recordFailure(files: RunFiles, ref: PageRef, caught: Caught): Promise<Notice> {
  if (caught.Error === 'browser-unusable' && !(await hasPageResults(files))) {
    const reason = runErrorOf(caught);
    await files.stop.write(reason);
    return reason;
  }
  const { page, key } = await taskAt(files, ref);
  const error = pageErrorOf(caught);
  await files.store.putIfAbsent(key, writeJson(emptyResult(page.url, { status: 'failed', error })));
  return error;
}
