// The API's back end on AWS: audits are executions of the state machine, and all that is known of them is in S3.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { type Audit, isFinished } from '../contracts/audit.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { type AuditOrigin, auditRecords } from '../http/audit-records.ts';
import type { Backend } from '../http/backend.ts';
import { STOPPED } from '../run/stopped.ts';
import { acceptRequest } from '../workflow/accept-request.ts';
import { closeRun, finalStatusOfExecution } from '../workflow/close-run.ts';
import { runFiles, runFolderOf, workFolderOf } from '../workflow/run-files.ts';
import { pollSecondsFor, refreshAudit } from './audit-status.ts';
import { publishFinished } from './finished-event.ts';
import { presignedLink, sizeLimitedRunStore, storage } from './bucket.ts';
import { deployment } from './deployment.ts';
import { executionArnOf, startExecution, stopExecution } from './executions.ts';
import { isTransientFault } from './transient-fault.ts';

/** A function that waits is paid for anyway, so it looks more often than a client is told to. */
const MAX_WATCH_PAUSE_SECONDS = 4;
/**
 * Both leave time to answer within the 30 seconds of an HTTP API.
 * @limit aws A cancelled audit has a report if it stops within {GRACEFUL_STOP_MS}.
 */
const GRACEFUL_STOP_MS = 15_000;
const REMOVAL_MS = 15_000;

const records = auditRecords(storage(''));

async function get(id: string): Promise<Audit | undefined> {
  const audit = await records.get(id);
  return audit && refreshAudit(audit);
}

async function* watch(id: string, { signal }: { signal: AbortSignal }): ReturnType<Backend['watch']> {
  let sent: Audit | undefined;
  while (!signal.aborted) {
    const audit = await get(id);
    if (!audit) return;
    if (!isDeepStrictEqual(audit, sent)) yield { type: 'audit', data: (sent = audit) };
    if (isFinished(audit)) return;
    await sleep(Math.min(pollSecondsFor(audit), MAX_WATCH_PAUSE_SECONDS) * 1000, undefined, { signal }).catch(() => {});
  }
}

/** The audit once it has finished, or as it stands when `signal` aborts. */
export async function waitForAudit(id: string, signal: AbortSignal): Promise<Audit | undefined> {
  let latest: Audit | undefined;
  for await (const { type, data } of watch(id, { signal })) if (type === 'audit') latest = data;
  return latest;
}

/** Every step is idempotent, so a retry with the same idempotency key completes a start that failed halfway. */
export async function startAudit(input: CheckedRequest, origin: AuditOrigin): Promise<Audit> {
  const request = acceptRequest(input, deployment.secrets);
  const id = await records.claimId(request, origin.idempotencyKey);
  await runFiles(storage, id).request.write(request);
  const audit = await records.create(id, request, origin);
  if (!isFinished(audit)) await startExecution(id);
  return audit;
}

/** A run that stops within `gracefulStopMs` gets a report of the pages so far. Otherwise its execution is aborted. */
async function stop(id: string, gracefulStopMs: number): Promise<void> {
  const files = runFiles(storage, id);
  const audit = await get(id);
  if (!audit || isFinished(audit)) return;
  await files.stop.write(STOPPED);
  if (isFinished((await waitForAudit(id, AbortSignal.timeout(gracefulStopMs))) ?? audit)) return;
  await stopExecution((await files.start.find())?.executionArn ?? executionArnOf(id));
  await closeRun(files, finalStatusOfExecution('ABORTED'), publishFinished);
}

async function remove(id: string): Promise<void> {
  await stop(id, 0);
  const { store } = runFiles(storage, id);
  await Promise.all([store.remove(runKeys.report), store.remove(runKeys.htmlReport)]);
  await records.remove(id);
  const removal = Promise.all([runFolderOf(id), workFolderOf(id)].map((folder) => storage('').remove(folder)));
  // The remaining files of a very large run cannot be reached through the API, and the lifecycle rule deletes them.
  await Promise.race([removal, sleep(REMOVAL_MS, undefined, { ref: false })]);
}

export const workflowBackend: Backend = {
  start: (request, idempotencyKey) => startAudit(request, { idempotencyKey }),
  get,
  async list(query) {
    const { audits, next } = await records.list(query);
    return { audits: (await Promise.all(audits.map(refreshAudit))).filter((audit) => audit !== undefined), next };
  },
  cancel: (id) => stop(id, GRACEFUL_STOP_MS),
  remove,
  watch,
  pollSeconds: pollSecondsFor,
  isTransientFault,
  runStore: sizeLimitedRunStore,
  linkTo: (id, key, mediaType, seconds) => presignedLink(runFolderOf(id) + key, mediaType, seconds),
};
