import type { Box } from '../../contracts/results/page-result.ts';
import { intersect, relativeTo } from '../../browser/boxes.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import { measurePage, type PageLayout, type PlacedMark, revealMark } from '../../browser/layout.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { Outline } from './outlines.ts';
import { capture, tilesOf } from '../../page/pictures/capture.ts';

/**
 * @limit counting Screenshots of a page: {MAX_TILES} tiles, {MAX_CLOSE_UPS} close-ups and {MAX_OUTLINES_PER_SELECTOR}
 * outlines a selector, then `matches-not-pictured`.
 */
const MAX_TILES = 10;
/** Pictures of the viewport, for matches that must first be scrolled into sight. */
const MAX_CLOSE_UPS = 10;
const MAX_REVEALS = 40;
const MAX_OUTLINES_PER_SELECTOR = 10_000;

const areaOf = (box: Box | undefined): number => (box ? Math.max(box[2], 1) * Math.max(box[3], 1) : 0);

/** Whether enough of an element shows in the area to be recognized: half of it, or a good patch of something large. */
function shows(area: Box, { whole, visibleBox }: PlacedMark): boolean {
  return areaOf(intersect(visibleBox, area)) >= Math.min(areaOf(whole) / 2, 100 * 100);
}

interface Picture {
  png: Uint8Array;
  outlines: Outline[];
}

/**
 * The whole page with the box of each match that `gatherMatches` found, then close-ups of those that it leaves out, and
 * a warning if some are still missing.
 */
export async function* picturesOfMatches(
  tab: Tab,
  page: OpenPage,
  { viewportOnly, untilMs }: { viewportOnly: boolean; untilMs: number },
): AsyncGenerator<Picture | Notice> {
  const { frames } = page;
  const marking = frames.map((frame) => frame.call('markMatches', MAX_OUTLINES_PER_SELECTOR).catch(() => 0));
  const unmarked = (await Promise.all(marking)).reduce((sum, count) => sum + count, 0);
  const first = await measurePage(frames);
  const unshown = new Map(first.marks.map((mark) => [mark.id, mark]));

  async function picture(layout: PageLayout, area: Box): Promise<Picture> {
    for (const mark of layout.marks) if (shows(area, mark)) unshown.delete(mark.id);
    const outlines = layout.marks.flatMap(({ queryIndex, visibleBox }) =>
      visibleBox && intersect(visibleBox, area) ? [{ queryIndex, box: relativeTo(visibleBox, area) }] : [],
    );
    return { png: await capture(tab, layout, area), outlines };
  }

  // Picturing more resizes the window, which would close what the next step needs open.
  if (viewportOnly) {
    yield await picture(first, first.viewport);
    return;
  }

  const tiles = tilesOf(first);
  const hasMatch = (tile: Box): boolean => first.marks.some(({ visibleBox }) => intersect(visibleBox, tile));
  const taken = tiles.filter((tile, index) => index === 0 || hasMatch(tile)).slice(0, MAX_TILES);
  const hasTime = (): boolean => performance.now() < untilMs;
  for (const tile of taken) if (tile === tiles[0] || hasTime()) yield await picture(first, tile);

  let [closeUps, reveals, unreachable] = [0, 0, 0];
  for (const [id, unshownMark] of unshown) {
    if (closeUps === MAX_CLOSE_UPS || reveals++ === MAX_REVEALS || !hasTime()) break;
    await revealMark(unshownMark, frames);
    const layout = await measurePage(frames);
    if (layout.marks.some((mark) => mark.id === id && shows(layout.viewport, mark))) {
      closeUps++;
      yield await picture(layout, layout.viewport);
    } else if (unshown.delete(id)) unreachable++;
  }
  if (reveals > 0) await Promise.all(frames.map((frame) => frame.call('scrollBack').catch(() => {})));

  const missing = unmarked + unshown.size + unreachable;
  if (missing === 0) return;
  const why =
    unreachable === missing
      ? 'the page clips them away'
      : hasTime()
        ? 'there is a limit on pictures for one page'
        : '--timeout left no time for more';
  yield { code: 'matches-not-pictured', message: `The screenshots leave out ${missing} of the matches: ${why}.` };
}
