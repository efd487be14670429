import { z } from 'zod';

/** An error, warning or gap as it is stored. The code is any string, so that a newer release's codes still open. */
export const noticeSchema = z.object({ code: z.string(), message: z.string() });
export type Notice = z.infer<typeof noticeSchema>;
