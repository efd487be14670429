// What a swap or a comparison finds changed: on one page, and in a whole run.
import { z } from 'zod';
import { WRITTEN_VIEWPORT } from '../../text/viewport.ts';
import { noticeSchema } from './notice.ts';
import { originalSchema } from './stylesheet.ts';
import { countSchema } from './verdict.ts';

/**
 * @limit changes Listed elements of each kind: {MAX_ELEMENTS_OF_PAGE} a page and {MAX_ELEMENTS_OF_RUN} a run. All are
 * counted.
 */
export const MAX_ELEMENTS_OF_PAGE = 100;
export const MAX_ELEMENTS_OF_RUN = 1000;

/** A removed rule is placed in the old stylesheet, and any other in the new one. */
const rulePlaceSchema = z.object({
  stylesheet: z.string(),
  line: z.int().min(1),
  column: z.int().min(1).optional(),
  /** Where it was written, if a build made the stylesheet. */
  original: originalSchema.optional(),
});
export type RulePlace = z.infer<typeof rulePlaceSchema>;

const editKindSchema = z.enum(['added', 'removed', 'edited', 'reordered']);

/** The edit that a change goes back to. */
const causeSchema = rulePlaceSchema.extend({
  edit: editKindSchema,
  /** The custom property through which it acts, if it does not set the value itself. */
  through: z.string().optional(),
});
export type Cause = z.infer<typeof causeSchema>;

/** One value that changes in the same way on some elements. */
const changedPropertySchema = z.object({
  /** A longhand. For a `@keyframes` rule it has a moment, as in `opacity at 50%`. */
  name: z.string(),
  before: z.string(),
  after: z.string(),
  elementCount: countSchema,
  /** Of the rule that causes it. Absent if it only follows from another change, as an inherited value does. */
  selector: z.string().optional(),
  cause: causeSchema.optional(),
  /** Such as `hover` or `480px wide, dark`. Absent for the page as loaded. */
  state: z.string().optional(),
});
export type ChangedProperty = z.infer<typeof changedPropertySchema>;

/** Paths relative to the run's folder. */
const screenshotPairSchema = z.object({ before: z.string(), after: z.string(), state: z.string().optional() });

/** Why a state with changes has no picture. */
const NO_PICTURE_REASONS = ['switched-off', 'not-visible', 'limit', 'time'] as const;
export type NoPictureReason = (typeof NO_PICTURE_REASONS)[number];

const changedElementSchema = z.object({
  /** Only a comparison adds or removes elements. */
  kind: z.enum(['changed', 'added', 'removed']),
  /** A short selector that leads to it, on the old side unless it was added. */
  path: z.string(),
  /** The start of its text. */
  text: z.string().optional(),
  /** The first state that shows it. Absent for the page as loaded. */
  state: z.string().optional(),
});
export type ChangedElement = z.infer<typeof changedElementSchema>;

const sideSchema = z.enum(['before', 'after']);

/** In a comparison: the elements that only the new side has, and only the old. Neither are in `elementCount`. */
const markupCountsShape = { addedCount: countSchema.optional(), removedCount: countSchema.optional() };

export const pageChangeSchema = z.object({
  /** Exact, even where the lists are capped. An element counts once, in however many states it changes. */
  elementCount: countSchema,
  /** Those of them whose changes all follow from another element's. */
  followerCount: countSchema,
  ...markupCountsShape,
  /** In a comparison: the page's URL on the new side. */
  comparedUrl: z.string().optional(),
  /** Present if only one side of a comparison has the page. */
  onlyIn: sideSchema.optional(),
  properties: z.array(changedPropertySchema),
  /** The first of each kind, up to `MAX_ELEMENTS_OF_PAGE`. */
  elements: z.array(changedElementSchema).optional(),
  screenshots: z.array(screenshotPairSchema),
  /** The states that show something new and have no picture. */
  unpictured: z.array(z.object({ state: z.string().optional(), reason: z.enum(NO_PICTURE_REASONS) })).optional(),
});
export type PageChange = z.infer<typeof pageChangeSchema>;

/**
 * What became of an edit on a page. Of several pages, the one that comes first here counts. `respelled` is no edit after
 * all: the browser reads both versions alike. `partly` outranks `tested`: what one page cannot show, no other clears.
 */
const EDIT_OUTCOMES = [
  'respelled',
  'partly',
  'tested',
  'limit',
  'unread',
  'not-computed',
  'unsupported',
  'condition',
  'state',
  'no-match',
  'disabled',
  'not-loaded',
  'other-markup',
] as const;
export type EditOutcome = (typeof EDIT_OUTCOMES)[number];
export type UntestedReason = Exclude<EditOutcome, 'respelled' | 'tested'>;

/** Stored runs hold these characters, so none may ever change its meaning. A new outcome takes a letter. */
const OUTCOME_CODES: Record<EditOutcome, string> = {
  respelled: '0',
  tested: '1',
  limit: '2',
  'not-computed': '3',
  unsupported: '4',
  condition: '5',
  state: '6',
  'no-match': '7',
  disabled: '8',
  'not-loaded': 'n',
  'other-markup': 'm',
  partly: 'p',
  unread: 'u',
};
const OUTCOME_OF_CODE = new Map(EDIT_OUTCOMES.map((outcome) => [OUTCOME_CODES[outcome], outcome]));

