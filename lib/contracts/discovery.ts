import { z } from 'zod';

/** The part of a request that says which pages to audit. */
export const discoverySchema = z.strictObject({
  urls: z.array(z.string().min(1)).default([]).describe('Pages: URLs, or local HTML files and folders.'),
});
export type Discovery = z.output<typeof discoverySchema>;

/** A page that a run will audit. `index` is its place in the report, and `depth` the links followed to reach it. */
export const plannedPageSchema = z.object({ index: z.int().min(0), url: z.string(), depth: z.int().min(0) });
export type PlannedPage = z.infer<typeof plannedPageSchema>;
