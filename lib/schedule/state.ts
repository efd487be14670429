import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { auditIdSchema } from '../contracts/audit.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import type { Store } from '../contracts/store.ts';
import { readStored } from '../store/read-stored.ts';

const stateSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  /** Scheduled times up to this one have been run or skipped. */
  handledUntil: z.iso.datetime(),
  lastId: auditIdSchema.optional(),
  /** The baseline that the run `lastId` is compared with. */
  previousId: auditIdSchema.optional(),
});

/** What a schedule remembers between its times. */
export type ScheduleState = Omit<z.infer<typeof stateSchema>, 'formatVersion'>;

const keyOf = (name: string): string => `schedules/${name}.json`;

export function readScheduleState(store: Store, name: string): Promise<ScheduleState | undefined> {
  return readStored(store, keyOf(name), stateSchema);
}

export function writeScheduleState(store: Store, name: string, state: ScheduleState): Promise<void> {
  return store.put(keyOf(name), writeJson({ formatVersion: FORMAT_VERSION, ...state }));
}