const editSchema = z.object({
  /** Or an at-rule, such as `@font-face`. */
  selector: z.string(),
  edit: editKindSchema,
  atRules: z.array(z.string()),
  /** Present if it concerns nothing but these custom properties. */
  variables: z.array(z.string()).optional(),
  ...rulePlaceSchema.shape,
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

/** How a swapped folder differs from a page, besides the text of its stylesheets. `url` is that of the page or file. */
const buildDifferenceSchema = z.object({
  kind: z.enum([
    'lacks-stylesheet',
    'styles-in-page',
    'classes-in-page',
    'links-in-page',
    'styles-in-script',
    'other-script',
  ]),
  folder: z.string(),
  url: z.string(),
});
export type BuildDifference = z.infer<typeof buildDifferenceSchema>;

/** A page's change, with what only merging and the HTML report need. */
export const storedChangeSchema = pageChangeSchema.extend({
  screenshots: z.array(screenshotPairSchema.extend({ outlines: z.tuple([outlinesSchema, outlinesSchema]) })),
  /** `swap` is an index into the request's swaps, and `textId` a digest of the CSS that it replaced. */
  pairs: z.array(z.object({ swap: countSchema, url: z.string(), textId: z.string() })),
  /** The first stylesheets that no swap replaced, for the message about a swap that replaced nothing. */
  unpaired: z.array(z.string()),
  buildDifferences: z.array(buildDifferenceSchema).optional(),
  /** In a comparison: the origins whose pages or scripts name a stylesheet that the page has not loaded. */
  lateOrigins: z.array(z.string()).optional(),
  /** In a comparison: the recorded states that the other side could not have shown. */
  untestedStateCount: countSchema.optional(),
  /** The stored stylesheets that hold the causes of its changes. */
  stylesheetIds: z.array(z.string()).optional(),
  /** By the id of an edit list, one character for each edit, as `encodeOutcomes` writes it. */
  outcomes: z.record(z.string(), z.string()),
});
export type StoredChange = z.infer<typeof storedChangeSchema>;

const untestedEditSchema = editSchema.extend({
  reason: z.enum(EDIT_OUTCOMES).exclude(['respelled', 'tested']),
  /** Present if nothing uses what it edits, so that it can change nothing. */
  isDead: z.literal(true).optional(),
});
export type UntestedEdit = z.infer<typeof untestedEditSchema>;

export const changeSchema = z.object({
  /** The folder or URL of the new side. Present just in a comparison. */
  comparedWith: z.string().optional(),
  /** The pages with a changed, added or removed element. */
  pageCount: countSchema,
  elementCount: countSchema,
  followerCount: countSchema,
  ...markupCountsShape,
  /** The pages that only one side of a comparison has. */
  oneSidedPages: z.array(z.object({ url: z.string(), onlyIn: sideSchema })).optional(),
  /** The first of the pages' `elements`, up to `MAX_ELEMENTS_OF_RUN`. */
  elements: z.array(changedElementSchema.extend({ page: z.string() })).optional(),
  /** In the order of `byImportance`. */
  properties: z.array(changedPropertySchema.extend({ pageCount: countSchema })),
  /** Each file, the stylesheet that it replaced, and on how many pages. A Sass or Less file has its `compiler`. */
  pairs: z.array(
    z.object({ file: z.string(), url: z.string(), pageCount: countSchema, compiler: z.string().optional() }),
  ),
  /** The files that replaced nothing. */
  unusedFiles: z.array(z.string()),
  editCount: countSchema,
  /** The edits that were in force on no page. They may change pages or states that the run did not see. */
  untested: z.array(untestedEditSchema),
  /** How a swapped folder differs in what a swap cannot try. With any of these, no gate passes. */
  beyondSwap: z.array(noticeSchema).optional(),
});
export type Change = z.infer<typeof changeSchema>;

/** The same for one change by one rule, on any page. */
export function keyOfProperty({
  selector,
  cause,
  state,
  name,
  before,
  after,
}: Omit<ChangedProperty, 'elementCount'>): string {
  return [selector, state, name, before, after, cause?.stylesheet, cause?.line, cause?.column, cause?.through].join(
    '\0',
  );
}

/**
 * What edited rules set comes first, at rest before in a state, then what changes the most elements. Ties go by name, so
 * the order is fixed.
 */
export function byImportance(first: ChangedProperty, second: ChangedProperty): number {
  // With several viewports, each state has the name of its own.
  const isInState = ({ state }: ChangedProperty): number =>
    Number(state !== undefined && !WRITTEN_VIEWPORT.test(state));
  const follows = ({ selector }: ChangedProperty): number => Number(selector === undefined);
  return (
    follows(first) - follows(second) ||
    isInState(first) - isInState(second) ||
    second.elementCount - first.elementCount ||
    (keyOfProperty(first) < keyOfProperty(second) ? -1 : 1)
  );
}

export function betterOutcome(first: EditOutcome, second: EditOutcome): EditOutcome {
  return EDIT_OUTCOMES.indexOf(first) <= EDIT_OUTCOMES.indexOf(second) ? first : second;
}

export const encodeOutcomes = (outcomes: EditOutcome[]): string =>
  outcomes.map((outcome) => OUTCOME_CODES[outcome]).join('');

export const outcomeAt = (codes: string, index: number): EditOutcome =>
  OUTCOME_OF_CODE.get(codes.charAt(index)) ?? 'limit';

/** The better outcome of each edit, for two strings of `StoredChange['outcomes']`. */
export function mergeOutcomes(first: string, second = first): string {
  return first === second
    ? first
    : encodeOutcomes(Array.from(first, (_, index) => betterOutcome(outcomeAt(first, index), outcomeAt(second, index))));
}

/** A page's change as the report has it. */
export const reportedChange = (stored: StoredChange): PageChange => pageChangeSchema.parse(stored);
