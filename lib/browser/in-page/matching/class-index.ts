// Sorts a page's elements by their classes, once for the survey and all queries.
import { append } from '../../../collections/maps.ts';
import { attributeOf, classesIn } from '../dom/attributes.ts';
import { allTrees, selectAll, type Tree } from '../dom/trees.ts';

/** The elements whose `class` attributes read the same. A page has thousands of elements, and few such groups. */
export interface ClassGroup {
  names: string[];
  elements: Element[];
}

export interface ClassIndex {
  /** How many elements have a `class`. */
  elementCount: number;
  groups: ClassGroup[];
  byLowerCaseName: Map<string, ClassGroup[]>;
}

function indexOf(tree: Tree): ClassIndex {
  const byAttribute = new Map<string | null, Element[]>();
  const classed = selectAll(tree, '[class]');
  for (let index = 0, { length } = classed; index < length; index++) {
    const element = classed[index] as Element;
    const attribute = attributeOf(element, 'class');
    append(byAttribute, attribute, element);
  }
  const groups = Array.from(byAttribute, ([text, elements]) => ({ names: [...new Set(classesIn(text))], elements }));
  const byLowerCaseName = new Map<string, ClassGroup[]>();
  for (const group of groups) {
    for (const name of new Set(group.names.map((each) => each.toLowerCase()))) {
      append(byLowerCaseName, name, group);
    }
  }
  return { elementCount: classed.length, groups, byLowerCaseName };
}

const indexesByTrees = new WeakMap<readonly Tree[], Map<Tree, ClassIndex>>();

/** Returns a way to get each tree's index. It is good until the page changes. */
export function classIndexes(): (tree: Tree) => ClassIndex {
  const trees = allTrees();
  const indexes = indexesByTrees.get(trees) ?? new Map<Tree, ClassIndex>();
  indexesByTrees.set(trees, indexes);
  return (tree) => {
    const index = indexes.get(tree) ?? indexOf(tree);
    indexes.set(tree, index);
    return index;
  };
}
