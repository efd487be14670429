import type { Box } from '../../../contracts/results/page-result.ts';
import { intersect } from '../../boxes.ts';
import { isA } from './node-types.ts';
import { pageScroller } from '../loading/scrolling.ts';
import { isShadowRoot, read } from './trees.ts';

const MAX_PIXELS = 1e12;
const EVERYWHERE: Box = [-1e8, -1e8, 2e8, 2e8];

/** The element that this one is laid out in: its slot, its parent or its host. */
export function layoutParentOf(element: Element): Element | null {
  const parent = read(Node, element, 'parentNode');
  if (isShadowRoot(parent)) return parent.host;
  return read(Element, element, 'assignedSlot') ?? (isA(Element, parent) ? parent : null);
}

export function ancestorsOf(element: Element): Element[] {
  const ancestors: Element[] = [];
  for (let next = layoutParentOf(element); next; next = layoutParentOf(next)) ancestors.push(next);
  return ancestors;
}

function boundsOf(element: Element): DOMRect {
  const bounds = Element.prototype.getBoundingClientRect.call(element);
  if (bounds.width > 0 || bounds.height > 0 || getComputedStyle(element).display !== 'contents') return bounds;
  const contents = new Range();
  contents.selectNodeContents(element);
  return contents.getBoundingClientRect();
}

/** The element's box, measured from the corner of its frame's viewport. */
export function boxOf(element: Element): Box {
  const { x, y, width, height } = boundsOf(element);
  // A transform can make a figure too large to stay a plain number in JSON.
  return [x, y, width, height].map((pixels) => Math.min(Math.max(pixels, -MAX_PIXELS), MAX_PIXELS)) as Box;
}

/** The box inside the borders and scroll bars. */
export function innerBoxOf(element: Element): Box {
  const [x, y, width, height] = boxOf(element);
  if (!isA(HTMLElement, element)) return [x, y, width, height];
  const scale = width / (read(HTMLElement, element, 'offsetWidth') || 1);
  const scaled = (key: 'clientLeft' | 'clientTop' | 'clientWidth' | 'clientHeight'): number =>
    read(Element, element, key) * scale;
  return [x + scaled('clientLeft'), y + scaled('clientTop'), scaled('clientWidth'), scaled('clientHeight')];
}

/** Whether a visitor cannot see the element, however they scroll. */
export function isHidden(element: Element): boolean {
  const { width, height, right, bottom } = boundsOf(element);
  if (width === 0 && height === 0) return true;
  const shown = Element.prototype.checkVisibility.call(element, { opacityProperty: true, visibilityProperty: true });
  if (!shown && getComputedStyle(element).display !== 'contents') return true;
  if (right >= 0 && bottom >= 0) return false;
  const scrolled = (key: 'scrollLeft' | 'scrollTop'): number =>
    ancestorsOf(element).reduce((sum, ancestor) => sum + read(Element, ancestor, key), 0);
  const isLeftToRight = getComputedStyle(element).direction === 'ltr';
  return bottom + scrolled('scrollTop') < 0 || (isLeftToRight && right + scrolled('scrollLeft') < 0);
}

function holdsFixed({ transform, perspective, filter, contain, willChange }: CSSStyleDeclaration): boolean {
  const isSet = (value: string): boolean => value !== 'none';
  return (
    [transform, perspective, filter].some(isSet) || /paint|layout|strict|content|transform/.test(contain + willChange)
  );
}

/** The nearest ancestor whose clipping reaches the element. Positioned elements escape the ones in between. */
function containerOf(element: Element, position: string): Element | undefined {
  if (position !== 'absolute' && position !== 'fixed') return layoutParentOf(element) ?? undefined;
  if (Element.prototype.matches.call(element, ':is(:modal, :popover-open)')) return undefined;
  return ancestorsOf(element).find((ancestor) => {
    const style = getComputedStyle(ancestor);
    return holdsFixed(style) || (position === 'absolute' && style.position !== 'static');
  });
}

function ownClipOf(element: Element): Box {
  const { overflowX, overflowY, display } = getComputedStyle(element);
  if (overflowX === 'visible' && overflowY === 'visible') return EVERYWHERE;
  const root = read(Document, document, 'documentElement');
  // The root's overflow, or else the body's, belongs to the viewport.
  const isViewport =
    element === root || (isA(HTMLBodyElement, element) && getComputedStyle(root).overflow === 'visible');
  if (isViewport || display === 'inline' || display === 'contents') return EVERYWHERE;
  const inner = innerBoxOf(element);
  const [x, , width] = overflowX === 'visible' ? EVERYWHERE : inner;
  const [, y, , height] = overflowY === 'visible' ? EVERYWHERE : inner;
  return [x, y, width, height];
}

/** Gives the part of a box that an element's scrolling and clipping ancestors leave in sight. Good for one layout. */
export function clipper(): (element: Element, box: Box) => Box | undefined {
  const known = new Map<Element, Box | undefined>();
  function clipAround(element: Element): Box | undefined {
    const { position } = getComputedStyle(element);
    const container = containerOf(element, position);
    if (!container) return position === 'fixed' ? [0, 0, innerWidth, innerHeight] : EVERYWHERE;
    if (!known.has(container)) known.set(container, intersect(clipAround(container), ownClipOf(container)));
    return known.get(container);
  }
  return (element, box) => intersect(box, clipAround(element));
}

/** The whole page, measured from the corner of the viewport. */
export function pageBox(): Box {
  const scroller = pageScroller();
  const width = Math.max(scroller?.scrollWidth ?? 0, innerWidth);
  const height = Math.max(scroller?.scrollHeight ?? 0, innerHeight);
  const body = read(Document, document, 'body') as HTMLElement | null;
  const growsLeftwards = body !== null && getComputedStyle(body).direction === 'rtl';
  return [(growsLeftwards ? innerWidth - width : 0) - scrollX, -scrollY, width, height];
}
