import { type Audit, isFinished } from '../contracts/audit.ts';
import type { Store } from '../contracts/store.ts';
import type { AuditOrigin } from '../http/audit-records.ts';
import { readScheduleState, writeScheduleState } from './state.ts';

export interface ScheduledAudits {
  /** Where each schedule's state is stored. */
  store: Store;
  get(id: string): Promise<Audit | undefined>;
  /** Starts the schedule's request. An idempotency key that was used before must give that earlier audit. */
  start(origin: AuditOrigin): Promise<Audit>;
}

export type FireResult = { result: 'started' | 'still-running'; audit: Audit } | { result: 'handled-before' };

/** Handles one scheduled time. Idempotent: it starts at most one run for that time. */
export async function fireSchedule(name: string, time: Date, audits: ScheduledAudits): Promise<FireResult> {
  const scheduledAt = time.toISOString();
  const state = await readScheduleState(audits.store, name);
  if (state && state.handledUntil >= scheduledAt) return { result: 'handled-before' };

  const last = state?.lastId === undefined ? undefined : await audits.get(state.lastId);
  if (last && !isFinished(last)) {
    await writeScheduleState(audits.store, name, { ...state, handledUntil: scheduledAt });
    return { result: 'still-running', audit: last };
  }

  const previousId = last?.status === 'done' ? last.id : state?.previousId;
  // No header can hold a line break, so no caller can take this key.
  const idempotencyKey = `schedule\n${name}\n${scheduledAt}`;
  const audit = await audits.start({ idempotencyKey, schedule: { name, scheduledAt, previousId } });
  await writeScheduleState(audits.store, name, { handledUntil: scheduledAt, lastId: audit.id, previousId });
  return { result: 'started', audit };
}
