import {
  type Box,
  type ClassMap,
  MAX_BOXES_PER_CLASS,
  type PicturedElement,
} from '../../contracts/results/page-result.ts';
import { intersect, relativeTo, rounded } from '../../browser/boxes.ts';
import type { OpenPage, Tab } from '../../browser/engine.ts';
import { measurePage } from '../../browser/layout.ts';
import { capture, tilesOf } from '../../page/pictures/capture.ts';
import { keptElements } from '../../report/model/pictured-elements.ts';

/** @limit reports Class map: {MAX_ELEMENTS} elements a frame and {MAX_BOXES} boxes are outlined, in the top tile. */
const MAX_ELEMENTS = 10_000;
const MAX_BOXES = 20_000;
/**
 * The elements are listed until they have this many classes between them.
 * @limit reports Class map clicks: elements with {MAX_ELEMENT_CLASSES} classes in all.
 */
const MAX_ELEMENT_CLASSES = 20_000;

function boxesByClass(elements: PicturedElement[]): ClassMap['boxes'] {
  const boxes = new Map<string, Box[]>();
  let boxCount = 0;
  for (const { classes, box } of elements) {
    for (const name of classes) {
      const known = boxes.get(name);
      if (!known) boxes.set(name, [box]);
      else if (known.length < MAX_BOXES_PER_CLASS && boxCount++ < MAX_BOXES) known.push(box);
    }
  }
  return [...boxes];
}

/** A clean picture of the page and where each class is on it, from which the HTML report outlines any class. */
export async function takeClassMap(
  tab: Tab,
  { frames }: OpenPage,
): Promise<Omit<ClassMap, 'screenshot'> & { png: Uint8Array }> {
  // A frame that has gone away has nothing to show.
  const described = await Promise.all(frames.map((frame) => frame.call('markClassed', MAX_ELEMENTS).catch(() => [])));
  const layout = await measurePage(frames);
  const [area = layout.viewport] = tilesOf(layout);

  const ofAllFrames = described.flatMap((ofFrame, frameIndex) => {
    const first = described.slice(0, frameIndex).reduce((sum, { length }) => sum + length, 0);
    const marks = layout.marks.filter(({ frame }) => frame === frames[frameIndex]);
    return ofFrame.map(({ parent, ...element }, markIndex) => ({
      ...element,
      parent: parent === undefined ? undefined : first + parent,
      shown: intersect(marks[markIndex]?.visibleBox, area),
    }));
  });
  const pictured = keptElements(ofAllFrames, ({ tag, classes, shown }) =>
    shown && classes.length > 0 ? { tag, classes, box: rounded(relativeTo(shown, area)) } : undefined,
  );
  let classCount = 0;
  return {
    png: await capture(tab, layout, area),
    width: Math.round(area[2]),
    height: Math.round(area[3]),
    boxes: boxesByClass(pictured),
    elements: keptElements(pictured, (each) =>
      (classCount += each.classes.length) <= MAX_ELEMENT_CLASSES ? each : undefined,
    ),
  };
}
