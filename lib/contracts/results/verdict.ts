import { z } from 'zod';
import { type Reason, REASONS } from './reason.ts';
import { reachedInSchema } from './recorded.ts';

export const countSchema = z.int().min(0);

export const statusSchema = z.enum(['used', 'possible', 'unused', 'unknown']);
export type Status = z.infer<typeof statusSchema>;

export const reasonSchema = z.enum(Object.keys(REASONS) as Reason[]);

export const impactSchema = z.enum(['none', 'local', 'shared', 'critical']);
export type Impact = z.infer<typeof impactSchema>;

/**
 * How firmly evidence names what is missing, from strongest to weakest. `name`: it is spelled in full. `pattern`: it
 * fits literal text with holes, such as `size-*`. `guess`: something weaker allows it, such as unknown values joined.
 */
export const strengthSchema = z.enum(['name', 'pattern', 'guess']);
export type Strength = z.infer<typeof strengthSchema>;

const STRENGTH_RANKS: Record<Strength, number> = { name: 2, pattern: 1, guess: 0 };

/** Higher is stronger. What needs no evidence, such as a `:hover` state, is as firm as a name. */
export function rankOfStrength(strength: Strength = 'name'): number {
  return STRENGTH_RANKS[strength];
}

/**
 * What the quoted code could do for a selector. It `adds` a part to an element, or `alters` one that stands in the way,
 * as in `:not(.a)`. The other changes need no name, and are explained at `PageChange`, in lib/css/relax.ts.
 */
const supplySchema = z.object({
  change: z.enum(['adds', 'alters', 'creates', 'reshapes', 'moves', 'attaches-shadows', 'recalls-classes']),
  /** `.class`, `#id`, `[attribute]`, `tag` or `::part(name)`, without escapes. */
  part: z.string().optional(),
});
export type Supply = z.infer<typeof supplySchema>;

/** Where a script or template could supply what a selector needs. Of several needs, this is the weakest. */
export const evidenceSchema = z.object({
  file: z.string(),
  line: z.int().min(1),
  /** Present for a script. */
  column: z.int().min(1).optional(),
  text: z.string(),
  strength: strengthSchema,
  /** Where the script's source map says that it was written. `source` is a URL. */
  original: z.object({ source: z.string(), line: z.int().min(1) }).optional(),
  supplies: supplySchema.optional(),
  /** The selector's classes and ids that no element has, on the page that lacks the fewest. */
  missingNames: z.array(z.string()).optional(),
});
export type Evidence = z.infer<typeof evidenceSchema>;

/** The result for one selector on one page. `reason` explains `possible` and `unknown`. */
export const findingSchema = z.object({
  status: statusSchema,
  count: countSchema,
  reason: reasonSchema.optional(),
  evidence: evidenceSchema.optional(),
  /** Present if only recorded states have a match. */
  reachedIn: reachedInSchema.optional(),
});
export type Finding = z.infer<typeof findingSchema>;

/** The finding for a selector that has no match, but a reason. */
export function findingFor(reason: Reason, evidence?: Evidence): Finding {
  return { status: REASONS[reason], count: 0, reason, ...(evidence && { evidence }) };
}

/** The result for one selector over all audited pages. */
export const verdictSchema = z.object({
  status: statusSchema,
  reason: reasonSchema.nullable(),
  evidence: evidenceSchema.optional(),
  count: countSchema,
  pageCount: countSchema,
  /** One figure for each of the report's `views`. Present only where they differ. */
  countByView: z.array(countSchema).optional(),
  /** Present if only recorded states have a match. It is one of them. */
  reachedIn: reachedInSchema.optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** For a `-s` selector without a match on a page, until the run knows that it has none on any other. */
export const NOT_JUDGED = findingFor('not-judged');
