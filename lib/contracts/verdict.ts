import { z } from 'zod';

export const countSchema = z.int().min(0);

export const statusSchema = z.enum(['used', 'possible', 'unused', 'unknown']);
export type Status = z.infer<typeof statusSchema>;

export const impactSchema = z.enum(['none', 'local', 'shared', 'critical']);
export type Impact = z.infer<typeof impactSchema>;

/** Where a script or template names what a selector needs. */
export const evidenceSchema = z.object({ file: z.string(), line: z.int().min(1), text: z.string() });
export type Evidence = z.infer<typeof evidenceSchema>;

/** The result for one selector on one page. `reason` explains `possible` and `unknown`. */
export const findingSchema = z.object({
  status: statusSchema,
  count: countSchema,
  reason: z.string().optional(),
  evidence: evidenceSchema.optional(),
});
export type Finding = z.infer<typeof findingSchema>;

/** The result for one selector over all audited pages. */
export const verdictSchema = z.object({
  status: statusSchema,
  reason: z.string().nullable(),
  evidence: evidenceSchema.optional(),
  count: countSchema,
  pageCount: countSchema,
  /** One figure for each of the report's `views`. Present only where they differ. */
  countByView: z.array(countSchema).optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;
