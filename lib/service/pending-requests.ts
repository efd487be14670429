import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { parseJson, writeJson } from '../codecs/index.ts';
import { auditIdSchema } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { type CheckedRequest, requestSchema } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import { withoutSecrets } from '../run/manifest.ts';
import { readStored } from '../store/read-stored.ts';
import { loadEncryptionKey, encrypt, decrypt } from './encryption.ts';

const FOLDER = 'pending/';

const pendingSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  request: z.unknown().optional(),
  sealed: z.string().optional(),
});

/** The whole requests of unfinished audits, kept so that they survive a restart. One with secrets is encrypted. */
export interface PendingRequests {
  put(id: string, request: CheckedRequest): Promise<void>;
  get(id: string): Promise<CheckedRequest>;
  remove(id: string): Promise<void>;
  removeAllBut(ids: string[]): Promise<void>;
}

const keyOf = (id: string): string => `${FOLDER}${id}.json`;

function needsEncryption(request: CheckedRequest): boolean {
  return !isDeepStrictEqual(requestSchema.safeParse(withoutSecrets(request)).data, request);
}

export function pendingRequests(store: Store): PendingRequests {
  let loaded: Buffer | undefined;
  // A failure is not cached, so fixing its cause needs no restart.
  const encryptionKey = async (): Promise<Buffer> => (loaded ??= await loadEncryptionKey());

  return {
    async put(id, request) {
      const content = needsEncryption(request)
        ? { sealed: encrypt(writeJson(request), await encryptionKey()) }
        : { request };
      await store.put(keyOf(id), writeJson({ formatVersion: FORMAT_VERSION, ...content }));
    },

    async get(id) {
      const pending = await readStored(store, keyOf(id), pendingSchema);
      if (!pending) throw new CheckCssError('run-unreadable', "The audit's request is gone. Send it again.");
      const { request, sealed } = pending;
      return checkInput(
        requestSchema,
        sealed === undefined ? request : parseJson(decrypt(sealed, await encryptionKey())),
      );
    },

    remove: (id) => store.remove(keyOf(id)),

    async removeAllBut(ids) {
      for await (const key of store.list(FOLDER)) {
        const id = auditIdSchema.safeParse(key.slice(FOLDER.length, -'.json'.length)).data;
        if (id !== undefined && !ids.includes(id)) await store.remove(key);
      }
    },
  };
}
