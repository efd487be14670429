import { z } from 'zod';
import { credentialsIn, pageUrl, parseWebUrl } from '../../urls/page-url.ts';
import { maskUrlTokens } from '../../urls/url-tokens.ts';
import { quoted } from '../input-problems.ts';
import { placementSchema } from '../results/run-recording.ts';
import { type PageSettings, pageSettingsSchema } from './page-settings.ts';

/** What `audit-page` takes: one URL, and how to audit it. */
export const pageRequestSchema = pageSettingsSchema
  .extend({
    url: z.string().refine((text) => parseWebUrl(text) !== undefined, {
      error: ({ input }) => `${quoted(String(input))} is no http or https URL`,
    }),
    compare: pageSettingsSchema.shape.compare.refine((text) => text === undefined || parseWebUrl(text) !== undefined, {
      error: 'must be an http or https URL',
    }),
    comparedPath: z.string().optional().describe('The path that `compare` stands for, without a closing slash.'),
    comparesFolders: z
      .boolean()
      .optional()
      .describe('Both sides are folders of this machine, and share their secrets.'),
    maskedUrl: z.string().optional().describe('What the result calls the page, if its URL has a token.'),
    urlTokens: z.array(z.string().min(1)).optional().describe("Tokens from the run's URLs, which the page may echo."),
    links: z.boolean().optional().describe("Also answer with the page's links, for a crawl."),
    countsOnly: z.boolean().optional().describe('Do not judge the selectors that have no match.'),
    judgedSwaps: z
      .array(z.int().min(0))
      .optional()
      .describe("Also judge the page's stylesheets and the swaps with these indexes, to tell which edits are dead."),
    judgesOnly: z.boolean().optional().describe('Do that alone, and try no edit.'),
    sourcesId: z.string().optional().describe("A digest of the facts of a project's sources, which the store holds."),
    recording: placementSchema.optional().describe("Where the states of the run's recording are audited."),
    isOnlyRecorded: z.literal(true).optional().describe('Only the recording has this page, so it is never loaded.'),
    runId: z
      .string()
      .regex(/^[\w-]{1,80}$/)
      .optional()
      .describe('Pages of one run share an HTTP cache and a login. Without it the page shares nothing.'),
  })
  .overwrite((request) => {
    const url = parseWebUrl(request.url);
    if (!url) return request;
    const { origins = [url.origin], basicAuth = credentialsIn(url) } = request;
    return { ...request, url: pageUrl(url), origins, basicAuth };
  });
export type PageRequest = z.output<typeof pageRequestSchema>;

/** The URL that a run knows the page by. */
export const maskedUrlOf = ({ url, maskedUrl }: Pick<PageRequest, 'url' | 'maskedUrl'>): string =>
  maskedUrl ?? maskUrlTokens(url);

/** The part of a request that goes to each page. */
export function pageSettingsOf(request: PageSettings): PageSettings {
  return Object.fromEntries(Object.entries(request).filter(([key]) => key in pageSettingsSchema.shape)) as PageSettings;
}
