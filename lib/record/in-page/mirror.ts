// A copy of the document that follows its mutations. A copy never changes: an update makes new ones on the way from
// each changed node to the root, and shares the rest. So a moment is kept by keeping its root, and is written out later.
import { MAX_STATE_DEPTH } from '../../contracts/recording-limits.ts';
import type { StoredElement } from '../../contracts/recording.ts';
import { hashOfShape, type Shape, SHADOW_ROOT_TRAITS, type Traits, traitsOf } from '../newness/features.ts';
import { describe, isTypical, markupOf } from './describe.ts';
import * as dom from './dom.ts';
import { hasChangedAttributes, steadied } from './restless-attributes.ts';

export interface Copy extends Shape {
  node: Element | ShadowRoot;
  /** Absent for a shadow root. */
  element?: StoredElement;
  /** Its shadow root, its elements and its text. */
  children: (Copy | string)[];
  elements: Copy[];
  /** The node of each child, where there are many. */
  childNodes?: Node[];
  /** Those that a shadow root has adopted, or the one of a `<style>` or `<link>`. */
  sheets?: CSSStyleSheet[];
  /** It has `sheets`, or something in it has. */
  holdsSheets: boolean;
  nodeCount: number;
}

export class TooDeep extends Error {}

/** Their text is code, or markup that is not shown. That of a `<style>` is in its `css`. */
const KEEPS_NO_CHILDREN = new Set(['script', 'style', 'iframe', 'noembed', 'noframes', 'template']);

/** What has changed: something that a node holds, the node itself, or perhaps all of it. */
export const [INSIDE, ITSELF, ALL] = [1, 2, 3];

/** A list of more children than this is patched, where few of them changed, and not read again. */
const MANY_CHILDREN = 64;
const MAX_PATCHED_CHILDREN = 32;

const MAX_TYPICAL_ELEMENTS = 10_000;

type Own = Traits & Pick<Copy, 'element' | 'sheets'>;
type Children = Pick<Copy, 'children' | 'childNodes'>;

export interface Mirror {
  has(node: Node): boolean;
  touch(node: Node, extent: number): void;
  /** A child has come, gone or changed. */
  touchChild(parent: Node, child: Node): void;
  /** Tells of a shadow root, which may be closed. */
  attach(root: ShadowRoot): void;
  update(): Copy | undefined;
}

