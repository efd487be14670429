import { z } from 'zod';
import { auditSchema } from './audit.ts';
import { webUrlSchema } from './request/network-request.ts';
import { countSchema } from './results/verdict.ts';

/** @limit service Webhook secret: at least {MIN_SECRET_LENGTH} characters. */
const MIN_SECRET_LENGTH = 16;

export const scheduleNameSchema = z
  .string()
  .regex(/^[a-z\d][a-z\d_-]{0,63}$/, 'a name is up to 64 small letters, digits, "-" and "_"');

export const webhookSchema = z.strictObject({
  url: webUrlSchema,
  secret: z.string().min(MIN_SECRET_LENGTH).describe('Signs each delivery.'),
});
export type Webhook = z.output<typeof webhookSchema>;

/** What a webhook is told when a scheduled run has ended. */
export const outcomeSchema = z.object({
  type: z.literal('audit.finished'),
  audit: auditSchema,
  /** The length of each list in the diff. Absent if the run was compared with none. */
  changes: z
    .object({
      newlyUnused: countSchema,
      revived: countSchema,
      recounted: countSchema,
      selectorsAdded: countSchema,
      selectorsGone: countSchema,
      classes: countSchema,
      declarations: countSchema.optional(),
      pagesAdded: countSchema,
      pagesGone: countSchema,
      pagesWithNewStatus: countSchema,
    })
    .optional(),
});
export type Outcome = z.infer<typeof outcomeSchema>;
