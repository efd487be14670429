import type { OpenPage, UnreadFrame } from '../../browser/engine.ts';
import { isOwnFrame } from '../../browser/loading/own-frames.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { nameOfFile } from './files/files.ts';

const WITHOUT_DRIVER = 'Audit the page in Chrome or Firefox, without --webdriver.';
const GAPS: Record<UnreadFrame['why'], Notice> = {
  'too-deep': { code: 'limit-exceeded', message: `It is nested too deeply. ${WITHOUT_DRIVER}` },
  'no-answer': { code: 'resource-failed', message: `The driver could not enter it. ${WITHOUT_DRIVER}` },
  isolated: {
    code: 'resource-failed',
    message:
      'Chrome runs it in another process. Audit the page in Firefox or, for a sandboxed frame, without --connect.',
  },
};

/** The gaps for frames of the page's own site that the browser shows, and in which nothing was counted. */
export async function unreadFrameGaps({ frames: [main] }: OpenPage): Promise<Notice[]> {
  const unread = (await main.unreadFrames?.()) ?? [];
  return unread
    .filter((frame) => isOwnFrame(frame, main))
    .map(({ url, why }) => ({
      ...GAPS[why],
      message: `The frame ${nameOfFile(url)} was not read. ${GAPS[why].message}`,
    }));
}
