// What a page's result says of its recorded states.
import { z } from 'zod';

/** The recorded state in which something was seen. */
export const reachedInSchema = z.object({
  /** The state's page. */
  url: z.string(),
  state: z.string(),
  test: z.string().optional(),
  screenshot: z.string().optional(),
});
export type ReachedIn = z.infer<typeof reachedInSchema>;

export const pageRecordedSchema = z.object({
  /** Present if the page itself was not loaded. */
  isOnly: z.literal(true).optional(),
  stateCount: z.int().min(0),
  /** Those that were rebuilt. */
  states: z.array(z.object({ id: z.string(), test: z.string().optional(), screenshots: z.array(z.string()) })),
  /** How many of them are of another build than the audited one. */
  staleCount: z.int().min(0).optional(),
});
export type PageRecorded = z.infer<typeof pageRecordedSchema>;
