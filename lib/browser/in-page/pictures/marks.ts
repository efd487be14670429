// Marks elements, and measures the marked ones for pictures and for steps.
import type { Box } from '../../../contracts/results/page-result.ts';
import { ancestorsOf, boxOf, clipper, innerBoxOf, isHidden, pageBox } from '../dom/geometry.ts';
import { reveal } from '../loading/scrolling.ts';
import { allAnimations } from '../dom/trees.ts';
import { frameElements } from '../dom/frame-elements.ts';

/** A marked element as it lies now, measured from the corner of its frame's viewport. */
export interface Mark {
  queryIndex: number;
  whole: Box;
  /** The part that no ancestor clips away. */
  visibleBox?: Box;
}

export interface Layout {
  page: Box;
  viewport: Box;
  marks: Mark[];
  /** For each of `frameElements`, where its document is drawn, the part of that in sight, and its scale. */
  frames: { content: Box; visibleBox?: Box; scale: number }[];
}

let marked: { element: Element; queryIndex: number }[] = [];

/** Ends or pauses animations, so that what is measured is what gets captured. */
export function freezeAnimations(): void {
  for (const animation of allAnimations()) {
    if (animation.playState !== 'running' || !(animation.timeline instanceof DocumentTimeline)) continue;
    const ends = Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0;
    if (ends) animation.finish();
    else animation.currentTime = (animation.pause(), animation.currentTime);
  }
}

/** Picks the visible elements of each list to be measured. */
export function mark(elementsByQuery: Element[][], maxPerQuery: number): { elements: Element[]; leftOutCount: number } {
  freezeAnimations();
  const visible = elementsByQuery.map((elements) => elements.filter((element) => !isHidden(element)));
  marked = visible.flatMap((elements, queryIndex) =>
    elements.slice(0, maxPerQuery).map((element) => ({ element, queryIndex })),
  );
  return { elements: marked.map(({ element }) => element), leftOutCount: visible.flat().length - marked.length };
}

export function markElement(element: Element): void {
  freezeAnimations();
  marked = [{ element, queryIndex: 0 }];
}

export function measure(): Layout {
  const clip = clipper();
  return {
    page: pageBox(),
    viewport: [0, 0, innerWidth, innerHeight],
    marks: marked.map(({ element, queryIndex }) => {
      const whole = boxOf(element);
      return { queryIndex, whole, visibleBox: clip(element, whole) };
    }),
    frames: frameElements().map((element) => {
      const [x, y, width, height] = innerBoxOf(element);
      const scale = width / (element.clientWidth || 1);
      const { paddingLeft, paddingTop } = getComputedStyle(element);
      const [left, top] = [parseFloat(paddingLeft) * scale, parseFloat(paddingTop) * scale];
      const content: Box = [x + left, y + top, width - left, height - top];
      return { content, visibleBox: isHidden(element) ? undefined : clip(element, content), scale };
    }),
  };
}

export function revealMark(index: number): void {
  const element = marked[index]?.element;
  if (element) reveal(element, ancestorsOf(element));
}

export function revealFrame(index: number): void {
  const element = frameElements()[index];
  if (element) reveal(element, ancestorsOf(element));
}
