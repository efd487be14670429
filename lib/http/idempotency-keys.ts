// Ties an idempotency key to one audit. A key that is reused gives that audit again, or an error if the request differs.
import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { auditIdSchema } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import { withoutSecrets } from '../run/manifest.ts';
import { readStored } from '../store/read-stored.ts';
import { digest } from '../text/digest.ts';

const claimSchema = z.object({ id: auditIdSchema, requestDigest: z.string() });

/** Without the secrets, since a digest of them could be used to test guesses. */
const digestOf = (request: CheckedRequest): string =>
  digest(writeJson(withoutSecrets(request)) + (request.sourceFacts ?? '') + (request.packedRecording?.states ?? ''));

export const claimKeyOf = (idempotencyKey: string): string => `keys/${digest(idempotencyKey)}.json`;

/** The id of the audit that has this key, if any. Throws if the key came with another request. */
export async function claimedId(
  store: Store,
  request: CheckedRequest,
  idempotencyKey: string,
): Promise<string | undefined> {
  const claim = await readStored(store, claimKeyOf(idempotencyKey), claimSchema);
  if (!claim || claim.requestDigest === digestOf(request)) return claim?.id;
  throw new CheckCssError('key-reused', 'This Idempotency-Key came with another request before. Use a new key.');
}

/** Gives the key to this id, unless it has one. Returns the id that it has then. */
export async function claim(
  store: Store,
  request: CheckedRequest,
  idempotencyKey: string,
  id: string,
): Promise<string> {
  await store.putIfAbsent(claimKeyOf(idempotencyKey), writeJson({ id, requestDigest: digestOf(request) }));
  return (await claimedId(store, request, idempotencyKey)) ?? id;
}
