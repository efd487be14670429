// The API's back end on AWS: audits are executions of the state machine, and all that is known of them is in S3.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { type Audit, isFinished } from '../contracts/audit.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import { runKeys } from '../contracts/run-keys.ts';
import { type AuditOrigin, auditRecords } from '../http/audit-records.ts';
import type { Backend } from '../http/backend.ts';
import { STOPPED } from '../run/orchestrate.ts';
import { acceptRequest } from '../workflow/accept.ts';
import { closeRun, endingFor } from '../workflow/close-run.ts';
import { readProgress } from '../workflow/progress.ts';
import { runFiles, runFolderOf, workFolderOf } from '../workflow/run-files.ts';
import { announce } from './announce.ts';
import { presignedLink, servedRun, storage } from './bucket.ts';
import { deployment } from './deployment.ts';
import { executionArnOf, executionStatus, startExecution, stopExecution } from './executions.ts';

const POLL_MS = 1000;
/** An audit that has no execution after this long will never get one. */
const START_LIMIT_MS = 300_000;
/** Both leave time to answer within the 30 seconds of an HTTP API. */
const WIND_DOWN_MS = 15_000;
const REMOVAL_MS = 15_000;

const records = auditRecords(storage(''));

/** The news that an execution has ended can be lost, so an unfinished audit is checked against its execution. */
async function upToDate(audit: Audit): Promise<Audit | undefined> {
  if (isFinished(audit)) return audit;
  const files = runFiles(storage, audit.id);
  const start = await files.start.find();
  const status = await executionStatus(start?.executionArn ?? executionArnOf(audit.id));
  const isAlive = status ? status === 'RUNNING' : Date.now() - Date.parse(audit.createdAt) < START_LIMIT_MS;
  if (!isAlive) return closeRun(files, endingFor(status), announce);
  return start
    ? { ...audit, status: 'running', startedAt: start.startedAt, progress: await readProgress(files) }
    : audit;
}

async function get(id: string): Promise<Audit | undefined> {
  const audit = await records.get(id);
  return audit && upToDate(audit);
}

async function* watch(id: string, { signal }: { signal: AbortSignal }): ReturnType<Backend['watch']> {
  let told: Audit | undefined;
  while (!signal.aborted) {
    const audit = await get(id);
    if (!audit) return;
    if (!isDeepStrictEqual(audit, told)) yield { type: 'audit', data: (told = audit) };
    if (isFinished(audit)) return;
    await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  }
}

/** The audit once it has finished, or as it stands when `signal` aborts. */
export async function awaitAudit(id: string, signal: AbortSignal): Promise<Audit | undefined> {
  let latest: Audit | undefined;
  for await (const { type, data } of watch(id, { signal })) if (type === 'audit') latest = data;
  return latest;
}

/** Each of its steps can be repeated, so a start that broke off is completed by the next with the same key. */
export async function startAudit(written: CheckedRequest, origin: AuditOrigin): Promise<Audit> {
  const request = acceptRequest(written, deployment.secrets);
  const id = await records.claimId(request, origin.idempotencyKey);
  await runFiles(storage, id).request.write(request);
  const audit = await records.create(id, request, origin);
  if (!isFinished(audit)) await startExecution(id);
  return audit;
}

/** A run that winds down in time leaves a report of what it has seen. Any other is stopped where it is. */
async function stop(id: string, windDownMs: number): Promise<void> {
  const files = runFiles(storage, id);
  const audit = await get(id);
  if (!audit || isFinished(audit)) return;
  await files.stop.write(STOPPED);
  if (isFinished((await awaitAudit(id, AbortSignal.timeout(windDownMs))) ?? audit)) return;
  await stopExecution((await files.start.find())?.executionArn ?? executionArnOf(id));
  await closeRun(files, endingFor('ABORTED'), announce);
}

async function remove(id: string): Promise<void> {
  await stop(id, 0);
  const { store } = runFiles(storage, id);
  await Promise.all([store.remove(runKeys.report), store.remove(runKeys.htmlReport)]);
  await records.remove(id);
  const removal = Promise.all([runFolderOf(id), workFolderOf(id)].map((folder) => storage('').remove(folder)));
  // What is left of a very large run is out of the API's reach, and expires.
  await Promise.race([removal, sleep(REMOVAL_MS, undefined, { ref: false })]);
}

export const workflowBackend: Backend = {
  start: (request, idempotencyKey) => startAudit(request, { idempotencyKey }),
  get,
  async list(query) {
    const { audits, next } = await records.list(query);
    return { audits: (await Promise.all(audits.map(upToDate))).filter((audit) => audit !== undefined), next };
  },
  cancel: (id) => stop(id, WIND_DOWN_MS),
  remove,
  watch,
  runStore: servedRun,
  linkTo: (id, key, mediaType) => presignedLink(runFolderOf(id) + key, mediaType),
};
