import { z } from 'zod';
import type { NoticeCode } from './notice-codes.ts';

/** Any string is read, so that a newer release's runs still open. The type keeps this release to its listed codes. */
const codeSchema = z.string() as z.ZodType<NoticeCode, string>;

/** An error, warning or gap as it is stored. */
export const noticeSchema = z.object({ code: codeSchema, message: z.string() });
export type Notice = z.infer<typeof noticeSchema>;

/** @limit pages Warnings, and gaps, listed for a page: {MAX_NOTICES_OF_A_PAGE}. */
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
