// An audit's status on AWS. Callers poll it, so each look is kept cheap.
import { LRUCache } from 'lru-cache';
import { type Audit, isFinished, type Progress } from '../contracts/audit.ts';
import { closeRun, finalStatusOfExecution } from '../workflow/close-run.ts';
import { readProgress } from '../workflow/progress.ts';
import { type RunFiles, runFiles } from '../workflow/run-files.ts';
import { storage } from './bucket.ts';
import { executionArnOf, executionStatus } from './executions.ts';
import { publishFinished } from './finished-event.ts';

/** An audit that has no execution after this long will never get one. */
const START_LIMIT_MS = 300_000;
const MAX_POLL_SECONDS = 15;

type Start = Awaited<ReturnType<RunFiles['start']['read']>>;

/** The whole account shares a quota for `DescribeExecution` that refills at 10 calls a second. */
const seenAlive = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });
const starts = new LRUCache<string, Start>({ max: 1000, fetchMethod: (id) => runFiles(storage, id).start.find() });
const progressCache = new LRUCache<string, Progress>({
  max: 1000,
  ttl: 3000,
  fetchMethod: (id) => readProgress(runFiles(storage, id)),
});

/** A quarter of the audit's age: a short audit's end is seen soon, and a long one is asked about seldom. */
export function pollSecondsFor({ createdAt }: Audit): number {
  const ageSeconds = (Date.now() - Date.parse(createdAt)) / 1000;
  return Math.min(Math.max(1, Math.round(ageSeconds / 4)), MAX_POLL_SECONDS);
}

/** Adds the progress to a stored audit. The event for an ended execution can be lost, so that is checked too. */
export async function refreshAudit(audit: Audit): Promise<Audit | undefined> {
  if (isFinished(audit)) return audit;
  const { id, createdAt } = audit;
  const files = runFiles(storage, id);
  const start = await starts.fetch(id);
  if (!seenAlive.has(id)) {
    const status = await executionStatus(start?.executionArn ?? executionArnOf(id));
    const isAlive = status ? status === 'RUNNING' : Date.now() - Date.parse(createdAt) < START_LIMIT_MS;
    if (!isAlive) return closeRun(files, finalStatusOfExecution(status), publishFinished);
    seenAlive.set(id, true);
  }
  if (!start) return audit;
  return { ...audit, status: 'running', startedAt: start.startedAt, progress: await progressCache.forceFetch(id) };
}
