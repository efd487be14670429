import { type Box, type ClassMap, MAX_BOXES_PER_CLASS } from '../../contracts/results/page-result.ts';
import { intersect, relativeTo, rounded } from '../../browser/boxes.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import { measurePage } from '../../browser/layout.ts';
import { capture, tilesOf } from '../../page/pictures/capture.ts';

/** @limit reports Class map: {MAX_ELEMENTS} elements a frame and {MAX_BOXES} boxes are outlined, in the top tile. */
const MAX_ELEMENTS = 10_000;
const MAX_BOXES = 20_000;

/** A clean picture of the page and where each class is on it, from which the HTML report outlines any class. */
export async function takeClassMap(
  tab: Tab,
  { frames }: OpenPage,
): Promise<Omit<ClassMap, 'screenshot'> & { png: Uint8Array }> {
  // A frame that has gone away has nothing to show.
  const classLists = await Promise.all(frames.map((frame) => frame.call('markClassed', MAX_ELEMENTS).catch(() => [])));
  const layout = await measurePage(frames);
  const [area = layout.viewport] = tilesOf(layout);

  const boxes = new Map<string, Box[]>();
  let boxCount = 0;
  for (const { frame, markIndex, visibleBox } of layout.marks) {
    const shown = intersect(visibleBox, area);
    if (!shown) continue;
    const box = rounded(relativeTo(shown, area));
    for (const name of classLists[frames.indexOf(frame)]?.[markIndex] ?? []) {
      const known = boxes.get(name);
      if (!known) boxes.set(name, [box]);
      else if (known.length < MAX_BOXES_PER_CLASS && boxCount++ < MAX_BOXES) known.push(box);
    }
  }
  const png = await capture(tab, layout, area);
  return { png, width: Math.round(area[2]), height: Math.round(area[3]), boxes: [...boxes] };
}
