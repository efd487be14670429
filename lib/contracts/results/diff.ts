import { z } from 'zod';
import { FATES } from './fate.ts';
import { FORMAT_VERSION, pageSchema } from './page-result.ts';
import { countSchema, impactSchema, statusSchema } from './verdict.ts';

/** A selector's or class's verdict in one of the two runs. Only classes and `-s` selectors have an impact. */
const snapshotSchema = z.object({
  status: statusSchema,
  count: countSchema,
  pageCount: countSchema,
  impact: impactSchema.optional(),
});
export type VerdictSnapshot = z.infer<typeof snapshotSchema>;

const selectorChangeSchema = z.object({
  selector: z.string(),
  /** The enclosing at-rules, then the enclosing style rules. */
  context: z.array(z.string()),
  /** Where the rule is now or, if it is gone, where it was. Null for a selector given with `-s`. */
  place: z
    .object({
      stylesheet: z.string().nullable(),
      line: z.int(),
      column: z.int(),
      /** Where the rule was written, if that is known. */
      written: z.object({ file: z.string(), line: z.int().optional() }).optional(),
    })
    .nullable(),
  before: snapshotSchema.nullable(),
  after: snapshotSchema.nullable(),
});
export type SelectorChange = z.infer<typeof selectorChangeSchema>;

const classChangeSchema = z.object({
  name: z.string(),
  before: snapshotSchema.nullable(),
  after: snapshotSchema.nullable(),
});
export type ClassChange = z.infer<typeof classChangeSchema>;

const declarationChangeSchema = z.object({
  /** The selector of `-s`. */
  matchesOf: z.string(),
  selector: z.string(),
  atRules: z.array(z.string()),
  property: z.string(),
  value: z.string(),
  /** Where it is now or, if it is gone, where it was: `src/_buttons.scss:12`. */
  place: z.string(),
  before: z.enum(FATES).nullable(),
  after: z.enum(FATES).nullable(),
});
export type DeclarationChange = z.infer<typeof declarationChangeSchema>;

const pageStatusSchema = pageSchema.shape.status;

/**
 * What changed from one run to another. A selector is in one list at most.
 * @example const diff = diffSchema.parse(JSON.parse(await readFile('diff.json', 'utf8')));
 */
export const diffSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  /** False if either run is incomplete: a change may then be no more than a page that was not seen. */
  complete: z.boolean(),
  /** Present if either run saw only a part of its site. `unused` then means that it was not seen in use. */
  isPartial: z.literal(true).optional(),
  /** False if every list is empty. */
  changed: z.boolean(),
  selectors: z.object({
    /** Unused now, and either alive or absent before. */
    newlyUnused: z.array(selectorChangeSchema),
    /** Unused before, and used or possible now. */
    revived: z.array(selectorChangeSchema),
    /** Another count, page count, impact or status. */
    recounted: z.array(selectorChangeSchema),
    added: z.array(selectorChangeSchema),
    gone: z.array(selectorChangeSchema),
  }),
  classes: z.array(classChangeSchema),
  /** Present if both runs explained a selector: those that came, went, or fare otherwise. */
  declarations: z.array(declarationChangeSchema).optional(),
  pages: z.object({
    added: z.array(z.string()),
    gone: z.array(z.string()),
    statusChanged: z.array(z.object({ url: z.string(), before: pageStatusSchema, after: pageStatusSchema })),
  }),
});
/**
 * What changed from one run to another.
 * @example const newlyUnused = (diff: Diff) => diff.selectors.newlyUnused.map(({ selector }) => selector);
 */
export type Diff = z.infer<typeof diffSchema>;
