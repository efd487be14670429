import { setTimeout as sleep } from 'node:timers/promises';
import { writeJson } from '../codecs/index.ts';
import { CheckCssError, type ErrorCode, errorFrom, toCheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { PageRef } from '../contracts/workflow.ts';
import { pageEventOf } from '../discover/masked-pages.ts';
import { comparedRootsOf } from '../discover/other-side.ts';
import { type Orchestration, settingsForPages } from '../run/orchestrate.ts';
import { withRetries } from '../run/retry.ts';
import { parallelismOf } from './parallelism.ts';
import { type PageTask, type RunFiles, taskAt } from './run-files.ts';

const STOP_POLL_MS = 3000;
const BROWSER_FAULTS: ErrorCode[] = [
  'browser-crashed',
  'tab-crashed',
  'browser-failed',
  'page-unresponsive',
  'timeout',
];

export interface PageContext extends Pick<Invocation, 'guard' | 'signal'>, Pick<Orchestration, 'invoke'> {
  /** With its secrets filled in. */
  request: CheckedRequest;
  maxConcurrency: number;
}

/** The first stored result wins, so a repeated invocation cannot change what was already counted. */
async function storeResult(
  files: RunFiles,
  { page, key }: PageTask,
  { unmaskedLinks, ...result }: PageResult,
): Promise<PageResult> {
  if (unmaskedLinks) await files.unmaskedLinks(page.url).write(unmaskedLinks);
  await files.store.putIfAbsent(key, writeJson(result));
  return result;
}

/** What goes wrong on a page comes back as its result. So a browser fault that is thrown came before any page. */
function rethrowAsUnusable(thrown: unknown): never {
  const { code, message } = toCheckCssError(thrown);
  if (!BROWSER_FAULTS.includes(code)) throw thrown;
  throw new CheckCssError('browser-unusable', `Chrome started, but could not show an empty tab. ${message}`);
}

function auditWithRetries(
  files: RunFiles,
  { page, recording, question }: PageTask,
  { request, maxConcurrency, guard, invoke }: PageContext,
  stop: AbortController,
): Promise<PageResult> {
  const { signal } = stop;
  const { minSlotMs } = parallelismOf(request, maxConcurrency);
  const settings = settingsForPages(request, files.id);
  const event = {
    ...settings,
    recording,
    ...comparedRootsOf(request),
    ...pageEventOf(page, settings.urlTokens),
    ...question,
  };
  return withRetries(page, {
    stop,
    retries: request.retries,
    publish: async () => {},
    async invoke() {
      const rateLimit = sleep(minSlotMs, undefined, { signal }).catch(() => {});
      const auditing = invoke(event, { store: files.store, guard, signal }).catch(rethrowAsUnusable);
      return (await Promise.all([auditing, rateLimit]))[0];
    },
  });
}

/** Audits one page and stores its result. Returns undefined if it has a result already, or the run was stopped. */
export async function auditPlannedPage(
  files: RunFiles,
  ref: PageRef,
  context: PageContext,
): Promise<PageResult | undefined> {
  const [task, stopped] = await Promise.all([taskAt(files, ref), files.stop.find()]);
  if (stopped || (await files.store.has(task.key))) return undefined;

  const stop = new AbortController();
  const forwardAbort = (): void => stop.abort(context.signal?.reason);
  if (context.signal?.aborted) forwardAbort();
  context.signal?.addEventListener('abort', forwardAbort);
  const poll = setInterval(() => {
    files.stop
      .find()
      .then((found) => found && stop.abort())
      .catch(() => {});
  }, STOP_POLL_MS);
  const result = await auditWithRetries(files, task, context, stop).finally(() => clearInterval(poll));

  const reason: unknown = stop.signal.reason;
  const error = reason instanceof CheckCssError ? reason : undefined;
  // The problem may be limited to this Lambda instance, and the workflow's retry may get another.
  if (error?.code === 'browser-unusable') throw error;
  // The page is not at fault, and a stored result is final.
  if (result.error?.code === 'store-failed') throw errorFrom(result.error);
  // A usage error would fail every other page too, so the run stops.
  if (error?.kind === 'usage') await files.stop.write(error.toJSON());
  if (result.error?.code !== 'cancelled') return storeResult(files, task, result);
  return error && storeResult(files, task, { ...result, error: error.toJSON() });
}
