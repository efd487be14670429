import { type Audit, isFinished } from '../contracts/audit.ts';
import type { Store } from '../contracts/store.ts';
import type { AuditOrigin } from '../http/audit-records.ts';
import { readLedger, writeLedger } from './ledger.ts';

export interface ScheduledAudits {
  /** Where the schedules' ledgers are. */
  store: Store;
  get(id: string): Promise<Audit | undefined>;
  /** Starts the schedule's request. An idempotency key that was used before must give that earlier audit. */
  start(origin: AuditOrigin): Promise<Audit>;
}

export type Firing = { result: 'started' | 'still-running'; audit: Audit } | { result: 'handled-before' };

/** Deals with one scheduled time. However often it is called for that time, there is at most one run. */
export async function fireSchedule(name: string, time: Date, audits: ScheduledAudits): Promise<Firing> {
  const scheduledAt = time.toISOString();
  const entry = await readLedger(audits.store, name);
  if (entry && entry.handledUntil >= scheduledAt) return { result: 'handled-before' };

  const last = entry?.lastId === undefined ? undefined : await audits.get(entry.lastId);
  if (last && !isFinished(last)) {
    await writeLedger(audits.store, name, { ...entry, handledUntil: scheduledAt });
    return { result: 'still-running', audit: last };
  }

  const previousId = last?.status === 'done' ? last.id : entry?.previousId;
  // No header can hold a line break, so no caller can take this key.
  const idempotencyKey = `schedule\n${name}\n${scheduledAt}`;
  const audit = await audits.start({ idempotencyKey, schedule: { name, scheduledAt, previousId } });
  await writeLedger(audits.store, name, { handledUntil: scheduledAt, lastId: audit.id, previousId });
  return { result: 'started', audit };
}
