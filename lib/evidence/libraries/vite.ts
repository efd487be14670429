// Vite. A build loads its chunks by `import()`, with their paths written out, and lists their stylesheets.
import { type AnyNode, functionAround, nameOf, parentOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

const PRELOAD_POLYFILL = /^\(function ?\w*\(\) ?\{[^]{0,200}relList[^]{0,80}\.supports\(["'`]modulepreload/;

/** Whether a script is a whole build in one file. That is a module, though no `import` or `export` says so. */
export function isSoleViteChunk(code: string, node: AnyNode): boolean {
  let program = node;
  for (let outer = parentOf(node); outer; outer = parentOf(outer)) program = outer;
  if (program.type !== 'Program' || program.body.some(({ type }) => type.startsWith('Export'))) return false;
  return program.body.some(({ start }) => code[start] === '(' && PRELOAD_POLYFILL.test(code.slice(start, start + 400)));
}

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
