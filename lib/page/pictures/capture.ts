import type { Box } from '../../contracts/results/page-result.ts';
import { relativeTo } from '../../browser/boxes.ts';
import type { Tab } from '../../browser/engine.ts';
import type { PageLayout } from '../../browser/layout.ts';

const TILE_HEIGHT_PIXELS = 8000;
/** @limit counting Screenshot tile: {MAX_WIDTH_PIXELS} by {TILE_HEIGHT_PIXELS} pixels. */
const MAX_WIDTH_PIXELS = 4000;

/** The page cut into pieces that a browser can capture and a viewer can open. */
export function tilesOf({ page: [left, top, width, height], viewport }: PageLayout): Box[] {
  const tileWidth = Math.min(width, Math.max(MAX_WIDTH_PIXELS, viewport[2]));
  // A right-to-left page starts at its right edge.
  const tileLeft = Math.max(left, viewport[2] - tileWidth);
  return Array.from({ length: Math.ceil(height / TILE_HEIGHT_PIXELS) }, (_, index) => {
    const above = index * TILE_HEIGHT_PIXELS;
    return [tileLeft, top + above, tileWidth, Math.min(TILE_HEIGHT_PIXELS, height - above)];
  });
}

/** A clean PNG of an area of the layout. */
export function capture(tab: Tab, { page, viewport }: PageLayout, area: Box): Promise<Uint8Array> {
  return tab.screenshot(area.join() === viewport.join() ? undefined : relativeTo(area, page));
}
