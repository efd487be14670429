import type { Box } from '../contracts/results/page-result.ts';
import { intersect } from './boxes.ts';
import type { OpenPage, TabFrame } from './engine.ts';
import type { Layout } from './in-page/pictures/marks.ts';
import { nextFrame } from './loading/settle.ts';

/** A marked element of any frame, measured from the corner of the main frame's viewport. */
export interface PlacedMark {
  /** The same in every measurement of one marking. */
  id: string;
  frame: TabFrame;
  markIndex: number;
  queryIndex: number;
  whole: Box;
  visibleBox: Box | undefined;
}

export interface PageLayout extends Pick<Layout, 'page' | 'viewport'> {
  marks: PlacedMark[];
}

/** Measures, in every frame, the elements that the probe has marked. */
export async function measurePage(frames: OpenPage['frames']): Promise<PageLayout> {
  const [main, ...inner] = frames;
  const mainLayout = await main.call('measure');
  const layouts = new Map<TabFrame | undefined, Layout>([[main, mainLayout]]);
  const indexes = new Map<TabFrame, number>();
  for (const frame of inner.filter(({ parent }) => parent && frames.includes(parent))) {
    // A frame that has gone away has nothing to show.
    const [layout, index] = await Promise.all([frame.call('measure'), frame.indexInParent()]).catch(() => []);
    if (!layout || index === undefined) continue;
    layouts.set(frame, layout);
    indexes.set(frame, index);
  }

  function toMain(frame: TabFrame, box: Box | undefined, clips: boolean): Box | undefined {
    if (!frame.parent || !box) return box;
    const owner = layouts.get(frame.parent)?.frames[indexes.get(frame) ?? -1];
    if (!owner) return undefined;
    const { content, scale, visibleBox } = owner;
    const moved: Box = [content[0] + box[0] * scale, content[1] + box[1] * scale, box[2] * scale, box[3] * scale];
    return toMain(frame.parent, clips ? intersect(moved, visibleBox) : moved, clips);
  }

  const marks = frames.flatMap((frame, frameIndex) =>
    (layouts.get(frame)?.marks ?? []).map(({ queryIndex, whole, visibleBox }, markIndex) => ({
      id: `${frameIndex}/${markIndex}`,
      frame,
      markIndex,
      queryIndex,
      whole: toMain(frame, whole, false) ?? whole,
      visibleBox: toMain(frame, visibleBox, true),
    })),
  );
  return { page: mainLayout.page, viewport: mainLayout.viewport, marks };
}

/** Scrolls the frames around this one so that it is in view. */
export async function revealFrames(frame: TabFrame, frames: OpenPage['frames']): Promise<void> {
  for (let inner = frame; inner.parent && frames.includes(inner.parent); inner = inner.parent) {
    await inner.parent.call('revealFrame', await inner.indexInParent());
  }
}

/** Scrolls a marked element into view, and waits until a picture would show it there. */
export async function revealMark({ frame, markIndex }: PlacedMark, frames: OpenPage['frames']): Promise<void> {
  // A frame that has gone away has nothing to show.
  await frame.call('revealMark', markIndex).catch(() => {});
  await revealFrames(frame, frames);
  // Straight after scrolling, a capture often shows what was drawn before.
  await nextFrame(frames[0]);
  await nextFrame(frames[0]);
}
