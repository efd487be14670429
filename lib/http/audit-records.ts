import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { type Audit, type AuditList, auditIdSchema, auditSchema } from '../contracts/audit.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { withoutUrlSecrets } from '../urls/page-url.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import { readStored } from '../store/read-stored.ts';
import type { ListQuery } from './backend.ts';
import { claim, claimedId, claimKeyOf } from './idempotency-keys.ts';
import { jobOf } from '../jobs/index.ts';
import { firstOf } from '../text/first-of.ts';

const RECORDS = 'audits/';
const MAX_SUBJECT_LENGTH = 300;

const recordSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  audit: auditSchema,
  /** The file that ties an idempotency key to this audit. */
  claimKey: z.string().optional(),
});

/** The stored status of each audit. Only one writer at a time may save an audit. */
export interface AuditRecords {
  /** The audit that was started with this idempotency key. Throws if the key came with another request. */
  findByKey(request: CheckedRequest, idempotencyKey?: string): Promise<Audit | undefined>;
  /** The id for a new audit, or the one that its idempotency key already has. */
  claimId(request: CheckedRequest, idempotencyKey?: string): Promise<string>;
  /** Stores a queued audit, unless the id has one, and gives the one that is stored. */
  create(id: string, request: CheckedRequest, origin: AuditOrigin): Promise<Audit>;
  get(id: string): Promise<Audit | undefined>;
  /** Does nothing to an audit that was removed. */
  save(audit: Audit): Promise<void>;
  /** The newest first. */
  ids(): Promise<string[]>;
  list(query: ListQuery): Promise<AuditList>;
  remove(id: string): Promise<void>;
}

export interface AuditOrigin {
  idempotencyKey?: string;
  schedule?: Audit['schedule'];
}

let lastIdMs = 0;

export function auditIdAt(timeMs: number, hexDigits: string): string {
  return `${timeMs.toString(36).padStart(9, '0')}-${hexDigits.slice(0, 12)}`;
}

function newAuditId(): string {
  lastIdMs = Math.max(Date.now(), lastIdMs + 1);
  return auditIdAt(lastIdMs, randomBytes(6).toString('hex'));
}

function subjectOf(request: CheckedRequest): string {
  const { urls, sitemaps, crawl, packedRecording } = request;
  const named = [...sitemaps, ...urls];
  const pages = firstOf((named.length > 0 ? named : (packedRecording?.sites ?? [])).map(withoutUrlSecrets), 1);
  return `${jobOf(request).subject} on ${pages}${crawl ? ', crawled' : ''}`.slice(0, MAX_SUBJECT_LENGTH);
}

const recordKeyOf = (id: string): string => `${RECORDS}${id}.json`;

export function auditRecords(store: Store): AuditRecords {
  const read = (id: string): Promise<z.infer<typeof recordSchema> | undefined> =>
    readStored(store, recordKeyOf(id), recordSchema);

  const records: AuditRecords = {
    async findByKey(request, idempotencyKey) {
      const id = idempotencyKey === undefined ? undefined : await claimedId(store, request, idempotencyKey);
      return id === undefined ? undefined : records.get(id);
    },

    async claimId(request, idempotencyKey) {
      const id = newAuditId();
      return idempotencyKey === undefined ? id : claim(store, request, idempotencyKey, id);
    },

    async create(id, request, { idempotencyKey, schedule }) {
      const audit: Audit = {
        id,
        status: 'queued',
        subject: subjectOf(request),
        createdAt: new Date().toISOString(),
        progress: { planned: 0, done: 0, failed: 0 },
        schedule,
      };
      const claimKey = idempotencyKey === undefined ? undefined : claimKeyOf(idempotencyKey);
      const record = writeJson({ formatVersion: FORMAT_VERSION, audit, claimKey });
      return (await store.putIfAbsent(recordKeyOf(id), record)) ? audit : ((await records.get(id)) ?? audit);
    },

    get: async (id) => (await read(id))?.audit,

    async save(audit) {
      const record = await read(audit.id);
      if (record) await store.put(recordKeyOf(audit.id), writeJson({ ...record, audit }));
    },

    async ids() {
      const ids: string[] = [];
      for await (const key of store.list(RECORDS)) ids.push(key.slice(RECORDS.length, -'.json'.length));
      return ids
        .filter((id) => auditIdSchema.safeParse(id).success)
        .sort()
        .reverse();
    },

    async list({ limit, after }) {
      const older = (await records.ids()).filter((id) => after === undefined || id < after);
      // One damaged record must not hide the others.
      const audits = await Promise.all(older.slice(0, limit).map((id) => records.get(id).catch(() => undefined)));
      return {
        audits: audits.filter((audit) => audit !== undefined),
        next: older.length > limit ? older[limit - 1] : undefined,
      };
    },

    async remove(id) {
      const claimKey = (await read(id))?.claimKey;
      if (claimKey) await store.remove(claimKey);
      await store.remove(recordKeyOf(id));
    },
  };
  return records;
}
