import { writeJson } from '../codecs/index.ts';
import type { Notice } from '../contracts/notice.ts';
import { emptyResult } from '../contracts/page-result.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { Caught, PageRef } from '../contracts/workflow.ts';
import { causeOf } from './caught-error.ts';
import { pageAt, type RunFiles } from './run-files.ts';

/** Stores a failed result for a page whose invocations all failed, unless one of them did store a result. */
export async function recordFailure(files: RunFiles, ref: PageRef, caught: Caught): Promise<Notice> {
  const { url } = await pageAt(files, ref);
  const cure = caught.Error.includes('TooManyRequests')
    ? "Lower the concurrency, or raise the account's limit for Lambda."
    : 'If the page is heavy, raise pageMemoryMb.';
  const error = { code: 'invocation-failed', message: `Lambda could not audit the page (${causeOf(caught)}). ${cure}` };
  await files.store.putIfAbsent(runKeys.page(url), writeJson(emptyResult(url, { status: 'failed', error })));
  return error;
}
