// What a swap changes: on one page, and in a whole run.
import { z } from 'zod';
import { countSchema } from './verdict.ts';

/** One value that changes in the same way on some elements. */
const changedPropertySchema = z.object({
  /** A longhand. For a `@keyframes` rule it has a moment, as in `opacity at 50%`. */
  name: z.string(),
  before: z.string(),
  after: z.string(),
  elementCount: countSchema,
  /** The selector whose rule sets it. Absent if it only follows from another change, as an inherited value does. */
  selector: z.string().optional(),
  /** Such as `hover` or `480px wide, dark`. Absent for the page as loaded. */
  state: z.string().optional(),
});
export type ChangedProperty = z.infer<typeof changedPropertySchema>;

/** Paths relative to the run's folder. */
const screenshotPairSchema = z.object({ before: z.string(), after: z.string(), state: z.string().optional() });

export const pageChangeSchema = z.object({
  /** Exact, even where the lists are capped. An element counts once, in however many states it changes. */
  elementCount: countSchema,
  /** Those of them whose changes all follow from another element's. */
  followerCount: countSchema,
  properties: z.array(changedPropertySchema),
  screenshots: z.array(screenshotPairSchema),
});
export type PageChange = z.infer<typeof pageChangeSchema>;

/**
 * What became of an edit on a page. Of several pages, the one that comes first here counts. `respelled` is no edit after
 * all: the browser reads both versions alike.
 */
export const EDIT_OUTCOMES = [
  'respelled',
  'tested',
  'limit',
  'not-computed',
  'unsupported',
  'condition',
  'state',
  'no-match',
  'disabled',
] as const;
export type EditOutcome = (typeof EDIT_OUTCOMES)[number];
export type UntestedReason = Exclude<EditOutcome, 'respelled' | 'tested'>;

const editSchema = z.object({
  /** Or an at-rule, such as `@font-face`. */
  selector: z.string(),
  edit: z.enum(['added', 'removed', 'edited', 'reordered']),
  atRules: z.array(z.string()),
  /** A removed rule is placed in the old stylesheet, and any other in the new one. */
  stylesheet: z.string(),
  line: z.int().min(1),
});
export type ListedEdit = z.infer<typeof editSchema>;

/** The edits between two sets of stylesheets. A run stores each list once, for all pages. */
export const editListSchema = z.array(editSchema.extend({ key: z.string() }));
export type EditList = z.infer<typeof editListSchema>;

/** A screenshot's size, and the left, top, width and height of each changed element on it. */
const outlinesSchema = z.object({
  width: z.int(),
  height: z.int(),
  boxes: z.array(z.tuple([z.number(), z.number(), z.number(), z.number()])),
});
export type Outlines = z.infer<typeof outlinesSchema>;

/** A page's change, with what only merging and the HTML report need. */
export const storedChangeSchema = pageChangeSchema.extend({
  screenshots: z.array(screenshotPairSchema.extend({ outlines: z.tuple([outlinesSchema, outlinesSchema]) })),
  /** `swap` is an index into the request's swaps, and `textId` a digest of the CSS that it replaced. */
  pairs: z.array(z.object({ swap: countSchema, url: z.string(), textId: z.string() })),
  /** The first stylesheets that no swap replaced, for the message about a swap that replaced nothing. */
  unpaired: z.array(z.string()),
  /** By the id of an edit list, one digit for each edit: its index in `EDIT_OUTCOMES`. */
  outcomes: z.record(z.string(), z.string()),
});
export type StoredChange = z.infer<typeof storedChangeSchema>;

export const changeSchema = z.object({
  pageCount: countSchema,
  elementCount: countSchema,
  followerCount: countSchema,
  /** What edited rules set comes first, then what changes the most elements. */
  properties: z.array(changedPropertySchema.extend({ pageCount: countSchema })),
  /** Each file, the stylesheet that it replaced, and on how many pages. */
  pairs: z.array(z.object({ file: z.string(), url: z.string(), pageCount: countSchema })),
  /** The files that replaced nothing. */
  unusedFiles: z.array(z.string()),
  editCount: countSchema,
  /** The edits that were in force on no page. They may change pages or states that the run did not see. */
  untested: z.array(editSchema.extend({ reason: z.enum(EDIT_OUTCOMES).exclude(['respelled', 'tested']) })),
});
export type Change = z.infer<typeof changeSchema>;

/** What edited rules set comes first, then what changes the most elements. Ties go by name, so the order is fixed. */
export function byImportance(first: ChangedProperty, second: ChangedProperty): number {
  const textOf = ({ selector, state, name, before, after }: ChangedProperty): string =>
    [selector, state, name, before, after].join('\0');
  const follows = ({ selector }: ChangedProperty): number => Number(selector === undefined);
  return (
    follows(first) - follows(second) ||
    second.elementCount - first.elementCount ||
    (textOf(first) < textOf(second) ? -1 : 1)
  );
}

export function betterOutcome(first: EditOutcome, second: EditOutcome): EditOutcome {
  return EDIT_OUTCOMES.indexOf(first) <= EDIT_OUTCOMES.indexOf(second) ? first : second;
}

/** The better outcome of each edit, for two strings of `StoredChange['outcomes']`. */
export function mergeOutcomes(first: string, second = first): string {
  return first === second
    ? first
    : Array.from(first, (digit, index) => Math.min(Number(digit), Number(second[index]))).join('');
}

/** A page's change as the report has it. */
export function reportedChange({ elementCount, followerCount, properties, screenshots }: StoredChange): PageChange {
  return {
    elementCount,
    followerCount,
    properties,
    screenshots: screenshots.map(({ outlines: _outlines, ...pair }) => pair),
  };
}
