// Vite. A build loads its chunks by `import()`, with their paths written out, and lists their stylesheets.
import { functionAround, nameOf, parentOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

export const vite: Library = {
  // `const __vite__mapDeps = (i, m, d = m.f || (m.f = ['assets/a.js', 'assets/a.css'])) => …`
  isChunkPath(text) {
    const holder = parentOf(text)?.type === 'ArrayExpression' ? parentOf(functionAround(text)) : undefined;
    return holder?.type === 'VariableDeclarator' && nameOf(holder.id) === '__vite__mapDeps' ? true : undefined;
  },
  isStylesheet(text) {
    const parent = parentOf(text);
    return parent?.type === 'VariableDeclarator' && nameOf(parent.id) === '__vite__css';
  },
};
