import { z } from 'zod';

/** An error, warning or gap as it is stored. The code is any string, so that a newer release's codes still open. */
export const noticeSchema = z.object({ code: z.string(), message: z.string() });
export type Notice = z.infer<typeof noticeSchema>;

const MAX_NOTICES_OF_A_PAGE = 50;

/** A page's warnings or gaps, each message once. */
export function distinctNotices(notices: Notice[]): Notice[] {
  const byMessage = new Map<string, Notice>();
  for (const notice of notices) if (!byMessage.has(notice.message)) byMessage.set(notice.message, notice);
  return [...byMessage.values()].slice(0, MAX_NOTICES_OF_A_PAGE);
}

const LEFT_OUT_BY_CHOICE = ['robots-disallowed', 'logout-link', 'acting-link', 'variants-sampled'];

/** Whether a warning says that the crawl left pages out of its own accord. */
export const isLeftOutByCrawl = ({ code }: Notice): boolean => LEFT_OUT_BY_CHOICE.includes(code);
