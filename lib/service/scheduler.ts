import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../contracts/errors.ts';
import type { Store } from '../contracts/store.ts';
import { dueTime, nextTime, type Timing } from '../schedule/cron.ts';
import { fireSchedule, type ScheduledAudits } from '../schedule/fire.ts';
import { readScheduleState, writeScheduleState } from '../schedule/state.ts';

/** Timers stand still while a machine sleeps, so the clock is read again this often. */
const MAX_SLEEP_MS = 30_000;

interface SchedulerOptions {
  audits: ScheduledAudits;
  signal: AbortSignal;
  log(line: string): void;
}

/** A new schedule begins now, and a known one where it left off. */
async function handledUntil(store: Store, name: string): Promise<Date> {
  const stored = await readScheduleState(store, name);
  const state = stored ?? { handledUntil: new Date().toISOString() };
  if (!stored) await writeScheduleState(store, name, state);
  return new Date(state.handledUntil);
}

/** Fires one schedule at its times, until `signal` aborts. */
export async function runSchedule(
  name: string,
  timing: Timing,
  { audits, signal, log }: SchedulerOptions,
): Promise<void> {
  let last = await handledUntil(audits.store, name);
  while (!signal.aborted) {
    const due = dueTime(timing, last, new Date());
    if (due) {
      last = due;
      const logSkipped = (why: string): void => log(`Schedule ${name}: no run for ${due.toISOString()}. ${why}`);
      const firing = await fireSchedule(name, due, audits).catch((thrown: unknown) => logSkipped(messageOf(thrown)));
      if (firing?.result === 'still-running') logSkipped(`${firing.audit.id} is still running.`);
    }
    const untilNextMs = (nextTime(timing, last)?.getTime() ?? Infinity) - Date.now();
    await sleep(Math.max(1, Math.min(untilNextMs, MAX_SLEEP_MS)), undefined, { signal }).catch(() => {});
  }
}
