import type { Context } from 'hono';
import { z } from 'zod';
import { type Audit, auditIdSchema } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import type { Backend } from './backend.ts';

/** @limit service Request body: {MAX_BODY_BYTES}. */
export const MAX_BODY_BYTES = 5_000_000;
/** @limit service `Prefer: wait` ends after {MAX_WAIT_SECONDS}. */
export const MAX_WAIT_SECONDS = 300;
/** @limit service Audits on a page of `GET /audits`: {MAX_LISTED_AUDITS}. */
const MAX_LISTED_AUDITS = 100;
/** @limit service `Idempotency-Key`: {MAX_KEY_LENGTH} characters. */
const MAX_KEY_LENGTH = 255;

export const listQuerySchema = z.object({
  limit: z.coerce.number().int().min(1).max(MAX_LISTED_AUDITS).default(20),
  after: auditIdSchema.optional().describe('The `next` of the page before.'),
});

export const startHeadersSchema = z.object({
  'idempotency-key': z.string().min(1).max(MAX_KEY_LENGTH).optional().describe('Requests with one key make one audit.'),
});

/** The N of `Prefer: wait=N` (RFC 7240), or 0. */
export function preferredWaitSeconds({ req }: Context): number {
  return Number(/(?:^|,)\s*wait\s*=\s*"?(\d+)/i.exec(req.header('prefer') ?? '')?.[1] ?? 0);
}

/** The audit whose id is in the URL's path. A malformed id never reaches the back end. */
export async function auditFromPath({ req }: Context, backend: Backend): Promise<Audit> {
  const id = req.param('id') ?? '';
  const audit = auditIdSchema.safeParse(id).success ? await backend.get(id) : undefined;
  if (audit) return audit;
  throw new CheckCssError('not-found', `There is no audit ${quoted(id)}. It may have expired or been deleted.`);
}
