import { inspected } from './inspected.ts';

export type Tree = Document | ShadowRoot;

const closedRoots = new WeakMap<Element, ShadowRoot>();

/** `instanceof` fails for a root that a script made with the functions of another frame. */
export function isShadowRoot(node: Node | null | undefined): node is ShadowRoot {
  return !!node && read(Node, node, 'nodeType') === Node.DOCUMENT_FRAGMENT_NODE && 'host' in node;
}

/** A closed shadow root cannot be reached from its host, so the engine hands it over. */
export function rememberClosedRoot(root: ShadowRoot): void {
  closedRoots.set(root.host, root);
  forgetTrees();
}

/** Asked of every element many times, where `read` takes several times as long. */
const { get: openRootOf } = Object.getOwnPropertyDescriptor(Element.prototype, 'shadowRoot') as {
  get: (this: Element) => ShadowRoot | null;
};

export function shadowRootOf(element: Element): ShadowRoot | undefined {
  return openRootOf.call(element) ?? closedRoots.get(element);
}

/** Reads a property through the prototype, since `<input name=id>` hides `id` on its form. */
export function read<Type extends object, Key extends keyof Type>(
  type: { prototype: Type },
  node: Type,
  key: Key,
): Type[Key] {
  return Reflect.get(type.prototype, key, node);
}

export function selectAll(tree: Tree, selector: string): NodeListOf<Element> {
  const { prototype } = isShadowRoot(tree) ? DocumentFragment : Document;
  return prototype.querySelectorAll.call(tree, selector);
}

function findTrees(document: Document): Tree[] {
  const trees: Tree[] = [document];
  for (const tree of trees) {
    const elements = selectAll(tree, '*');
    for (let index = 0, { length } = elements; index < length; index++) {
      const root = shadowRootOf(elements[index] as Element);
      if (root) trees.push(root);
    }
  }
  return trees;
}

/** No observer hears of a root that the hooks did not see attached, so a list is not trusted for long. */
const MAX_TREES_AGE_MS = 1000;
let found: { trees: readonly Tree[]; atMs: number } | undefined;
const changeObserver = new MutationObserver(forgetTrees);

export function forgetTrees(): void {
  found = undefined;
  changeObserver.disconnect();
}

/**
 * The document and every shadow root in it, open or closed. Finding them takes a look at each element, so the same list
 * is returned until an element or a class comes or goes.
 */
export function allTrees(): readonly Tree[] {
  const { document, mayHaveShadowRoots } = inspected();
  if (!mayHaveShadowRoots) return [document];
  const isUnchanged = changeObserver.takeRecords().length === 0;
  if (found?.trees[0] === document && isUnchanged && performance.now() - found.atMs < MAX_TREES_AGE_MS)
    return found.trees;
  forgetTrees();
  const trees = findTrees(document);
  for (const tree of trees)
    changeObserver.observe(tree, { subtree: true, childList: true, attributeFilter: ['class'] });
  found = { trees, atMs: performance.now() };
  return trees;
}

export function selectEverywhere(selector: string): Element[] {
  return allTrees().flatMap((tree) => [...selectAll(tree, selector)]);
}

export function* allTextNodes(): Generator<Text> {
  for (const tree of allTrees()) {
    const walker = Document.prototype.createTreeWalker.call(document, tree, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) yield walker.currentNode as Text;
  }
}

export function allAnimations(): Animation[] {
  return allTrees().flatMap((tree) => (isShadowRoot(tree) ? ShadowRoot : Document).prototype.getAnimations.call(tree));
}

/** Besides custom elements, only these can have a shadow root of the page's making. */
const HOST_NAME = /-|^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$/;
const offered = new WeakSet<Element>();

/** The elements that may hide a closed shadow root: all of them, or only those not offered before. */
export function possibleHosts(onlyNew: boolean): Element[] {
  const hosts = selectEverywhere('*')
    .filter((element) => HOST_NAME.test(read(Element, element, 'localName')) && !shadowRootOf(element))
    .filter((element) => !onlyNew || !offered.has(element));
  for (const host of hosts) offered.add(host);
  return hosts;
}
