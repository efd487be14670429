// How much of a site a run has seen. See "Reach" in docs/verdicts.md.
import { z } from 'zod';
import { noticeSchema } from './notice.ts';

/**
 * Past this many different links to its own pages, a live site cannot be shown to be whole.
 * @limit finding Distinct internal links of a live site: {MAX_OWN_LINKS}, then `links-unchecked`.
 */
export const MAX_OWN_LINKS = 20_000;

/** The ways from a page to markup that its audit did not see. */
export const exitsSchema = z.object({
  /** Its links to pages of its own site. One more than the limit means that some were left off. */
  links: z.array(z.string()),
  /** The same of its recorded states. A crawl does not follow these. */
  recordedLinks: z.array(z.string()).optional(),
  /** Where one of its forms goes, if that is its own site. */
  form: z.string().optional(),
  /** Where on its own site it posted something by itself. */
  post: z.string().optional(),
});
export type Exits = z.infer<typeof exitsSchema>;

export const reachSchema = z.object({
  /** Only then is a selector that nothing keeps `unused`. */
  isWhole: z.boolean(),
  /** What makes it whole: the audited pages, the sources, or the user's word (`wholeSite`). */
  by: z.enum(['pages', 'sources', 'user']).optional(),
  /** Why it is not. */
  reasons: z.array(noticeSchema),
});
export type Reach = z.infer<typeof reachSchema>;
