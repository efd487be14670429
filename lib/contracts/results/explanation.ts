// What `--explain` finds of the declarations that apply to a selector's matches: on one page, and in a whole run.
import { z } from 'zod';
import { originalSchema } from './stylesheet.ts';
import { countSchema } from './verdict.ts';

const positionSchema = z.int().min(1);

/** All of its fields together say which declaration is meant, on any page. */
const declarationRefSchema = z.object({
  /** The member of the rule's list that applies, resolved if it is nested. */
  selector: z.string(),
  atRules: z.array(z.string()),
  /** As written, so it may be a shorthand. */
  property: z.string(),
  value: z.string(),
  isImportant: z.boolean(),
  /** A URL, `inline` or `STYLE_ATTRIBUTE`. */
  stylesheet: z.string(),
  /** Where its rule starts. */
  line: positionSchema,
  column: positionSchema,
  declarationLine: positionSchema,
  declarationColumn: positionSchema,
});
export type DeclarationRef = z.infer<typeof declarationRefSchema>;

/** An element is in one of the four counts. See "Explaining" in docs/counting.md. */
const outcomesShape = {
  winCount: countSchema,
  overriddenCount: countSchema,
  noEffectCount: countSchema,
  /** The elements on which it could win in a state that was not tried. */
  untriedCount: countSchema,
  /** Why it does nothing, as codes. */
  noEffect: z.array(z.object({ reason: z.string(), count: countSchema })),
  /** Present if it never wins at rest: a state in which it does, such as `hover` or `480px wide`. */
  winsOnlyIn: z.string().optional(),
};

const pageDeclarationSchema = declarationRefSchema.extend({
  /** Which selector of `-s` it applies to. */
  selectorIndex: countSchema,
  ...outcomesShape,
  /** It lacks what no stylesheet of the page holds, such as an animation or the browser's own `!important`. */
  overriddenBy: z.array(declarationRefSchema.extend({ count: countSchema })),
});
export type PageDeclaration = z.infer<typeof pageDeclarationSchema>;

export const explanationSchema = z.object({
  declarations: z.array(pageDeclarationSchema),
  /** The stored stylesheets that hold them. */
  stylesheetIds: z.array(z.string()),
});
export type Explanation = z.infer<typeof explanationSchema>;

/** In a report, `line` and `column` are those of the declaration itself. */
const placedDeclarationSchema = declarationRefSchema.omit({ declarationLine: true, declarationColumn: true }).extend({
  /** Where it was written, if that is known: the declaration, or else the start of its rule. */
  original: originalSchema.optional(),
  /** The first page on which it was met. */
  firstPage: z.string(),
});
export type PlacedDeclaration = z.infer<typeof placedDeclarationSchema>;

export const explainedDeclarationSchema = placedDeclarationSchema.extend({
  ...outcomesShape,
  noEffect: z.array(z.object({ reason: z.string(), message: z.string(), count: countSchema })),
  /** Present if what overrides it may not hold in other browsers: another spelling in its rule, or an `@supports` rule. */
  isFallback: z.literal(true).optional(),
  /** The number of pages on which it applies to a match. */
  pageCount: countSchema,
  /** What beats it on the most elements comes first. */
  overriddenBy: z.array(placedDeclarationSchema.extend({ count: countSchema })),
});
export type ExplainedDeclaration = z.infer<typeof explainedDeclarationSchema>;
