import { z } from 'zod';
import { noticeSchema } from './results/notice.ts';
import { pageSchema } from './results/page-result.ts';
import { reportSchema } from './results/report.ts';
import { countSchema } from './results/verdict.ts';

/** The time of creation, then a random part: ids sort by age, and are safe as file and execution names. */
export const auditIdSchema = z.string().regex(/^[0-9a-z]{9}-[0-9a-f]{12}$/, 'this is no audit id');

const progressSchema = z.object({
  planned: countSchema.describe('Pages found so far. It grows while a sitemap is read or a crawl goes on.'),
  done: countSchema.describe('Pages with a result, whatever it is.'),
  failed: countSchema,
});
export type Progress = z.infer<typeof progressSchema>;

const deliverySchema = z.object({
  status: z.enum(['pending', 'delivered', 'failed']),
  attempts: countSchema,
  error: z.string().optional(),
});
export type Delivery = z.infer<typeof deliverySchema>;

/** The state of a run that a service has accepted. */
export const auditSchema = z.object({
  id: auditIdSchema,
  status: z.enum(['queued', 'running', 'done', 'failed', 'cancelled']),
  subject: z.string().describe('What is audited, in a few words.'),
  createdAt: z.iso.datetime(),
  startedAt: z.iso.datetime().optional(),
  finishedAt: z.iso.datetime().optional(),
  progress: progressSchema,
  complete: z.boolean().optional().describe("The report's `complete`. Present once there is a report."),
  error: noticeSchema.optional().describe('Why the audit failed as a whole.'),
  finishedEvent: deliverySchema
    .omit({ attempts: true })
    .optional()
    .describe('On AWS: whether the event bus has taken the event for the end of this audit.'),
  schedule: z
    .object({
      name: z.string(),
      scheduledAt: z.iso.datetime(),
      previousId: auditIdSchema.optional().describe('The run that this one is compared with.'),
      changed: z.boolean().optional(),
      webhook: deliverySchema.optional(),
    })
    .optional(),
});
export type Audit = z.infer<typeof auditSchema>;

export const awaitedAuditSchema = auditSchema.extend({ report: reportSchema.optional() });

export const auditListSchema = z.object({
  audits: z.array(auditSchema).describe('The newest first.'),
  next: auditIdSchema.optional().describe('Pass it as `after` to get the next page.'),
});
export type AuditList = z.infer<typeof auditListSchema>;

export const fileListSchema = z.object({ files: z.array(z.string()) });

export const pageEventSchema = pageSchema.pick({ url: true, status: true, counts: true, error: true });
export type PageEvent = z.infer<typeof pageEventSchema>;

export type AuditEvent = { type: 'audit'; data: Audit } | { type: 'page'; data: PageEvent };

/** Problem details, as in RFC 9457. */
export const problemDetailsSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  code: z.string(),
  errors: z
    .array(z.object({ field: z.string().describe('Such as `urls[0]`. Empty for the whole.'), message: z.string() }))
    .optional(),
});
export type ProblemDetails = z.infer<typeof problemDetailsSchema>;

export function isFinished({ status }: Pick<Audit, 'status'>): boolean {
  return status !== 'queued' && status !== 'running';
}
