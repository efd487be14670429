import { z } from 'zod';

/** What a run read on this machine, so that `prune` can tell whether it is still the same. */
export const fileRecordSchema = z.object({
  /** The local pages and the folders that are served, and `--source`. Relative ones start from the working folder. */
  sites: z.array(z.string()),
  sources: z.array(z.string()),
  salt: z.string(),
  /** Each file's path, and a checksum of its content. */
  files: z.array(z.tuple([z.string(), z.string()])),
});
export type FileRecord = z.infer<typeof fileRecordSchema>;
