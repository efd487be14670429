import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { auditIdSchema } from '../contracts/audit.ts';
import { FORMAT_VERSION } from '../contracts/page-result.ts';
import type { Store } from '../contracts/store.ts';
import { readStored } from '../run/read-stored.ts';

const entrySchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  /** Scheduled times up to this one are dealt with. */
  handledUntil: z.iso.datetime(),
  lastId: auditIdSchema.optional(),
  /** The last run that was done when `lastId` began. */
  previousId: auditIdSchema.optional(),
});

/** What a schedule remembers between its times. */
export type LedgerEntry = Omit<z.infer<typeof entrySchema>, 'formatVersion'>;

const keyOf = (name: string): string => `schedules/${name}.json`;

export function readLedger(store: Store, name: string): Promise<LedgerEntry | undefined> {
  return readStored(store, keyOf(name), entrySchema);
}

export function writeLedger(store: Store, name: string, entry: LedgerEntry): Promise<void> {
  return store.put(keyOf(name), writeJson({ formatVersion: FORMAT_VERSION, ...entry }));
}
