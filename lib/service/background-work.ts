import { setMaxListeners } from 'node:events';
import type { Audit } from '../contracts/audit.ts';
import { messageOf } from '../contracts/errors.ts';
import type { Guard } from '../contracts/invocation.ts';
import { type AuditOrigin, type AuditRecords, auditRecords } from '../http/audit-records.ts';
import { countOf } from '../text/figures.ts';
import { folderStore } from '../store/folder-store.ts';
import { requestOf, type Schedule } from './config.ts';
import { expiredAudits } from './expiry.ts';
import { fairPool } from './fair-pool.ts';
import { type LocalBackend, localBackend } from './local-backend.ts';
import { type MachineSettings, runAudit } from './run-audit.ts';
import { scheduledOutcomes } from './scheduled-outcomes.ts';
import { runSchedule } from './scheduler.ts';

const EXPIRY_INTERVAL_MS = 600_000;

export interface WorkOptions {
  dataFolder: string;
  /** Pages audited at once, by all audits together. */
  concurrency: number;
  queueSize: number;
  keepDays: number;
  machine: MachineSettings;
  schedules: Map<string, Schedule>;
  log: (line: string) => void;
}

/** The oldest first. */
async function readAudits(records: AuditRecords, log: WorkOptions['log']): Promise<Audit[]> {
  const audits: Audit[] = [];
  for (const id of (await records.ids()).reverse()) {
    const audit = await records.get(id).catch((thrown: unknown) => log(messageOf(thrown)));
    if (audit) audits.push(audit);
  }
  return audits;
}

function describeFinished({ id, status, complete, progress, error }: Audit): string {
  const detail = error?.message ?? countOf(progress.done, 'page') + (complete === false ? ', incomplete' : '');
  return `${id} ${status}: ${detail}`;
}

/** Starts the background work: unfinished audits, undelivered webhooks, schedules and expiry. */
export async function startBackgroundWork(options: WorkOptions, guard: Guard): Promise<LocalBackend> {
  const { dataFolder, queueSize, keepDays, machine, schedules, log } = options;
  const store = folderStore(dataFolder);
  const records = auditRecords(store);
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);
  const tasks = new Set<Promise<unknown>>();
  function inBackground(work: Promise<void>): void {
    const task = work.catch((thrown: unknown) => log(messageOf(thrown))).finally(() => tasks.delete(task));
    tasks.add(task);
  }

  const inPool = fairPool(options.concurrency);
  const outcomes = scheduledOutcomes({
    schedules,
    records,
    runStore: (id) => backend.runStore(id),
    guard,
    signal,
    log,
  });
  const backend: LocalBackend = localBackend({
    dataFolder,
    records,
    queueSize,
    runAudit: (work) => runAudit(work, { guard, inPool, machine }),
    beforeFinish: (audit) => outcomes.beforeFinish(audit),
    onFinished(audit) {
      log(describeFinished(audit));
      inBackground(outcomes.notify(audit));
    },
    log,
  });

  async function expire(audits: Audit[]): Promise<void> {
    const rules = { keepDays, scheduleNames: [...schedules.keys()], now: new Date() };
    for (const { id } of expiredAudits(audits, rules)) await backend.remove(id);
  }

  const audits = await readAudits(records, log);
  await expire(audits);
  await backend.resume(audits);
  for (const audit of audits) inBackground(outcomes.notify(audit));
  for (const [name, schedule] of schedules) {
    const start = async (origin: AuditOrigin): Promise<Audit> => backend.accept(await requestOf(schedule), origin);
    const scheduled = { store, get: backend.get, start };
    inBackground(runSchedule(name, schedule, { audits: scheduled, signal, log }));
  }
  const expiry = setInterval(() => inBackground(readAudits(records, () => {}).then(expire)), EXPIRY_INTERVAL_MS);

  return {
    ...backend,
    async close() {
      clearInterval(expiry);
      closing.abort();
      await backend.close();
      await Promise.all(tasks);
    },
  };
}
