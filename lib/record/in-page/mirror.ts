// A copy of the document that follows its mutations. A copy never changes: an update makes new ones on the way from
// each changed node to the root, and shares the rest. So a moment is kept by keeping its root, and is written out later.
import { MAX_STATE_DEPTH } from '../../contracts/recording-limits.ts';
import type { RecordedElement } from '../../contracts/recording.ts';
import { hashOfShape, type Shape, SHADOW_ROOT_KIND, type Traits, traitsOf } from '../newness/features.ts';
import { describe } from './describe.ts';
import * as dom from './dom.ts';
import { steadied } from './restless-attributes.ts';

export interface Copy extends Shape {
  node: Element | ShadowRoot;
  /** Absent for a shadow root. */
  element?: RecordedElement;
  /** Its shadow root, its elements and its text. */
  children: (Copy | string)[];
  /** Those that a shadow root has adopted, or the one of a `<style>` or `<link>`. */
  sheets?: CSSStyleSheet[];
  nodeCount: number;
}

export class TooDeep extends Error {}

/** Their text is code, or markup that is not shown. That of a `<style>` is in its `css`. */
const KEEPS_NO_CHILDREN = /^(script|style|iframe|noembed|noframes|template)$/;

/** What has changed: something that a node holds, the node itself, or perhaps all of it. */
export const [INSIDE, ITSELF, ALL] = [1, 2, 3];

export interface Mirror {
  touch(node: Node, extent: number): void;
  /** Tells of a shadow root, which may be closed. */
  attach(root: ShadowRoot): void;
  update(): Copy | undefined;
}

/** `meet` hears of each element and shadow root that is read anew. */
export function createMirror(document: Document, meet: (node: Element | ShadowRoot, tag?: string) => void): Mirror {
  const copies = new WeakMap<Node, Copy>();
  const shadowRoots = new WeakMap<Element, ShadowRoot>();
  const changed = new Map<Node, number>();

  function touch(node: Node, extent: number): void {
    const known = changed.get(node);
    if (known === undefined || known < extent) changed.set(node, extent);
    if (known !== undefined && extent !== ALL) return;
    const parent = dom.nodeTypeOf(node) === dom.SHADOW_ROOT ? (node as ShadowRoot).host : dom.parentOf(node);
    if (parent) touch(parent, INSIDE);
  }

  function readItself(node: Element | ShadowRoot): Traits & Pick<Copy, 'element' | 'sheets'> {
    if (!dom.isElement(node)) {
      meet(node);
      return { kind: SHADOW_ROOT_KIND, features: [], sheets: dom.adoptedBy(node) };
    }
    const element = describe(node);
    meet(node, element.tag);
    const sheet = element.tag === 'style' || element.tag === 'link' ? (node as HTMLStyleElement).sheet : null;
    const { kind, features } = traitsOf(steadied(node, element));
    return { kind, features, element, sheets: sheet ? [sheet] : undefined };
  }

  function copyOf(node: Element | ShadowRoot, isAllNew: boolean, depth: number): Copy {
    const old = isAllNew ? undefined : copies.get(node);
    const extent = old ? changed.get(node) : ALL;
    if (old && extent === undefined) return old;
    if (depth >= MAX_STATE_DEPTH) throw new TooDeep();
    const own = old && extent === INSIDE && old.element?.tag !== 'style' ? old : readItself(node);
    const children: (Copy | string)[] = [];
    const elements: Copy[] = [];
    let nodeCount = 1;
    const addCopy = (child: Element | ShadowRoot): void => {
      const copy = copyOf(child, extent === ALL, depth + 1);
      children.push(copy);
      elements.push(copy);
      nodeCount += copy.nodeCount;
    };
    const shadowRoot = own.element && (shadowRoots.get(node as Element) ?? dom.openShadowRootOf(node as Element));
    if (shadowRoot) addCopy(shadowRoot);
    const first = own.element && KEEPS_NO_CHILDREN.test(own.element.tag) ? null : dom.firstChildOf(node);
    // Where scripts run, a `<noscript>` holds its markup as text. Elsewhere it holds elements, which show.
    const keepsText = own.element?.tag !== 'noscript';
    for (let child = first; child; child = dom.nextSiblingOf(child)) {
      const type = dom.nodeTypeOf(child);
      if (type === dom.ELEMENT) addCopy(child as Element);
      else if (keepsText && type === dom.TEXT && (child as Text).data !== '') children.push((child as Text).data);
    }
    const textCount = children.length - elements.length;
    const { kind, features, element, sheets } = own;
    const hasText = textCount > 0;
    const hash = hashOfShape(own, elements, hasText);
    const copy = {
      node,
      kind,
      features,
      element,
      sheets,
      children,
      elements,
      hasText,
      hash,
      nodeCount: nodeCount + textCount,
    };
    copies.set(node, copy);
    return copy;
  }

  return {
    touch,
    attach(root) {
      shadowRoots.set(root.host, root);
      touch(root, ALL);
    },
    update() {
      const root = dom.rootElementOf(document) as Element | null;
      const copy = root ? copyOf(root, false, 0) : undefined;
      changed.clear();
      return copy;
    },
  };
}
