// `<use>` draws a copy of a shape, in a tree that no script can reach. The page's rules are matched there anew, so
// `.star:not(defs *)` applies to the copy of `<defs><path id=a class=star /></defs>`, though not to the original.
import { isA } from '../dom/node-types.ts';
import { read, selectAll, type Tree } from '../dom/trees.ts';

/** A copy has no ancestors and no siblings. Only a selector that denies or counts those can match it alone. */
const DEPENDS_ON_PLACE = /:(not|nth|first|last|only)\b/i;

function copiedShapes(tree: Tree): Element[] {
  const shapes = [...selectAll(tree, 'use')].flatMap((use) => {
    const id = isA(SVGUseElement, use) ? use.href.baseVal.split('#')[1] : undefined;
    return (id && selectAll(tree, `#${CSS.escape(id)}`)[0]) || [];
  });
  return [...new Set(shapes)];
}

export const hasSvgCopies = (tree: Tree): boolean => copiedShapes(tree).length > 0;

/** Stand-ins for a tree's copies. They are made in a document that loads and runs nothing. */
function standInsFor(tree: Tree): DocumentFragment {
  const inert = read(Document, document, 'implementation').createHTMLDocument();
  const fragment = inert.createDocumentFragment();
  for (const shape of copiedShapes(tree)) {
    fragment.appendChild(inert.createElement('check-css-copy')).append(inert.importNode(shape, true));
  }
  return fragment;
}

/** Returns a test of whether a selector matches in a tree's copies. It is good until the page changes. */
export function copyMatcher(): (tree: Tree, selector: string) => boolean {
  const standIns = new Map<Tree, DocumentFragment>();
  return (tree, selector) => {
    if (!DEPENDS_ON_PLACE.test(selector)) return false;
    const fragment = standIns.get(tree) ?? standInsFor(tree);
    standIns.set(tree, fragment);
    return [...fragment.querySelectorAll(selector)].some((element) => element instanceof SVGElement);
  };
}
