import { z } from 'zod';

/** What a page could give to another page that takes in its markup, as a router, Turbo or a quick view does. */
export const pageNamesSchema = z.object({
  /** Present if this page itself takes in markup. */
  takesInPages: z.literal(true).optional(),
  /** The names that it has or could get, in lower case, such as `class card`, `id cart`, `tag nav` or `attribute open`. */
  names: z.array(z.string()),
  /** Those that only a guess allows. */
  guessedNames: z.array(z.string()),
  /** With `-s` and sources: the classes in its markup that neither a script nor a source names. */
  unexplainedClasses: z.array(z.string()).optional(),
  /** In a run with a recording: the scripts that were read. */
  readScripts: z.array(z.string()).optional(),
  /** The scripts that recorded states had, and that were not read. A page's address stands for its inline ones. */
  unreadScripts: z.array(z.string()).optional(),
  /** Present if a recorded state had scripts that its own page has not read. */
  isPartlyRead: z.literal(true).optional(),
  /** Present if there were too many ids to keep. Every id then counts as found. */
  hasAnyId: z.literal(true).optional(),
});
export type PageNames = z.infer<typeof pageNamesSchema>;
