import type { OpenPage } from '../../browser/engine.ts';
import { isOwnFrame } from '../../browser/loading/own-frames.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { nameOfFile } from './files/files.ts';

const CURE = 'Audit the page in Chrome or Firefox, without --webdriver.';

/** The gaps for frames of the page's own site that the browser shows, and in which nothing was counted. */
export function unreadFrameGaps({ frames: [main] }: OpenPage): Notice[] {
  const own = main.unreadFrames?.filter((frame) => isOwnFrame(frame, main)) ?? [];
  return own.map(({ url, why }) =>
    why === 'too-deep'
      ? { code: 'limit-exceeded', message: `The frame ${nameOfFile(url)} is nested too deeply to be read. ${CURE}` }
      : { code: 'resource-failed', message: `The driver could not read the frame ${nameOfFile(url)}. ${CURE}` },
  );
}
