import type { Audit, Delivery } from '../contracts/audit.ts';
import { messageOf } from '../contracts/errors.ts';
import type { Guard } from '../contracts/invocation.ts';
import type { Store } from '../contracts/store.ts';
import type { AuditRecords } from '../http/audit-records.ts';
import { compareRuns, outcomeOf } from '../schedule/outcome.ts';
import { deliver } from '../schedule/webhook.ts';
import type { Schedule } from './config.ts';

const WEBHOOK_GONE: Delivery = { status: 'failed', attempts: 0, error: 'The schedule no longer has a webhook.' };

interface Dependencies {
  schedules: Map<string, Schedule>;
  records: AuditRecords;
  runStore(id: string): Store;
  guard: Guard;
  signal: AbortSignal;
  log(line: string): void;
}

export interface ScheduledOutcomes {
  /** Compares a scheduled audit with the previous one, and marks its webhook as pending. Never rejects. */
  beforeFinish(audit: Audit): Promise<Audit>;
  /** Sends the audit's webhook if it is pending. Never rejects. */
  notify(audit: Audit): Promise<void>;
}

export function scheduledOutcomes({
  schedules,
  records,
  runStore,
  guard,
  signal,
  log,
}: Dependencies): ScheduledOutcomes {
  return {
    async beforeFinish(audit) {
      const { id, status, schedule } = audit;
      if (!schedule) return audit;
      const diff =
        status === 'done' && schedule.previousId !== undefined
          ? await compareRuns(runStore(schedule.previousId), runStore(id)).catch((thrown: unknown) =>
              log(`${id} could not be compared: ${messageOf(thrown)}`),
            )
          : undefined;
      const webhook: Delivery | undefined = schedules.get(schedule.name)?.webhook && { status: 'pending', attempts: 0 };
      return { ...audit, schedule: { ...schedule, changed: diff?.changed, webhook } };
    },

    async notify(audit) {
      const { id, schedule } = audit;
      if (schedule?.webhook?.status !== 'pending') return;
      const webhook = schedules.get(schedule.name)?.webhook;
      try {
        const outcome = await outcomeOf({ ...audit, schedule: { ...schedule, webhook: undefined } }, runStore(id));
        const delivery = webhook ? await deliver(webhook, outcome, { guard, signal }) : WEBHOOK_GONE;
        if (delivery.error) log(`${id}: the webhook was not delivered. ${delivery.error}`);
        await records.save({ ...audit, schedule: { ...schedule, webhook: delivery } });
      } catch (thrown) {
        if (!signal.aborted) log(`${id}: the webhook was not delivered. ${messageOf(thrown)}`);
      }
    },
  };
}
