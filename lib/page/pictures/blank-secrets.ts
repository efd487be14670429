import { untilAborted } from '../../browser/deadline.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { GatherContext } from '../gather/context.ts';

/** Another site's frame may be busy for ever, and must not cost the page its counts. */
const FOREIGN_FRAME_LIMIT_MS = 2000;

/**
 * Takes pictures while the secrets that the page shows are blanked out, in all of its frames. They are looked
 * for here, so that no frame is told of one that it does not have.
 */
export async function withSecretsBlanked<Value>(
  { tab, page, mask }: GatherContext,
  picture: () => Promise<Value>,
): Promise<Value> {
  if (mask.isEmpty) return picture();
  const blanked: TabFrame[] = [];
  const isOwn = (frame: TabFrame): boolean => page.frames.some(({ url }) => url === frame.url);
  async function blankIn(frame: TabFrame): Promise<void> {
    if (!isOwn(frame)) await frame.revealClosedRoots();
    const words = new Set((await frame.call('shownTexts')).flatMap((text) => mask.find(text)));
    if (words.size === 0) return;
    blanked.push(frame);
    await frame.call('blank', [...words]);
  }
  const inTime = (frame: TabFrame, work: Promise<void>): Promise<void> =>
    isOwn(frame) ? work : untilAborted(work, AbortSignal.timeout(FOREIGN_FRAME_LIMIT_MS));

  const [main, ...others] = await tab.frames();
  try {
    // A frame that has gone away has nothing to show.
    await Promise.all([blankIn(main), ...others.map((frame) => inTime(frame, blankIn(frame)).catch(() => {}))]);
    return await picture();
  } finally {
    await Promise.all(blanked.map((frame) => inTime(frame, frame.call('unblank')).catch(() => {})));
  }
}
