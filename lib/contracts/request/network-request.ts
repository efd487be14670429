import { z } from 'zod';
import { quoted } from '../input-problems.ts';
import { parseWebUrl } from '../../urls/page-url.ts';
import { explainConflict } from './explain.ts';
import { type CheckedRequest, requestSchema } from './request.ts';
import { safelistExpression } from './safelist.ts';
import { staticConflict } from './static.ts';
import { storageStateSchema } from './storage-state.ts';
import { changeConflict } from './swap.ts';

/** @limit service Safelist regex: {MAX_REPEATS} quantifiers, none on a group, and {MAX_CHOICES} of `(` and `?`. */
const MAX_REPEATS = 2;
const MAX_CHOICES = 6;

/** The settings that a request may hold when it comes over the network. A new one is refused until it is listed. */
export const NETWORK_KEYS = [
  'urls',
  'sitemaps',
  'crawl',
  'maxDepth',
  'ignoreRobots',
  'followLogout',
  'followActions',
  'followVariants',
  'include',
  'exclude',
  'maxPages',
  'requestsPerSecond',
  'selectors',
  'static',
  'explain',
  'swaps',
  'compare',
  'css',
  'safelist',
  'sourceFacts',
  'packedRecording',
  'wholeSite',
  'ignoreEvidence',
  'browsers',
  'viewports',
  'timeoutSeconds',
  'colorScheme',
  'screenshots',
  'headers',
  'cookies',
  'basicAuth',
  'origins',
  'userAgent',
  'insecure',
  'waitFor',
  'steps',
  'login',
  'storageState',
  'localShare',
  'criticalShare',
  'concurrency',
  'retries',
] as const satisfies (keyof CheckedRequest)[];

/** The settings that name files, programs or connections of the machine that audits, or weaken its defences. */
export const LOCAL_KEYS = [
  'urlLists',
  'urlColumn',
  'sources',
  'recordings',
  'followSymlinks',
  'base',
  'spa',
  'cache',
  'sandbox',
  'chromePath',
  'firefoxPath',
  'proxy',
  'webdriver',
  'connect',
  'path',
  'resume',
] as const satisfies (keyof CheckedRequest)[];

/** The output always has its scheme, so that it can never be taken for a file. */
export const webUrlSchema = z
  .string()
  .refine((text) => parseWebUrl(text) !== undefined, {
    error: ({ input }) => `${quoted(String(input))} is no http or https URL, and a service reads no local files`,
  })
  .overwrite((text) => parseWebUrl(text)?.href ?? text);

/** A service runs safelist patterns in its own process, where one that backtracks for ever would stop every audit. */
function isQuickToMatch(pattern: string): boolean {
  const operators = (safelistExpression(pattern)?.source ?? '').replace(/\\.|\[(\\.|[^\]\\])*\]|(?<=\()\?/gs, 'x');
  const countOf = (operator: RegExp): number => operators.match(operator)?.length ?? 0;
  return !/\)[*+{]/.test(operators) && countOf(/[*+{]/g) <= MAX_REPEATS && countOf(/[(?]/g) <= MAX_CHOICES;
}

const { shape } = requestSchema;

/** A copy of a list's schema with stricter items. The list keeps its own limits. */
function withItemSchema<Item extends z.ZodType>(
  list: z.ZodDefault<z.ZodArray<z.ZodType>>,
  item: Item,
): z.ZodArray<Item> {
  const { def } = list.unwrap();
  return z.array(item).clone({ ...def, element: item } as z.ZodArray<Item>['def']);
}

const localOnly = z
  .never({ error: 'belongs to the machine that audits, so a request to a service cannot set it' })
  .optional();

function recordOf<Key extends string, Value>(keys: readonly Key[], value: Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, value])) as Record<Key, Value>;
}

/** The part of the request that an untrusted caller may set. */
export const networkRequestSchema = requestSchema
  .pick(recordOf(NETWORK_KEYS, true as const))
  .extend({
    urls: withItemSchema(shape.urls, webUrlSchema).default([]).describe('Pages, as http or https URLs.'),
    sitemaps: withItemSchema(shape.sitemaps, webUrlSchema)
      .default([])
      .describe("The URLs of sitemaps, or of a site's root."),
    compare: shape.compare
      .unwrap()
      .pipe(webUrlSchema)
      .optional()
      .describe('The URL of another deployment. The report then says what looks different there.'),
    css: withItemSchema(shape.css, webUrlSchema).default([]).describe('The URLs of further stylesheets to judge.'),
    browsers: withItemSchema(
      shape.browsers,
      z.literal('chrome', 'only chrome can be held to the network guard of a service'),
    ).default(['chrome']),
    safelist: withItemSchema(
      shape.safelist,
      shape.safelist.unwrap().element.refine(isQuickToMatch, {
        when: ({ issues }) => issues.length === 0,
        error: `is too intricate for a service: use at most ${MAX_REPEATS} repeats, and none on a group`,
      }),
    )
      .default([])
      .describe(shape.safelist.description ?? ''),
    storageState: storageStateSchema.optional().describe("The content of Playwright's storage-state file."),
    ...recordOf(LOCAL_KEYS, localOnly),
  })
  .refine(({ urls, sitemaps, packedRecording }) => urls.length + sitemaps.length > 0 || packedRecording, {
    path: ['urls'],
    error: 'name at least one page here, or a sitemap in "sitemaps"',
  })
  .superRefine((request, context) => {
    const message = explainConflict({ ...request, browsers: [] });
    if (message) context.addIssue({ code: 'custom', path: ['explain'], message });
  })
  .superRefine((request, context) => {
    const message = changeConflict({ ...request, browsers: [] });
    if (message) context.addIssue({ code: 'custom', path: [request.compare ? 'compare' : 'swaps'], message });
  })
  .superRefine((request, context) => {
    const message = staticConflict(request);
    if (message) context.addIssue({ code: 'custom', path: ['static'], message });
  });

export type NetworkRequest = z.input<typeof networkRequestSchema>;

/** Fills in the defaults of the local settings. */
export function toCheckedRequest(request: z.output<typeof networkRequestSchema>): CheckedRequest {
  return requestSchema.parse(request);
}
