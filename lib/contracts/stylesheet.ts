import { z } from 'zod';

const positionShape = { line: z.int().min(1), column: z.int().min(1) };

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
  original: z.object({ source: z.string(), ...positionShape }).optional(),
  selectors: z.array(z.object({ selector: z.string() })),
});
export type Rule = z.infer<typeof ruleSchema>;

/** A stylesheet as a run stores it, once for all pages. */
export const stylesheetSchema = z.object({
  id: z.string(),
  /** Without its query. Null if inline or built by a script. */
  url: z.string().nullable(),
  text: z.string(),
  /** The file's bytes, where they are not the text in plain UTF-8. */
  source: z.object({ encoding: z.string(), base64: z.string() }).optional(),
  rules: z.array(ruleSchema),
});
export type Stylesheet = z.infer<typeof stylesheetSchema>;
