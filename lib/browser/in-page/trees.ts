export type Tree = Document | ShadowRoot;

const closedRoots = new WeakMap<Element, ShadowRoot>();

/** A closed shadow root cannot be reached from its host, so the engine hands it over. */
export function rememberClosedRoot(root: ShadowRoot): void {
  closedRoots.set(root.host, root);
}

export function shadowRootOf(element: Element): ShadowRoot | undefined {
  return read(Element, element, 'shadowRoot') ?? closedRoots.get(element);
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
  const { prototype } = tree instanceof ShadowRoot ? DocumentFragment : Document;
  return prototype.querySelectorAll.call(tree, selector);
}

/** The document and every shadow root in it, open or closed. */
export function allTrees(): Tree[] {
  const trees: Tree[] = [document];
  for (const tree of trees) {
    for (const element of selectAll(tree, '*')) {
      const root = shadowRootOf(element);
      if (root) trees.push(root);
    }
  }
  return trees;
}
