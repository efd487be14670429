import { z } from 'zod';
import { definitionKeySchema, definitionKindSchema, referenceSchema } from './definition.ts';

const positionShape = { line: z.int().min(1), column: z.int().min(1) };

/** Where a rule was written, before a build made the stylesheet. */
export const originalSchema = z.object({
  /** As the source map has it, resolved against the map's URL. */
  source: z.string(),
  ...positionShape,
  /** In a report: the source's path, relative to the working folder, if it was found there. */
  file: z.string().optional(),
  /** Present if no map gave the place, and the rule was found by its text. */
  foundBy: z.literal('text').optional(),
});

export const ruleSchema = z.object({
  ...positionShape,
  /** Offsets into the stylesheet's text, in UTF-16 units. `end` is just past the closing brace. */
  start: z.int().min(0),
  end: z.int().min(0),
  /** Size in UTF-8, without the style rules nested in it, so that sizes add up. */
  bytes: z.int().min(0),
  /** The enclosing at-rules, outermost first, such as `@media print`. */
  atRules: z.array(z.string()),
  /** The index of the style rule that this one is nested in. */
  parent: z.int().min(0).optional(),
  original: originalSchema.optional(),
  selectors: z.array(z.object({ selector: z.string() })),
});
export type Rule = z.infer<typeof ruleSchema>;

/** One `@keyframes`, `@font-face` or `@property`, or one declaration of a custom property. */
export const definitionSchema = z.object({
  kind: definitionKindSchema,
  name: z.string(),
  key: definitionKeySchema,
  ...ruleSchema.pick({ line: true, column: true, start: true, end: true, bytes: true, original: true }).shape,
});
export type Definition = z.infer<typeof definitionSchema>;

/** A stylesheet as a run stores it, once for all pages. */
export const stylesheetSchema = z.object({
  id: z.string(),
  /** Without its query. Null if inline or built by a script. */
  url: z.string().nullable(),
  text: z.string(),
  /** The file's bytes, where they are not the text in plain UTF-8. */
  source: z.object({ encoding: z.string(), base64: z.string() }).optional(),
  /** The source map's URL, and each `original.source` as the map writes it, since a URL cannot go above its root. */
  sourceMap: z.object({ url: z.string(), paths: z.record(z.string(), z.string()) }).optional(),
  /** For each `original.source` whose text the map holds, a digest of that text. */
  sourceDigests: z.record(z.string(), z.string()).optional(),
  /** The `start` of each rule and definition that a comment keeps in a source whose text the map holds. */
  keptStarts: z.array(z.int().min(0)).optional(),
  /** The file that a development server says it made an inline stylesheet from. */
  devServerFile: z.string().optional(),
  /** True if a secret in the text was blanked out. Such a stylesheet must never be written to a file. */
  isMasked: z.boolean().optional(),
  rules: z.array(ruleSchema),
  definitions: z.array(definitionSchema),
  references: z.array(referenceSchema),
});
export type Stylesheet = z.infer<typeof stylesheetSchema>;
