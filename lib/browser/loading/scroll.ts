import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Tab } from '../engine.ts';
import { ownFrames } from './own-frames.ts';
import { nextFrame, type Settled, type SettleOptions, settle } from './settle.ts';

/** @limit pages Scrolling steps: {MAX_STEPS}, each nearly a screen, then `endless-scroll`. */
const MAX_STEPS = 200;
const TIMER_POLL_MS = 20;

/** A frame may go away at any time, and then there is nothing to scroll. */
const no = (): false => false;

/**
 * Scrolls through the page, its panes and its frames for content that loads lazily, and back again.
 * Says `endless` if there was always more, and nothing if there was no need to scroll.
 */
export async function scrollThrough(
  tab: Tab,
  loadsLazyImages: boolean,
  options: SettleOptions,
): Promise<Settled['outcome'] | 'endless' | undefined> {
  const [main] = await ownFrames(tab);
  const scrolled = new Set<Frame>();
  let steps = 0;
  const hasTime = (): boolean => steps < MAX_STEPS && performance.now() < options.untilMs && !options.signal.aborted;

  /** Says whether anything moved. */
  async function scrollToEnd(frame: Frame): Promise<boolean> {
    if (!(await frame.call('findScrollers', loadsLazyImages).catch(no))) return false;
    const before = steps;
    while (hasTime() && (await frame.call('scrollStep').catch(no))) {
      steps++;
      scrolled.add(frame);
      await nextFrame(main);
      // A handler that waits for the scrolling to pause would otherwise see only the end.
      while (hasTime() && (await frame.call('ask', 'has-scroll-timers').catch(no))) await sleep(TIMER_POLL_MS);
    }
    return steps > before;
  }

  let reachedEnd = false;
  while (!reachedEnd && hasTime()) {
    reachedEnd = true;
    for (const frame of await ownFrames(tab)) if (await scrollToEnd(frame)) reachedEnd = false;
    if (!reachedEnd && (await settle(tab, options)).outcome === 'replaced') return 'replaced';
  }
  if (scrolled.size === 0) return undefined;

  await Promise.all([...scrolled].map((frame) => frame.call('scrollBack').catch(no)));
  await nextFrame(main);
  const { outcome } = await settle(tab, options);
  return reachedEnd || outcome === 'replaced' ? outcome : 'endless';
}
