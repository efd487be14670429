import { z } from 'zod';
import { pageChangeSchema, storedChangeSchema } from './change.ts';
import { explanationSchema } from './explanation.ts';
import { judgementSchema } from './judgement.ts';
import { pageNamesSchema } from './page-names.ts';
import { noticeSchema } from './notice.ts';
import { browserSchema, viewportSchema } from '../request/page-settings.ts';
import { countSchema, findingSchema } from './verdict.ts';
import { isMaskedUrl } from '../../urls/url-tokens.ts';
import { exitsSchema } from './reach.ts';
import { pageRecordedSchema, reachedInSchema } from './recorded.ts';

export const FORMAT_VERSION = 1;

export const viewSchema = z.object({ browser: browserSchema, viewport: viewportSchema });
/** One way of looking at a page: a browser at a window size. */
export type View = z.infer<typeof viewSchema>;

const countsSchema = z.record(z.string(), countSchema);

/** Where one `-s` selector matches on a page. */
const matchesSchema = z.object({
  selector: z.string(),
  hiddenCount: countSchema,
  /** The classes of CSS modules that the selector's classes stood for. */
  builtNames: z.array(z.string()).optional(),
  /** The first matches only. */
  places: z.array(z.object({ path: z.string(), tag: z.string(), hidden: z.boolean(), frame: z.string().optional() })),
  /** Present if a recorded state has more matches than the page itself. */
  reachedIn: reachedInSchema.optional(),
});
export type Matches = z.infer<typeof matchesSchema>;

/** One page's entry in a report. */
export const pageSchema = z.object({
  url: z.string(),
  finalUrl: z.string(),
  title: z.string(),
  status: z.enum(['ok', 'failed', 'skipped']),
  /** Why the page failed. */
  error: noticeSchema.optional(),
  /** For a skipped page, the first warning says why. */
  warnings: z.array(noticeSchema),
  /** What a visitor gets and the audit did not see. A gap makes the report incomplete. */
  gaps: z.array(noticeSchema),
  /** For each `-s` selector, the highest count among the views. */
  counts: countsSchema,
  views: z.array(viewSchema.extend({ counts: countsSchema })),
  matches: z.array(matchesSchema),
  /** Paths relative to the run's folder. */
  screenshots: z.array(z.string()),
  /** What the request's swaps change on the page. */
  change: pageChangeSchema.optional(),
  /** Present if a recording has states of the page. */
  recorded: pageRecordedSchema.optional(),
});
/**
 * One page's entry in a report.
 * @example const failed: Page[] = report.pages.filter(({ status }) => status === 'failed');
 */
export type Page = z.infer<typeof pageSchema>;

/** Left, top, width and height, in pixels of a screenshot. */
const boxSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]);
export type Box = z.infer<typeof boxSchema>;

/** @limit reports Class map boxes of one class: {MAX_BOXES_PER_CLASS}. */
export const MAX_BOXES_PER_CLASS = 200;

const picturedElementSchema = z.object({
  /** Empty if it is not known. */
  tag: z.string(),
  classes: z.array(z.string()),
  box: boxSchema,
  /** The index of the nearest element around it in the same list. */
  parent: z.int().min(0).optional(),
});
export type PicturedElement = z.infer<typeof picturedElementSchema>;

/** A screenshot without outlines, and where each class is on it. */
const classMapSchema = z.object({
  screenshot: z.string(),
  width: z.int(),
  height: z.int(),
  boxes: z.array(z.tuple([z.string(), z.array(boxSchema)])),
  /** Those that have a class, by which a click on the picture is answered. */
  elements: z.array(picturedElementSchema).optional(),
});
export type ClassMap = z.infer<typeof classMapSchema>;

const linkListsSchema = z.object({
  /** The rendered links, when the run is a crawl. */
  links: z.array(z.string()).optional(),
  /** Those that are labelled as logging out. */
  logoutLinks: z.array(z.string()).optional(),
  /** Those that ask for a confirmation, or that a script posts. */
  actingLinks: z.array(z.string()).optional(),
  /** Further links, which a script sends as DELETE, PUT or PATCH. */
  resourceLinks: z.array(z.string()).optional(),
});
export type LinkLists = z.infer<typeof linkListsSchema>;
export const LINK_LISTS = linkListsSchema.keyof().options;

/** Whether a stored result has a link that cannot be followed, since it has lost its token. */
export const hasMaskedLinks = (lists: LinkLists): boolean => LINK_LISTS.some((name) => lists[name]?.some(isMaskedUrl));

/** What `audit-page` returns and a run stores. It holds nothing that pages share, such as a stylesheet's text. */
export const pageResultSchema = pageSchema.extend({
  formatVersion: z.literal(FORMAT_VERSION),
  /** Two results that share an identity are the same page, reached by two URLs. */
  identities: z.array(z.string()),
  /** Absent if they were not looked for, as with `--static`. */
  exits: exitsSchema.optional(),
  /** One for each `-s` selector, in order. */
  findings: z.array(findingSchema),
  judgement: judgementSchema.optional(),
  explanation: explanationSchema.optional(),
  pageNames: pageNamesSchema.optional(),
  classMap: classMapSchema.optional(),
  change: storedChangeSchema.optional(),
  ...linkListsSchema.shape,
  /** The same lists with their tokens, if they have any. Only the crawl gets them: no event and no stored result. */
  unmaskedLinks: linkListsSchema.optional(),
  /** For a crawl to tell whether the page is new: a hash of each kind of element, and one of its set of words. */
  fingerprint: z.object({ markup: z.array(z.int()), text: z.int() }).optional(),
  /** How long the server asked us to wait before trying again. */
  retryAfterSeconds: z.number().min(0).optional(),
  /** Of a page that redirects: what its own recorded states show, without the page where it landed. */
  ownStates: pageSchema
    .pick({ title: true, counts: true, views: true, matches: true, screenshots: true, recorded: true })
    .extend({
      findings: z.array(findingSchema),
      judgement: judgementSchema.optional(),
      explanation: explanationSchema.optional(),
      classMap: classMapSchema.optional(),
      change: storedChangeSchema.optional(),
    })
    .optional(),
});
/**
 * The result of auditing one page.
 * @example const buttonsOn = (result: PageResult) => result.counts['.btn'] ?? 0;
 */
export type PageResult = z.infer<typeof pageResultSchema>;

/** What is left to count of a page whose landing page is counted under another URL. */
export const withOwnStatesOnly = ({ ownStates, ...result }: PageResult): PageResult | undefined =>
  ownStates && { ...result, classMap: undefined, explanation: undefined, ...ownStates, finalUrl: result.url };

/** The result of a page that gave no counts. */
export function emptyResult(url: string, outcome: Pick<PageResult, 'status'> & Partial<PageResult>): PageResult {
  return {
    formatVersion: FORMAT_VERSION,
    url,
    finalUrl: url,
    title: '',
    warnings: [],
    gaps: [],
    counts: {},
    views: [],
    matches: [],
    screenshots: [],
    identities: [],
    findings: [],
    ...outcome,
  };
}
