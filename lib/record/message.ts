// What the recorder sends: a line with these notes, then perhaps a line with a state that still has its secrets.
import { z } from 'zod';
import { storedStateSchema } from '../contracts/recording.ts';

export const notesSchema = z.object({
  url: storedStateSchema.shape.url,
  /** Equal for states that are alike and on one page, so that a known one need not be sent or read. */
  key: z.string().max(100).optional(),
  /** The limit that a state was over. */
  dropped: z.enum(['nodes', 'depth', 'bytes', 'states', 'fault']).optional(),
  /** These are only for masking, here and on later pages. */
  typed: z.array(z.string()),
  passwords: z.array(z.string()),
  cookies: z.string(),
  /** The whole document is an editor. */
  isEditable: z.boolean(),
});
export type Notes = z.output<typeof notesSchema>;
export type DropReason = NonNullable<Notes['dropped']>;
