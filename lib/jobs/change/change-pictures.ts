// Pictures one part of a page with each side, and measures where the changed elements are on both.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Outlines } from '../../contracts/results/change.ts';
import type { Box } from '../../contracts/results/page-result.ts';
import { intersect, relativeTo, rounded } from '../../browser/boxes.ts';
import type { OpenPage, Tab, TabFrame } from '../../browser/engine.ts';
import { measurePage, type PageLayout, revealMark } from '../../browser/layout.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { withSecretsBlanked } from '../../page/pictures/blank-secrets.ts';
import { capture } from '../../page/pictures/capture.ts';
import { showSide } from './compare-styles.ts';

/** @limit changes Pictures: {MAX_HEIGHT_PIXELS} pixels high, with {MAX_OUTLINES} outlines a frame. */
const MAX_HEIGHT_PIXELS = 2400;
const MARGIN_PIXELS = 200;
const MAX_OUTLINES = 300;
const IMAGE_LIMIT_MS = 2000;
const REVEAL_LIMIT_MS = 2000;
const IMAGE_POLL_MS = 20;

export interface SidePicture {
  png: Uint8Array;
  outlines: Outlines;
}

export interface PictureWishes {
  /** Whether to picture the page even if none of the changed elements is visible. */
  isRequired: boolean;
  /** Scrolling through the page would close what a step has opened. */
  mayScroll: boolean;
}

const visibleBoxes = ({ marks, page }: PageLayout): Box[] =>
  marks.flatMap(({ visibleBox }) => [intersect(visibleBox, page)].filter((box) => box !== undefined));

/** From the page's top, or from just above the first change, to just below the last that fits. At least a window. */
function stripOf(layouts: PageLayout[]): { top: number; height: number } {
  const boxes = layouts.flatMap((layout) => visibleBoxes(layout).map((box) => relativeTo(box, layout.page)));
  const windowHeight = layouts[0]?.viewport[3] ?? 0;
  const first = boxes.length > 0 ? Math.min(...boxes.map(([, y]) => y)) : 0;
  const pageHeight = Math.min(...layouts.map(({ page }) => page[3]));
  const top =
    first < windowHeight - MARGIN_PIXELS ? 0 : Math.floor(Math.min(first - MARGIN_PIXELS, pageHeight - windowHeight));
  const last = Math.max(
    0,
    ...boxes.filter(([, y]) => y < top + MAX_HEIGHT_PIXELS).map(([, y, , height]) => y + height),
  );
  return { top, height: Math.ceil(Math.max(Math.min(last + MARGIN_PIXELS - top, MAX_HEIGHT_PIXELS), windowHeight)) };
}

/** Waits a little for the images that a side has just asked for. */
async function awaitImages({ traffic }: Tab, earlier: Set<unknown>): Promise<void> {
  const untilMs = performance.now() + IMAGE_LIMIT_MS;
  const isLoading = (): boolean =>
    traffic.pending.some((resource) => resource.type === 'other' && !earlier.has(resource));
  while (isLoading() && performance.now() < untilMs) await sleep(IMAGE_POLL_MS);
}

/** Scrolls the first changed element into sight, if a pane hides them all. */
async function revealFirst({ frames }: OpenPage): Promise<void> {
  const layout = await measurePage(frames);
  const [first] = layout.marks;
  if (first && visibleBoxes(layout).length === 0) await revealMark(first, frames);
}

/** One side as it can be pictured. The two sides of a swap share a tab. */
export interface PicturedSide {
  context: GatherContext;
  keysByFrame: Map<TabFrame, number[]>;
  /** Puts its CSS in force. */
  show?(): Promise<void>;
}

async function picture(
  { tab }: GatherContext,
  layout: PageLayout,
  { top, height }: ReturnType<typeof stripOf>,
): Promise<SidePicture> {
  const [, pageTop, , pageHeight] = layout.page;
  const area: Box = [0, pageTop + top, layout.viewport[2], Math.min(height, pageHeight - top)];
  const boxes = visibleBoxes(layout).flatMap((box) => [intersect(box, area)].filter((shown) => shown !== undefined));
  const outlined = boxes.map((box) => rounded(relativeTo(box, area)));
  return {
    png: await capture(tab, layout, area),
    outlines: { width: Math.round(area[2]), height: Math.round(area[3]), boxes: outlined },
  };
}

/** Before and after. Undefined if no changed element is visible on either side. */
export async function pictureBoth(
  before: PicturedSide,
  after: PicturedSide,
  { isRequired, mayScroll }: PictureWishes,
): Promise<[SidePicture, SidePicture] | undefined> {
  const contexts = [...new Set([before.context, after.context])];
  const allFrames = contexts.flatMap(({ page }) => page.frames);
  const earlier = new Set(contexts.flatMap(({ tab }) => tab.traffic.pending));
  async function markSide({ context: { tab, page }, keysByFrame, show }: PicturedSide): Promise<PageLayout> {
    await show?.();
    await Promise.all(
      page.frames.map((frame) => frame.call('markChanged', keysByFrame.get(frame) ?? [], MAX_OUTLINES)),
    );
    await awaitImages(tab, earlier);
    return measurePage(page.frames);
  }
  async function revealed(side: PicturedSide): Promise<PageLayout> {
    await markSide(side);
    await revealFirst(side.context.page);
    return measurePage(side.context.page.frames);
  }

  async function takePictures(): Promise<[SidePicture, SidePicture] | undefined> {
    const layouts = [await revealed(before), await (contexts.length > 1 ? revealed(after) : markSide(after))];
    if (!isRequired && layouts.flatMap(visibleBoxes).length === 0) return undefined;
    const strip = stripOf(layouts);
    const last = await picture(after.context, layouts[1] as PageLayout, strip);
    return [await picture(before.context, await markSide(before), strip), last];
  }

  try {
    if (mayScroll) await Promise.all(allFrames.map((frame) => frame.call('pinScrollReveals', REVEAL_LIMIT_MS)));
    return await contexts.reduce((inner, context) => () => withSecretsBlanked(context, inner), takePictures)();
  } finally {
    await Promise.all(
      allFrames.flatMap((frame) => [
        frame.call('showCopies', false),
        frame.call('unpinScrollReveals'),
        frame.call('scrollBack'),
      ]),
    );
  }
}

/** The page with its own CSS, and with what was swapped in. */
export function pictureSides(
  context: GatherContext,
  keysByFrame: Map<TabFrame, number[]>,
  wishes: PictureWishes,
): Promise<[SidePicture, SidePicture] | undefined> {
  const sideOf = (side: 'before' | 'after'): PicturedSide => ({
    context,
    keysByFrame,
    show: () => showSide(context.page.frames, side),
  });
  return pictureBoth(sideOf('before'), sideOf('after'), wishes);
}
