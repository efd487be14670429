// Reads what decides whether a value acts on an element, and which way its text flows.
import { layoutParentOf } from '../../../browser/in-page/dom/geometry.ts';
import { read, shadowRootOf } from '../../../browser/in-page/dom/trees.ts';
import type { Box } from '../../../css/no-effect/rules.ts';

const HTML = 'http://www.w3.org/1999/xhtml';
/** These lay their children out in a tree that we cannot see. */
const HIDES_LAYOUT = /^(details|select|optgroup|option|marquee|object|video|audio|canvas|meter|progress)$/;
/** The styles of `body` may be taken for the window's. */
const BUILT_IN =
  /^(img|embed|i?frame|fencedframe|frameset|input|textarea|fieldset|legend|br|wbr|body|model|permission|geolocation)$/;

const nameOf = (element: Element): string => read(Element, element, 'localName');
const isHtml = (element: Element | null): boolean => !!element && read(Element, element, 'namespaceURI') === HTML;

/** An index into the flows of `page/slots.ts`. */
export function flowOf({ writingMode, direction }: CSSStyleDeclaration): number {
  const block = writingMode.endsWith('-rl') ? 1 : writingMode.endsWith('-lr') ? 2 : 0;
  return 2 * block + Number((direction === 'rtl') !== (writingMode === 'sideways-lr'));
}

function kindOf(element: Element, pseudoElement: string, { content }: CSSStyleDeclaration): Box['kind'] {
  const name = nameOf(element);
  if (pseudoElement && pseudoElement !== '::before' && pseudoElement !== '::after') return 'foreign';
  if (!isHtml(element)) return name === 'svg' && isHtml(layoutParentOf(element)) ? 'built-in' : 'foreign';
  if (name === 'html' && !pseudoElement) return 'foreign';
  if (/(url|image|image-set|gradient)\(/.test(content)) return 'built-in';
  if (pseudoElement) return 'plain';
  if (name === 'button') return 'button';
  return BUILT_IN.test(name) || HIDES_LAYOUT.test(name) ? 'built-in' : 'plain';
}

/** The element that a child inherits from. Null if that is out of sight, as the slot of a closed shadow root is. */
function visibleParentOf(element: Element): Element | null {
  const parent = layoutParentOf(element);
  const isInUnseenSlot = parent && parent === read(Node, element, 'parentNode') && shadowRootOf(parent);
  return isInUnseenSlot ? null : parent;
}

function boxDisplayOf(element: Element | null): string {
  if (!element || !isHtml(element) || HIDES_LAYOUT.test(nameOf(element))) return '';
  const { display } = getComputedStyle(element);
  return display === 'contents' ? boxDisplayOf(visibleParentOf(element)) : display;
}

function mayAlignChild(element: Element): boolean {
  if (shadowRootOf(element) || nameOf(element) === 'slot') return true;
  const styles = [
    ...['::before', '::after'].map((pseudoElement) => getComputedStyle(element, pseudoElement)),
    ...[...read(Element, element, 'children')].map((child) => getComputedStyle(child)),
  ];
  return styles.some(({ position, display }) => /absolute|fixed/.test(position) || display === 'contents');
}

/** Looking at the children is slow, so it is left out unless `readsChildren`. */
export function boxOf(
  element: Element,
  pseudoElement: string,
  style: CSSStyleDeclaration,
  readsChildren: boolean,
): Box {
  // A fieldset's legend is no item of it.
  const parent = nameOf(element) === 'legend' ? null : visibleParentOf(element);
  const isGenerated = pseudoElement === '::before' || pseudoElement === '::after';
  return {
    kind: kindOf(element, pseudoElement, style),
    display: style.display,
    parentDisplay: boxDisplayOf(pseudoElement ? element : parent),
    position: style.position,
    isFloated: style.cssFloat !== 'none',
    isHorizontal: style.writingMode === 'horizontal-tb',
    hasColumns: style.columnCount !== 'auto' || style.columnWidth !== 'auto',
    clips: style.overflow !== 'visible' || style.contain !== 'none' || style.contentVisibility !== 'visible',
    hasContent: !isGenerated || style.content !== 'none',
    mayAlignChild: !pseudoElement && (!readsChildren || mayAlignChild(element)),
    holdsCells: !pseudoElement && /^t(r|head|body|foot)$/.test(nameOf(element)),
  };
}
