import { ask } from './hook-channel.ts';
import { read, selectEverywhere } from './trees.ts';

/** Steps overlap, so that nothing slips between two of them. */
const STEP_SHARE = 0.9;
/** A smaller box is a widget, not a place where content loads. */
const MIN_PANE_PIXELS = 100;

const startingPoints = new Map<Element, ScrollToOptions>();

export function pageScroller(): Element | null {
  return read(Document, document, 'scrollingElement') ?? read(Document, document, 'documentElement');
}

function isPane(element: Element): boolean {
  if (element instanceof HTMLFormElement || element.clientHeight < MIN_PANE_PIXELS) return false;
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

/** Finds what can be scrolled, if scrolling could bring more. Lazy images matter only to screenshots. */
export function findScrollers(loadsLazyImages: boolean): number {
  const lazy = `iframe[loading=lazy], [onscroll]${loadsLazyImages ? ', img[loading=lazy]' : ''}`;
  const worthIt = ask('watches-scrolling') || selectEverywhere(lazy).length > 0;
  const page = pageScroller();
  if (!worthIt || !page) return 0;
  const panes = selectEverywhere('*').filter((element) => element !== page && isPane(element));
  scrollers = [...panes, page];
  return scrollers.length;
}

function isInView(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** Scrolls the panes in view to their ends, and then the page. False once all are at their ends. */
export function scrollStep(): boolean {
  const panes = scrollers.slice(0, -1).filter(isInView);
  return panes.map(advance).includes(true) || scrollers.slice(-1).some(advance);
}

export function scrollBack(): void {
  for (const [element, point] of startingPoints) element.scrollTo({ ...point, behavior: 'instant' });
  startingPoints.clear();
}

/** Scrolls an element into view, in a way that `scrollBack` can undo. */
export function reveal(element: Element, ancestors: Element[]): void {
  for (const ancestor of ancestors) {
    const point = { top: read(Element, ancestor, 'scrollTop'), left: read(Element, ancestor, 'scrollLeft') };
    if (!startingPoints.has(ancestor)) startingPoints.set(ancestor, point);
  }
  Element.prototype.scrollIntoView.call(element, { block: 'start', inline: 'nearest', behavior: 'instant' });
}
