import { ask } from '../hook-channel.ts';
import { isA } from '../dom/node-types.ts';
import { read, selectEverywhere } from '../dom/trees.ts';

/** Steps overlap, so that nothing slips between two of them. */
const STEP_SHARE = 0.9;
/** A smaller box is a widget, not a place where content loads. */
const MIN_PANE_PIXELS = 100;

const startingPoints = new Map<Element, ScrollToOptions>();

/** The elements whose class, style or other attributes a script changed while we scrolled. */
export const changedWhileScrolling = new Set<Element>();
const noteChanges = (records: MutationRecord[]): void => {
  for (const { target } of records) {
    if (!(isA(HTMLBodyElement, target) || isA(HTMLHtmlElement, target))) changedWhileScrolling.add(target as Element);
  }
};
const scrollObserver = new MutationObserver(noteChanges);

export function pageScroller(): Element | null {
  return read(Document, document, 'scrollingElement') ?? read(Document, document, 'documentElement');
}

function isPane(element: Element): boolean {
  if (isA(HTMLFormElement, element) || element.clientHeight < MIN_PANE_PIXELS) return false;
  if (element.scrollHeight <= element.clientHeight + 1 && element.scrollWidth <= element.clientWidth + 1) return false;
  return /auto|scroll/.test(getComputedStyle(element).overflow);
}

/** Moves the element one step further, down or else sideways, and says whether it moved. */
function advance(element: Element): boolean {
  const { scrollTop: top, scrollLeft: left, clientHeight, clientWidth } = element;
  if (!startingPoints.has(element)) startingPoints.set(element, { top, left });
  element.scrollBy({ top: clientHeight * STEP_SHARE, behavior: 'instant' });
  if (element.scrollTop === top) element.scrollBy({ left: clientWidth * STEP_SHARE, behavior: 'instant' });
  return element.scrollTop !== top || element.scrollLeft !== left;
}

let scrollers: Element[] = [];
const seenElements = new WeakSet<Element>();
const lastHeights = new WeakMap<Element, number>();
/** Scrollers that have grown, each with the position just above its new content. */
const growthPoints = new Map<Element, number>();

/**
 * A feed loads more when a marker at its end comes into view. Above a tall footer the new items arrive above the
 * viewport, and so does the marker. Going back to the first new item lets the marker come into view again.
 */
function noteGrowth(scroller: Element, added: Element[]): void {
  const hasGrown = scroller.scrollHeight > (lastHeights.get(scroller) ?? Infinity);
  lastHeights.set(scroller, scroller.scrollHeight);
  if (!hasGrown) return;
  const isPage = scroller === pageScroller();
  const origin = isPage ? 0 : scroller.getBoundingClientRect().top;
  const offset = added
    .filter((element) => isPage || scroller.contains(element))
    .map((element) => Element.prototype.getBoundingClientRect.call(element))
    .reduce((first, { top, height }) => (height > 0 ? Math.min(first, top - origin) : first), 0);
  if (offset < 0) growthPoints.set(scroller, scroller.scrollTop + offset - scroller.clientHeight);
}

/** Finds what can be scrolled, if scrolling could bring more. Lazy images matter only to screenshots. */
export function findScrollers(loadsLazyImages: boolean): number {
  const lazy = `iframe[loading=lazy], [onscroll]${loadsLazyImages ? ', img[loading=lazy]' : ''}`;
  const worthIt = ask('watches-scrolling') || selectEverywhere(lazy).length > 0;
  const page = pageScroller();
  if (!worthIt || !page) return 0;
  const elements = selectEverywhere('*');
  scrollers = [...elements.filter((element) => element !== page && isPane(element)), page];
  const added = elements.filter((element) => !seenElements.has(element) && seenElements.add(element));
  for (const scroller of scrollers) noteGrowth(scroller, added);
  scrollObserver.observe(document, { subtree: true, attributes: true });
  return scrollers.length;
}

function isInView(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** Scrolls the panes in view to their ends, and then the page. False once all are at their ends. */
export function scrollStep(): boolean {
  if (growthPoints.size > 0) {
    for (const [scroller, top] of growthPoints) scroller.scrollTo({ top, behavior: 'instant' });
    growthPoints.clear();
    return true;
  }
  const panes = scrollers.slice(0, -1).filter(isInView);
  return panes.map(advance).includes(true) || scrollers.slice(-1).some(advance);
}

export function scrollBack(): void {
  noteChanges(scrollObserver.takeRecords());
  scrollObserver.disconnect();
  for (const [element, point] of startingPoints) element.scrollTo({ ...point, behavior: 'instant' });
  startingPoints.clear();
}

/** Scrolls an element into view, in a way that `scrollBack` can undo. */
export function reveal(element: Element, ancestors: Element[], block: ScrollLogicalPosition = 'start'): void {
  for (const ancestor of ancestors) {
    const point = { top: read(Element, ancestor, 'scrollTop'), left: read(Element, ancestor, 'scrollLeft') };
    if (!startingPoints.has(ancestor)) startingPoints.set(ancestor, point);
  }
  Element.prototype.scrollIntoView.call(element, { block, inline: 'nearest', behavior: 'instant' });
}
