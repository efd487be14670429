// Reads how webpack and its like turn the id of a lazy chunk into the name of its file.
import { piecesOf } from './joins.ts';
import { type AnyNode, assignedTo, nameOf, type Site, stringOf } from './syntax.ts';

/** A name for each id. With `orId`, an id that has none stands for itself. */
interface LookUp {
  names: Map<string, string>;
  orId: boolean;
}

export type ChunkPattern = (string | LookUp)[];

const keyOf = (node: AnyNode): string => (node.type === 'Literal' ? String(node.value) : nameOf(node));

/** The id in `id === 7 ? name : ...` or `if (id === 7) return name`. */
function soleIdOf({ node, parent }: Site): string | undefined {
  const [branch, choice] =
    parent?.node.type === 'ReturnStatement' ? [parent.node, parent.parent?.node] : [node, parent?.node];
  if (choice?.type !== 'ConditionalExpression' && choice?.type !== 'IfStatement') return undefined;
  const { test, consequent } = choice;
  if (consequent !== branch || test.type !== 'BinaryExpression' || !test.operator.startsWith('==')) return undefined;
  const literal = [test.left, test.right].find(({ type }) => type === 'Literal');
  return literal && keyOf(literal);
}

function lookUpIn(site: Site, node: AnyNode): LookUp | undefined {
  if (node.type === 'Identifier') {
    const id = soleIdOf(site);
    return id === undefined ? { names: new Map(), orId: true } : { names: new Map([[id, id]]), orId: false };
  }
  if (node.type === 'LogicalExpression') {
    const lookUp = lookUpIn(site, node.left);
    return lookUp && { ...lookUp, orId: true };
  }
  if (node.type !== 'MemberExpression' || !node.computed) return undefined;
  const table = node.object.type === 'Identifier' ? assignedTo(site, node.object.name)?.[0]?.node : node.object;
  if (table?.type !== 'ObjectExpression') return undefined;
  const entries = table.properties.filter((entry) => entry.type === 'Property');
  return { names: new Map(entries.map(({ key, value }) => [keyOf(key), stringOf(value) ?? ''])), orId: false };
}

/** What webpack's `runtime.h = () => "hash"` gives. */
export function buildHashIn(functions: Site[]): string | undefined {
  for (const { node, parent, variables } of functions) {
    const isFunction = 'params' in node && parent?.node.type === 'AssignmentExpression';
    const hash =
      isFunction && 'left' in parent.node && nameOf(parent.node.left) === 'h' && stringOf(variables.returned[0]?.node);
    if (hash) return hash;
  }
  return undefined;
}

/** Reads `"js/" + id + "." + { 7: "a1b2" }[id] + ".js"`. */
export function chunkPatternOf(site: Site, buildHash: string | undefined): ChunkPattern | undefined {
  const pieces = piecesOf(site.node)?.map((piece) => (typeof piece === 'string' ? piece : (stringOf(piece) ?? piece)));
  if (!pieces?.some((piece) => typeof piece === 'string' && /\.m?js(\?|$)/.test(piece))) return undefined;
  const pattern = pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    if (piece.type === 'CallExpression') return nameOf(piece.callee) === 'h' ? buildHash : undefined;
    // The public path, `runtime.p`, is put in front of every pattern later.
    return piece.type === 'MemberExpression' && nameOf(piece) === 'p' ? '' : lookUpIn(site, piece);
  });
  return pattern.every((piece) => piece !== undefined) ? pattern : undefined;
}

/** The files that a pattern gives for the ids that it knows, and for those that scripts ask for. */
export function chunkPaths(pattern: ChunkPattern, askedIds: Iterable<string>): string[] {
  const lookUps = pattern.filter((piece) => typeof piece === 'object');
  const ids = new Set([...lookUps.flatMap(({ names }) => [...names.keys()]), ...askedIds]);
  return [...ids]
    .filter((id) => lookUps.every(({ names, orId }) => orId || names.has(id)))
    .map((id) => pattern.map((piece) => (typeof piece === 'string' ? piece : (piece.names.get(id) ?? id))).join(''));
}
