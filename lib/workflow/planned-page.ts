import { setTimeout as sleep } from 'node:timers/promises';
import { writeJson } from '../codecs/index.ts';
import type { PlannedPage } from '../contracts/discovery.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { PageResult } from '../contracts/page-result.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { PageRef } from '../contracts/workflow.ts';
import { type Orchestration, settingsForPages } from '../run/orchestrate.ts';
import { withRetries } from '../run/retry.ts';
import { lanesOf } from './lanes.ts';
import { pageAt, type RunFiles } from './run-files.ts';

const STOP_POLL_MS = 3000;

export interface PageAuditing extends Pick<Invocation, 'guard' | 'signal'>, Pick<Orchestration, 'invoke'> {
  /** With its secrets filled in. */
  request: CheckedRequest;
  maxConcurrency: number;
}

/** The first result stays, so every later reader sees the same. */
async function keep({ store }: RunFiles, { url }: PlannedPage, result: PageResult): Promise<PageResult> {
  await store.putIfAbsent(runKeys.page(url), writeJson(result));
  return result;
}

function auditWithRetries(
  files: RunFiles,
  page: PlannedPage,
  { request, maxConcurrency, guard, invoke }: PageAuditing,
  stop: AbortController,
): Promise<PageResult> {
  const { signal } = stop;
  const { turnMs } = lanesOf(request, maxConcurrency);
  const event = { ...settingsForPages(request, files.id), url: page.url };
  return withRetries(page, {
    stop,
    retries: request.retries,
    publish: async () => {},
    async invoke() {
      const turn = sleep(turnMs, undefined, { signal }).catch(() => {});
      return (await Promise.all([invoke(event, { store: files.store, guard, signal }), turn]))[0];
    },
  });
}

/** Gives nothing if the page has its result already, or the run was stopped. */
export async function auditPlannedPage(
  files: RunFiles,
  ref: PageRef,
  auditing: PageAuditing,
): Promise<PageResult | undefined> {
  const [page, stopped] = await Promise.all([pageAt(files, ref), files.stop.find()]);
  if (stopped || (await files.store.has(runKeys.page(page.url)))) return undefined;

  const stop = new AbortController();
  const passOn = (): void => stop.abort(auditing.signal?.reason);
  if (auditing.signal?.aborted) passOn();
  auditing.signal?.addEventListener('abort', passOn);
  const poll = setInterval(() => {
    files.stop
      .find()
      .then((found) => found && stop.abort())
      .catch(() => {});
  }, STOP_POLL_MS);
  const result = await auditWithRetries(files, page, auditing, stop).finally(() => clearInterval(poll));

  const reason: unknown = stop.signal.reason;
  const fault = reason instanceof CheckCssError ? reason : undefined;
  // That is a fault of this sandbox, and the workflow's next try may get another.
  if (fault?.code === 'browser-unusable') throw fault;
  // No other page would fare better.
  if (fault?.kind === 'usage') await files.stop.write(fault.toJSON());
  if (result.error?.code !== 'cancelled') return keep(files, page, result);
  return fault && keep(files, page, { ...result, error: fault.toJSON() });
}
