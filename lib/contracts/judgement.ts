import { z } from 'zod';
import { countSchema, evidenceSchema } from './verdict.ts';

/** A selector's place among all selectors of its stylesheet, rule by rule. */
const selectorIndexSchema = z.int().min(0);

/** What one page says of one stylesheet. A selector that is not listed has no way to match there. */
const stylesheetFindingsSchema = z.object({
  /** The stylesheet's key in the run's store, where its text and rules are kept once. */
  id: z.string(),
  /** Selector, count and, where the views differ, each view's count. */
  used: z.array(z.tuple([selectorIndexSchema, countSchema, z.array(countSchema).optional()])),
  unmatched: z.array(
    z.object({
      status: z.enum(['possible', 'unknown']),
      reason: z.string(),
      evidence: evidenceSchema.optional(),
      selectors: z.array(selectorIndexSchema),
    }),
  ),
});
export type StylesheetFindings = z.infer<typeof stylesheetFindingsSchema>;

/** The part of a page result that a whole-stylesheet audit adds. */
export const judgementSchema = z.object({
  stylesheets: z.array(stylesheetFindingsSchema),
  /** Each class in the page's markup, with the number of elements that have it. */
  classes: z.array(z.tuple([z.string(), countSchema])),
  /** The stylesheets' classes that are not in the markup but could be. */
  possibleClasses: z.array(z.string()),
  /** The classes, in markup or in the stylesheets, that the page's scripts name. */
  scriptedClasses: z.array(z.string()),
});
export type Judgement = z.infer<typeof judgementSchema>;
