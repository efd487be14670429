// Vite's dev server. A build needs nothing here: it loads its chunks by `import()`, with their paths written out.
import { nameOf, parentOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

export const vite: Library = {
  isStylesheet(text) {
    const parent = parentOf(text);
    return parent?.type === 'VariableDeclarator' && nameOf(parent.id) === '__vite__css';
  },
};