/** `meet` hears of each shadow root, and of each element that is not typical, when it is read anew. */
export function createMirror(document: Document, meet: (node: Element | ShadowRoot, tag?: string) => void): Mirror {
  const copies = new WeakMap<Node, Copy>();
  const shadowRoots = new WeakMap<Element, ShadowRoot>();
  const changed = new Map<Node, number>();
  const changedChildren = new Map<Node, Set<Node>>();
  /** By their markup. A page is mostly the same few elements over and over, and these are described once. */
  const typical = new Map<string, Own>();

  function touch(node: Node, extent: number): void {
    const known = changed.get(node);
    if (known === undefined || known < extent) changed.set(node, extent);
    if (known !== undefined && extent !== ALL) return;
    const parent = dom.nodeTypeOf(node) === dom.SHADOW_ROOT ? (node as ShadowRoot).host : dom.parentOf(node);
    if (parent) touchChild(parent, node);
  }

  function touchChild(parent: Node, child: Node): void {
    if (copies.get(parent)?.childNodes)
      changedChildren.set(parent, (changedChildren.get(parent) ?? new Set<Node>()).add(child));
    touch(parent, INSIDE);
  }

  function readItself(node: Element | ShadowRoot): Own {
    if (!dom.isElement(node)) {
      meet(node);
      return { ...SHADOW_ROOT_TRAITS, sheets: dom.adoptedBy(node) };
    }
    const markup = hasChangedAttributes(node) ? undefined : markupOf(node);
    const known = markup !== undefined && typical.get(markup);
    if (known) return known;
    const element = describe(node);
    meet(node, element.tag);
    const sheet = element.tag === 'style' || element.tag === 'link' ? (node as HTMLStyleElement).sheet : null;
    const { kind, features } = traitsOf(steadied(node, element));
    const own = { kind, features, element, sheets: sheet ? [sheet] : undefined };
    if (typical.size === MAX_TYPICAL_ELEMENTS) typical.clear();
    if (markup !== undefined && isTypical(element, markup)) typical.set(markup, own);
    return own;
  }

  function copyOfChild(child: Node, isAllNew: boolean, depth: number): Copy | string | undefined {
    const type = dom.nodeTypeOf(child);
    if (type === dom.ELEMENT) return copyOf(child as Element, isAllNew, depth);
    return (type === dom.TEXT && (child as Text).data) || undefined;
  }

  function readChildren(node: Node, shadowRoot: ShadowRoot | null, isAllNew: boolean, depth: number): Children {
    const children: Copy['children'] = shadowRoot ? [copyOf(shadowRoot, isAllNew, depth)] : [];
    const childNodes: Node[] = [];
    for (let child = dom.firstChildOf(node); child; child = dom.nextSiblingOf(child)) {
      const copy = copyOfChild(child, isAllNew, depth);
      if (copy === undefined) continue;
      children.push(copy);
      childNodes.push(child);
    }
    return { children, childNodes: !shadowRoot && children.length > MANY_CHILDREN ? childNodes : undefined };
  }

  /** Takes the changed children out, and puts each that is still there back, after the nearest sibling that is in. */
  function patchChildren(old: Copy, touched: Set<Node>, depth: number): Children {
    // Only the latest copy is ever patched, so it can hand its nodes on.
    const [children, childNodes = []] = [old.children.slice(), old.childNodes];
    for (const child of touched) {
      const at = childNodes.indexOf(child);
      if (at >= 0) for (const list of [children, childNodes]) list.splice(at, 1);
    }
    for (const child of touched) {
      const copy = dom.parentOf(child) === old.node ? copyOfChild(child, false, depth) : undefined;
      if (copy === undefined) continue;
      let at = 0;
      for (let before = dom.previousSiblingOf(child); before && at === 0; before = dom.previousSiblingOf(before))
        at = childNodes.lastIndexOf(before) + 1;
      children.splice(at, 0, copy);
      childNodes.splice(at, 0, child);
    }
    return { children, childNodes };
  }

  function childrenOf(node: Node, tag: string | undefined, old: Copy | undefined, depth: number): Children {
    if (tag !== undefined && KEEPS_NO_CHILDREN.has(tag)) return { children: [] };
    const shadowRoot =
      tag === undefined ? null : (shadowRoots.get(node as Element) ?? dom.openShadowRootOf(node as Element));
    // A script object for each text node would cost more than all else here.
    if (tag !== undefined && tag !== 'noscript' && !shadowRoot && !dom.firstElementOf(node as Element)) {
      const text = dom.textOf(node);
      return { children: text ? [text] : [] };
    }
    const touched = old?.childNodes && !shadowRoot ? (changedChildren.get(node) ?? new Set()) : undefined;
    if (old && touched && touched.size <= MAX_PATCHED_CHILDREN) return patchChildren(old, touched, depth);
    const read = readChildren(node, shadowRoot, !old, depth);
    // Where scripts run, a `<noscript>` holds its markup as text. Elsewhere it holds elements, which show.
    return tag === 'noscript' ? { children: read.children.filter((child) => typeof child !== 'string') } : read;
  }

  function copyOf(node: Element | ShadowRoot, isAllNew: boolean, depth: number): Copy {
    const extent = isAllNew ? ALL : changed.get(node);
    const old = extent === ALL ? undefined : copies.get(node);
    if (old && extent === undefined) return old;
    if (depth >= MAX_STATE_DEPTH) throw new TooDeep();
    const own = old && extent === INSIDE && old.element?.tag !== 'style' ? old : readItself(node);
    const { kind, features, element, sheets } = own;
    const { children, childNodes } = childrenOf(node, element?.tag, old, depth + 1);
    const elements: Copy[] = [];
    let nodeCount = 1 + children.length;
    let holdsSheets = sheets !== undefined;
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as Copy | string;
      if (typeof child === 'string') continue;
      elements.push(child);
      nodeCount += child.nodeCount - 1;
      holdsSheets ||= child.holdsSheets;
    }
    const hasText = children.length > elements.length;
    const hash = hashOfShape(own, elements, hasText);
    const copy = {
      node,
      kind,
      features,
      element,
      sheets,
      holdsSheets,
      children,
      childNodes,
      elements,
      hasText,
      hash,
      nodeCount,
    };
    copies.set(node, copy);
    return copy;
  }

  return {
    has: (node) => copies.has(node),
    touch,
    touchChild,
    attach(root) {
      shadowRoots.set(root.host, root);
      touch(root, ALL);
    },
    update() {
      const root = dom.rootElementOf(document) as Element | null;
      const copy = root ? copyOf(root, false, 0) : undefined;
      changed.clear();
      changedChildren.clear();
      return copy;
    },
  };
}
