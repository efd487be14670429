import { z } from 'zod';
import { DEFAULTS } from './defaults.ts';

/** @limit finding Pages in a run: {MAX_PAGES}, then `max-pages`. */
export const MAX_PAGES = 1_000_000;
const MAX_SOURCES = 100;
const MAX_RECORDINGS = 1000;

const sourcesSchema = z.array(z.string().min(1)).max(MAX_SOURCES).default([]);

const patternsSchema = z
  .array(
    z
      .string()
      .min(1)
      .max(1000)
      .refine((pattern) => !/^\^|\\|\/\.[*+]/.test(pattern), {
        error: ({ input }) => `"${String(input)}" looks like a regular expression: write a pattern such as /blog/*`,
      }),
  )
  .max(1000)
  .default([]);

/** The part of a request that says which pages to audit. */
export const discoverySchema = z.strictObject({
  urls: z.array(z.string().min(1)).default([]).describe('Pages: URLs, or local HTML files and folders.'),
  urlLists: sourcesSchema.describe('Files that list pages: text, JSON, CSV or TSV. "-" is standard input.'),
  urlColumn: z
    .union([z.int().min(1), z.string().min(1)])
    .optional()
    .describe('The column of a list that holds the pages: its heading, or its number from 1.'),
  sitemaps: sourcesSchema.describe("Sitemaps, as URLs or files. For a site's root, robots.txt says where they are."),
  recordings: z
    .array(z.string().min(1))
    .max(MAX_RECORDINGS)
    .default([])
    .describe('Folders of recordings, whose states are audited too.'),
  crawl: z.boolean().default(false).describe('Follow the links of each page, within its origin.'),
  maxDepth: z.int().min(0).default(DEFAULTS.maxDepth).describe('The most links in a row that a crawl follows.'),
  ignoreRobots: z.boolean().default(false).describe('Also crawl what robots.txt disallows.'),
  followLogout: z.boolean().default(false).describe('Also crawl links that look like logging out.'),
  followActions: z.boolean().default(false).describe('Also crawl links that may change something, such as to delete.'),
  followVariants: z
    .boolean()
    .default(false)
    .describe("Crawl all of a path's query variants, even when they bring nothing new."),
  base: z
    .string()
    .max(1000)
    .regex(/^[^:?#\\]+$/, 'must be a path such as /docs/')
    .optional()
    .describe('The path that a local site was built to be served under, such as "/docs/". By default it is detected.'),
  spa: z
    .boolean()
    .default(false)
    .describe("Answer every route of a local site that has no file with the site's index.html."),
  followSymlinks: z
    .boolean()
    .default(false)
    .describe('Serve what symbolic links in a local folder lead to outside it.'),
  include: patternsSchema.describe('Audit only pages that match one of these patterns, such as "/docs/*".'),
  exclude: patternsSchema.describe('Leave out pages that match one of these patterns.'),
  maxPages: z
    .int()
    .min(1)
    .max(MAX_PAGES)
    .optional()
    .describe('Stop after this many pages. A run cut short is incomplete.'),
  requestsPerSecond: z
    .number()
    .min(0.001)
    .optional()
    .describe('The most page loads and sitemap requests that start each second, for each host.'),
});
export type Discovery = z.output<typeof discoverySchema>;

/** A page that a run will audit. `index` is its place in the report, and `depth` the links followed to reach it. */
export interface PlannedPage {
  index: number;
  /** With `***` in place of a token. */
  url: string;
  depth: number;
  /** The first page that links to it, if a crawl found it. */
  linkedFrom?: string;
  /** Present if only a recording has it, so that it is never loaded. */
  isOnlyRecorded?: true;
  /** The URL to load, if it has tokens. No event has it. */
  unmasked?: { url: string; tokens: string[] };
}
