import path from 'node:path';
import { type Audit, isFinished } from '../contracts/audit.ts';
import { CheckCssError, messageOf, toCheckCssError } from '../contracts/errors.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import type { AuditOrigin, AuditRecords } from '../http/audit-records.ts';
import type { Backend } from '../http/backend.ts';
import { folderStore } from '../store/folder-store.ts';
import { fairPool } from './fair-pool.ts';
import { type LiveAudit, liveAudit } from './live-audit.ts';
import { pendingRequests } from './pending-requests.ts';

/** @limit service Audits running at once: {MAX_RUNNING_AUDITS}. The rest stay queued. */
const MAX_RUNNING_AUDITS = 8;

export interface AuditWork {
  live: LiveAudit;
  store: Store;
  readRequest(): Promise<CheckedRequest>;
  signal: AbortSignal;
}

export interface LocalBackendOptions {
  dataFolder: string;
  records: AuditRecords;
  /** The most audits that may be unfinished at once. */
  queueSize: number;
  /** Runs one audit and says how it ended. */
  runAudit(work: AuditWork): Promise<Partial<Audit>>;
  /** Can amend an audit just before it is stored as finished. */
  beforeFinish(audit: Audit): Promise<Audit>;
  onFinished(audit: Audit): void;
  log(line: string): void;
}

export interface LocalBackend extends Backend {
  accept(request: CheckedRequest, origin: AuditOrigin): Promise<Audit>;
  /** Resumes the audits that an earlier process left unfinished. */
  resume(audits: Audit[]): Promise<void>;
  /** Interrupts every audit, and leaves it to be resumed. */
  close(): Promise<void>;
}

interface QueuedAudit {
  live: LiveAudit;
  stop: AbortController;
  ended: Promise<void>;
}

const CLOSING = Symbol('closing');

/** Runs audits in this process, and keeps them in a folder. */
export function localBackend(options: LocalBackendOptions): LocalBackend {
  const { dataFolder, records, queueSize, log } = options;
  const data = folderStore(dataFolder);
  const pending = pendingRequests(data);
  const queue = new Map<string, QueuedAudit>();
  const [inTurn, oneAtATime] = [fairPool(MAX_RUNNING_AUDITS), fairPool(1)];
  let isClosed = false;

  async function run(live: LiveAudit, signal: AbortSignal): Promise<Partial<Audit>> {
    const { id, startedAt = new Date().toISOString() } = live.current();
    live.update({ status: 'running', startedAt });
    await records.save(live.current());
    return options.runAudit({ live, store: backend.runStore(id), readRequest: () => pending.get(id), signal });
  }

  async function runToEnd(live: LiveAudit, signal: AbortSignal): Promise<void> {
    const { id } = live.current();
    const ending = await inTurn('', () => run(live, signal), signal).catch((thrown: unknown): Partial<Audit> =>
      signal.aborted ? {} : { status: 'failed', error: toCheckCssError(thrown).toJSON() },
    );
    if (signal.reason === CLOSING) return;
    const ended: Audit = { ...live.current(), ...ending, finishedAt: new Date().toISOString() };
    const audit = await options.beforeFinish(signal.aborted ? { ...ended, status: 'cancelled' } : ended);
    try {
      await records.save(audit);
      await pending.remove(id);
      queue.delete(id);
    } catch (thrown) {
      // The audit stays in memory, so that callers see it as finished although its record says otherwise.
      log(`${id} could not be stored as finished: ${messageOf(thrown)}`);
    }
    live.update(audit);
    options.onFinished(audit);
  }

  function enqueue(audit: Audit): void {
    if (isClosed) return;
    const [live, stop] = [liveAudit({ ...audit, status: 'queued' }), new AbortController()];
    queue.set(audit.id, { live, stop, ended: runToEnd(live, stop.signal) });
  }

  async function accept(request: CheckedRequest, origin: AuditOrigin): Promise<Audit> {
    const earlier = await records.findByKey(request, origin.idempotencyKey);
    if (earlier) return withProgress(earlier);
    if (queue.size >= queueSize && !origin.schedule) {
      throw new CheckCssError('queue-full', `The queue is full, with ${queue.size} unfinished. Try again later.`);
    }
    const id = await records.claimId(request, origin.idempotencyKey);
    await pending.put(id, request);
    const audit = await records.create(id, request, origin);
    enqueue(audit);
    return audit;
  }

  const withProgress = (audit: Audit): Audit => queue.get(audit.id)?.live.current() ?? audit;

  const backend: LocalBackend = {
    accept: (request, origin) => oneAtATime('', () => accept(request, origin)),
    start: (request, idempotencyKey) => backend.accept(request, { idempotencyKey }),
    get: async (id) => queue.get(id)?.live.current() ?? records.get(id),
    runStore: (id) => folderStore(path.join(dataFolder, 'runs', id)),

    async list(query) {
      const { audits, next } = await records.list(query);
      return { audits: audits.map(withProgress), next };
    },

    async cancel(id) {
      queue.get(id)?.stop.abort();
      await queue.get(id)?.ended;
    },

    async remove(id) {
      await backend.cancel(id);
      await data.remove(`runs/${id}/`);
      await records.remove(id);
      queue.delete(id);
    },

    async *watch(id, watching) {
      const queued = queue.get(id);
      if (queued) yield* queued.live.watch(watching);
      const audit = queued ? undefined : await records.get(id);
      if (audit) yield { type: 'audit', data: audit };
    },

    async resume(audits) {
      const unfinished = audits.filter((audit) => !isFinished(audit));
      await pending.removeAllBut(unfinished.map(({ id }) => id));
      unfinished.forEach(enqueue);
    },

    async close() {
      isClosed = true;
      for (const { stop } of queue.values()) stop.abort(CLOSING);
      await Promise.all([...queue.values()].map(({ ended }) => ended));
    },
  };
  return backend;
}
