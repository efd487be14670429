// How webpack and its like turn the id of a lazy chunk into the name of its file, and how they wrap a stylesheet.
import type { ChunkLookUp, ChunkPattern } from '../addresses/references.ts';
import { isInnerJoin, piecesOf } from '../scripts/joins.ts';
import { soleValueOf } from '../scripts/scopes.ts';
import { type AnyNode, isCall, isFunction, nameOf, parentOf, stringOf } from '../scripts/syntax.ts';
import type { Library } from './library.ts';

const keyOf = (node: AnyNode): string => (node.type === 'Literal' ? String(node.value) : nameOf(node));
const textOf = (node: AnyNode): string | undefined =>
  node.type === 'TemplateElement' ? node.value.raw : stringOf(node);

/** The id in `id === 7 ? name : ...` or `if (id === 7) return name`. */
function soleIdOf(join: AnyNode): string | undefined {
  const branch = parentOf(join)?.type === 'ReturnStatement' ? parentOf(join) : join;
  const choice = parentOf(branch);
  if (choice?.type !== 'ConditionalExpression' && choice?.type !== 'IfStatement') return undefined;
  const { test, consequent } = choice;
  if (consequent !== branch || test.type !== 'BinaryExpression' || !test.operator.startsWith('==')) return undefined;
  const literal = [test.left, test.right].find(({ type }) => type === 'Literal');
  return literal && keyOf(literal);
}

function lookUpIn(join: AnyNode, node: AnyNode): ChunkLookUp | undefined {
  if (node.type === 'Identifier') {
    const id = soleIdOf(join);
    return id === undefined ? { names: [], orId: true } : { names: [[id, id]], orId: false };
  }
  if (node.type === 'LogicalExpression') {
    const lookUp = lookUpIn(join, node.left);
    return lookUp && { ...lookUp, orId: true };
  }
  if (node.type !== 'MemberExpression' || !node.computed) return undefined;
  const table = soleValueOf(node.object) ?? node.object;
  if (table.type !== 'ObjectExpression') return undefined;
  const entries = table.properties.filter((entry) => entry.type === 'Property');
  return { names: entries.map(({ key, value }) => [keyOf(key), stringOf(value) ?? '']), orId: false };
}

/** What `runtime.name = value` stores. */
function storedAs(name: string, node: AnyNode): AnyNode | undefined {
  const isStore = node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression';
  return isStore && nameOf(node.left) === name ? node.right : undefined;
}

/** What `runtime.h = () => "hash"` gives. */
function buildHashOf(node: AnyNode): string | undefined {
  const getter = storedAs('h', node);
  if (!isFunction(getter)) return undefined;
  const [first] = getter.body.type === 'BlockStatement' ? getter.body.body : [];
  return stringOf(first?.type === 'ReturnStatement' ? first.argument : getter.body);
}

/** Reads `"js/" + id + "." + { 7: "a1b2" }[id] + ".js"`. */
function chunkPatternOf(join: AnyNode, buildHash: string | undefined): ChunkPattern | undefined {
  const pieces = piecesOf(join)?.map((piece) => textOf(piece) ?? piece);
  if (!pieces?.some((piece) => typeof piece === 'string' && /\.(m?js|css)(\?|$)/.test(piece))) return undefined;
  const pattern = pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    if (piece.type === 'CallExpression') return nameOf(piece.callee) === 'h' ? buildHash : undefined;
    // The public path, `runtime.p`, is put in front of every pattern later.
    return piece.type === 'MemberExpression' && nameOf(piece) === 'p' ? '' : lookUpIn(join, piece);
  });
  return pattern.every((piece) => piece !== undefined) ? pattern : undefined;
}

export const webpack: Library = {
  noteChunks(writer, nodes) {
    const buildHash = nodes.reduce<string | undefined>((hash, node) => hash ?? buildHashOf(node), undefined);
    const joins: AnyNode[] = [];
    for (const node of nodes) {
      const publicPath = stringOf(storedAs('p', node));
      if (publicPath?.endsWith('/')) writer.add('publicPaths', publicPath);
      else if (isCall(node) && node.callee.type === 'MemberExpression' && nameOf(node.callee) === 'e') {
        const [id] = node.arguments;
        if (id?.type === 'Literal') writer.add('chunkIds', String(id.value));
      } else if ((node.type === 'BinaryExpression' || node.type === 'TemplateLiteral') && !isInnerJoin(node)) {
        const pattern = chunkPatternOf(node, buildHash);
        if (!pattern) continue;
        writer.chunkPatterns.push(pattern);
        if (pattern.some((piece) => typeof piece === 'object' && piece.names.length > 0)) joins.push(node);
      }
    }
    return joins;
  },
  // `runtime.l = (url, done, key, chunkId) => …`
  isOwnLoader(node) {
    const parent = parentOf(node);
    return parent !== undefined && isFunction(node) && node.params.length >= 3 && storedAs('l', parent) === node;
  },
  // css-loader writes `push([module.id, "css", "", { sourcesContent: ["scss"] }])`.
  isStylesheet(text) {
    const list = parentOf(text);
    if (list?.type !== 'ArrayExpression') return false;
    const entry =
      nameOf(parentOf(list)) === 'sourcesContent'
        ? parentOf(parentOf(parentOf(list)))
        : list.elements[1] === text && list;
    if (!entry || entry.type !== 'ArrayExpression') return false;
    const [[id, css, media], call] = [entry.elements, parentOf(entry)];
    const isPushed = isCall(call) && nameOf(call.callee) === 'push' && /^id?$/.test(nameOf(id));
    return isPushed && stringOf(media) === '' && (entry !== list || /\{[^{}]*:[^{}]*\}/.test(stringOf(css) ?? ''));
  },
};
