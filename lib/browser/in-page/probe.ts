// The code that looks at a page from inside. It starts with each document, apart from the page's own scripts.
import { allTrees, selectAll } from './trees.ts';

const probe = {
  count: (selectors: string[]): number[] => {
    const trees = allTrees();
    return selectors.map((selector) => trees.reduce((sum, tree) => sum + selectAll(tree, selector).length, 0));
  },
};
export type Probe = typeof probe;

Object.defineProperty(globalThis, 'checkCssProbe', { value: probe, configurable: true });
