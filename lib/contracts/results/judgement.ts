import { z } from 'zod';
import { definitionUseSchema } from './definition.ts';
import { reachedInSchema } from './recorded.ts';
import { countSchema, evidenceSchema, reasonSchema } from './verdict.ts';

/** A selector's index among all selectors of its stylesheet, counted in source order. */
const selectorIndexSchema = z.int().min(0);

/** One page's findings for one stylesheet. A selector that is not listed is unused on that page. */
const stylesheetFindingsSchema = z.object({
  /** The stylesheet's key in the run's store, where its text and rules are kept once. */
  id: z.string(),
  /** The selector's index, its count and, where the views differ, each view's count. */
  used: z.array(z.tuple([selectorIndexSchema, countSchema, z.array(countSchema).optional()])),
  unmatched: z.array(
    z.object({
      status: z.enum(['possible', 'unknown']),
      reason: reasonSchema,
      evidence: evidenceSchema.optional(),
      selectors: z.array(selectorIndexSchema),
      /**
       * For each selector, what the shared evidence leaves out: the part that it supplies, or `''`, and then its
       * `missingNames`. A lone string is both that part and the one missing name.
       */
      neededNames: z.array(z.union([z.string(), z.array(z.string())])).optional(),
    }),
  ),
  /** Those of `used` that only recorded states match, by the first such state. */
  reached: z.array(z.object({ reachedIn: reachedInSchema, selectors: z.array(selectorIndexSchema) })).optional(),
});
export type StylesheetFindings = z.infer<typeof stylesheetFindingsSchema>;

/** The part of a page result that a whole-stylesheet audit adds. */
export const judgementSchema = z.object({
  stylesheets: z.array(stylesheetFindingsSchema),
  /** The same for stylesheets that the page has not loaded but could, in `<noscript>` or after a click. */
  lateStylesheets: z.array(stylesheetFindingsSchema).optional(),
  /** The ids of the stylesheets that only recorded states have loaded. */
  onlyRecordedIds: z.array(z.string()).optional(),
  /** The ids of those that a recorded state has loaded, not all of whose scripts the page has read. */
  partlyReadIds: z.array(z.string()).optional(),
  /** Each class in the page's markup, with the number of elements that have it. */
  classes: z.array(z.tuple([z.string(), countSchema])),
  /** The stylesheets' classes that are not in the markup but could be. */
  possibleClasses: z.array(z.string()),
  /** Those of `possibleClasses` that only a guess allows. */
  guessedClasses: z.array(z.string()),
  /** The classes, in markup or in the stylesheets, that the page's scripts name. */
  scriptedClasses: z.array(z.string()),
  /** Those of `scriptedClasses` that code looks for or toggles. Without the list, any of them may be. */
  hookClasses: z.array(z.string()).optional(),
  /** Where code does so. */
  hooks: z.array(z.object({ evidence: evidenceSchema, classes: z.array(z.string()) })).optional(),
  /** The keyframes, fonts and custom properties that its markup, its scripts or the sources name. */
  definitionUses: z.array(definitionUseSchema),
});
export type Judgement = z.infer<typeof judgementSchema>;
