import { z } from 'zod';
import { changeSchema } from './change.ts';
import { definitionVerdictSchema } from './definition.ts';
import { explainedDeclarationSchema } from './explanation.ts';
import { noticeSchema } from './notice.ts';
import { FORMAT_VERSION, pageSchema, viewSchema } from './page-result.ts';
import { writtenInSchema } from './source-facts.ts';
import { definitionSchema, ruleSchema } from './stylesheet.ts';
import { countSchema, evidenceSchema, impactSchema, statusSchema, verdictSchema } from './verdict.ts';
import { reportedRecordingSchema } from './run-recording.ts';
import { reachSchema } from './reach.ts';

/** The verdict on a selector that was given with `-s`. */
const askedVerdictSchema = z.object({
  selector: z.string(),
  ...verdictSchema.shape,
  impact: impactSchema,
  /** The classes of CSS modules that its classes stood for. */
  builtNames: z.array(z.string()).optional(),
  /** With `--explain`: the declarations that apply to its matches, those that never win first. */
  declarations: z.array(explainedDeclarationSchema).optional(),
  ...writtenInSchema.shape,
});
export type AskedVerdict = z.infer<typeof askedVerdictSchema>;

const judgedRuleSchema = ruleSchema.extend({
  selectors: z.array(z.object({ selector: z.string(), ...verdictSchema.shape })),
});
export type JudgedRule = z.infer<typeof judgedRuleSchema>;

const judgedStylesheetSchema = z.object({
  id: z.string(),
  url: z.string().nullable(),
  /** The project's file that has this very text, relative to the working folder. */
  file: z.string().optional(),
  /** The project's file that a development server made it from. */
  builtFrom: z.string().optional(),
  /** Its file, or the page that holds it, if that is build output or ignored by git. */
  generatedFile: z.string().optional(),
  /** The number of pages that load it, and the first of them. */
  pageCount: countSchema,
  firstPage: z.string(),
  bytes: countSchema,
  rules: z.array(judgedRuleSchema),
});
export type JudgedStylesheet = z.infer<typeof judgedStylesheetSchema>;

const judgedClassSchema = z.object({
  name: z.string(),
  status: statusSchema,
  count: countSchema,
  pageCount: countSchema,
  impact: impactSchema,
  styled: z.boolean(),
  scripted: z.boolean(),
  /** Present if the scripts that name it only render it: none is seen to look for it or to toggle it. */
  onlyRendered: z.literal(true).optional(),
  /** Where a script looks for it or toggles it. */
  hookEvidence: evidenceSchema.optional(),
  /** Present if the class is `possible` by a guess alone. */
  probablyUnused: z.literal(true).optional(),
  /** Present if it would be `unused`, had the whole site been seen. */
  unaudited: z.literal(true).optional(),
  ...writtenInSchema.shape,
});
export type JudgedClass = z.infer<typeof judgedClassSchema>;

const judgedDefinitionSchema = definitionSchema.omit({ key: true }).extend({
  ...definitionVerdictSchema.shape,
  /** The `id` of the stylesheet that holds it. */
  stylesheet: z.string(),
});
export type JudgedDefinition = z.infer<typeof judgedDefinitionSchema>;

/** A part of a library that is imported whole, of which no rule is alive. */
const libraryPartSchema = z.object({
  /** The library's file that lists its parts, and the part as it is named there. */
  library: z.string(),
  part: z.string(),
  importedAt: z.object({ file: z.string(), line: countSchema }),
  rules: countSchema,
  bytes: countSchema,
});
export type LibraryPart = z.infer<typeof libraryPartSchema>;

const unbuiltStylesheetSchema = z.object({ file: z.string(), bytes: countSchema });
export type UnbuiltStylesheet = z.infer<typeof unbuiltStylesheetSchema>;

const amountSchema = z.object({ rules: countSchema, bytes: countSchema });
export type Amount = z.infer<typeof amountSchema>;

/** The rules and their bytes in shares that add up to `total`. `probablyUnused` is what only a guess keeps `possible`. */
const usageSchema = z.object({
  used: amountSchema,
  possible: amountSchema,
  unknown: amountSchema,
  probablyUnused: amountSchema,
  unused: amountSchema,
  total: amountSchema,
});
export type Usage = z.infer<typeof usageSchema>;

/** The outcome of a run, as it is written to `report.json`. */
export const reportSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  complete: z.boolean(),
  /** Why the report is incomplete. Empty if it is complete. */
  gaps: z.array(noticeSchema),
  /** What the run left out on purpose. */
  warnings: z.array(noticeSchema),
  /** The number of pages that the verdicts rest on: those with the status `ok`. */
  auditedPageCount: countSchema,
  /** The number of the project's files that they rest on too. Present if the run had sources. */
  sourceFileCount: countSchema.optional(),
  /** Whether the whole site was seen. A run of an earlier release has none, and counts as whole. */
  reach: reachSchema.optional(),
  /** What its recordings added. Present if it had any. */
  recording: reportedRecordingSchema.optional(),
  views: z.array(viewSchema),
  selectors: z.array(askedVerdictSchema),
  /** The sums over `stylesheets`, if there are any. */
  usage: usageSchema.optional(),
  stylesheets: z.array(judgedStylesheetSchema),
  classes: z.array(judgedClassSchema),
  /** What the request's swaps change. Present if it had any. */
  change: changeSchema.optional(),
  /** Keyframes, fonts and custom properties, one for each place that defines one. Present if stylesheets were judged. */
  definitions: z.array(judgedDefinitionSchema).optional(),
  /** Present if there are any. Where `reach` is not whole, they are only probable. */
  unusedLibraryParts: z.array(libraryPartSchema).optional(),
  /** The project's stylesheets that no build uses, on the same terms. */
  unbuiltStylesheets: z.array(unbuiltStylesheetSchema).optional(),
  pages: z.array(pageSchema),
});
/**
 * The outcome of a run.
 * @example const unusedClasses = (report: Report) => report.classes.filter(({ status }) => status === 'unused');
 */
export type Report = z.infer<typeof reportSchema>;
