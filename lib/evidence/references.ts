// Finds the scripts and templates that a script would load later.
import { isInnerJoin, piecesOf } from './joins.ts';
import { type AnyNode, assignedTo, nameOf, type Site, stringOf } from './syntax.ts';

export const SCRIPT_PATH = /^[\w@~./:%+[\]()$-]+\.[cm]?js(\?\S*)?$/;
/** Only files are fetched. Any other address could do something when it is asked for. */
const TEXT_PATH =
  /^(?!.*(?:log|sign)[-_]?o(?:ut|ff))[\w@~./:%+-]+\.(html?|json|tpl|tmpl|hbs|handlebars|mustache|ejs|vue|svg|txt)(\?\S*)?$/i;
const FETCHERS = /^(fetch|get|getJSON|ajax|load|open|axios|url|templateUrl)$/;

/** How a bundler turns a chunk's id into its file: text, the id itself, or a look-up that may fall back on the id. */
export type ChunkPattern = (string | { names: Map<string, string>; orId: boolean })[];

export class References {
  /** Module specifiers, which the browser would certainly ask for. */
  readonly imports = new Set<string>();
  /** Strings that only look like the address of a script. */
  readonly scriptPaths = new Set<string>();
  /** Files of text that are passed to `fetch` and its like. */
  readonly textPaths = new Set<string>();
  readonly chunkPatterns: ChunkPattern[] = [];
  readonly chunkIds = new Set<string>();
  readonly publicPaths = new Set<string>();
  /** The known start of each `import()` whose end is decided as the page runs. */
  readonly openImports = new Set<string>();
}

function lookUpIn(site: Site, node: AnyNode): ChunkPattern[number] | undefined {
  if (node.type === 'Identifier') return { names: new Map(), orId: true };
  if (node.type === 'LogicalExpression') {
    const lookUp = lookUpIn(site, node.left);
    return typeof lookUp === 'object' ? { ...lookUp, orId: true } : undefined;
  }
  if (node.type !== 'MemberExpression' || !node.computed) return undefined;
  const table = node.object.type === 'Identifier' ? assignedTo(site, node.object.name)?.[0]?.node : node.object;
  if (table?.type !== 'ObjectExpression') return undefined;
  const names = new Map<string, string>();
  for (const entry of table.properties) {
    if (entry.type !== 'Property') continue;
    names.set(entry.key.type === 'Literal' ? String(entry.key.value) : nameOf(entry), stringOf(entry.value) ?? '');
  }
  return { names, orId: false };
}

/** Reads webpack's `"js/" + id + "." + { 7: "a1b2" }[id] + ".js"`. */
function chunkPatternOf(site: Site): ChunkPattern | undefined {
  const pieces = piecesOf(site.node)?.map((piece) => (typeof piece === 'string' ? piece : (stringOf(piece) ?? piece)));
  if (!pieces?.some((piece) => typeof piece === 'string' && /\.m?js(\?|$)/.test(piece))) return undefined;
  const pattern = pieces
    .filter((piece) => typeof piece === 'string' || nameOf(piece) !== 'p' || piece.type === 'Identifier')
    .map((piece) => (typeof piece === 'string' ? piece : lookUpIn(site, piece)));
  return pattern.every((piece) => piece !== undefined) ? pattern : undefined;
}

function noteString(references: References, { node, parent }: Site, text: string): void {
  const outer = parent?.node;
  if (outer?.type === 'Property' && outer.key === node) return;
  const user = outer?.type === 'CallExpression' ? nameOf(outer.callee) : nameOf(outer);
  const caller = outer?.type === 'ArrayExpression' ? parent?.parent?.node : undefined;
  if (outer && 'source' in outer && outer.source === node) references.imports.add(text);
  else if (SCRIPT_PATH.test(text)) {
    // A development bundle names its own modules by their paths.
    if (!/require/.test(user) && !text.includes('node_modules/')) references.scriptPaths.add(text);
  } else if (FETCHERS.test(user) && TEXT_PATH.test(text)) references.textPaths.add(text);
  else if (caller?.type === 'CallExpression' && /^(require(js)?|define)$/.test(nameOf(caller.callee))) {
    if (text.includes('/')) references.scriptPaths.add(`${text}.js`);
  } else if (text.startsWith('{')) {
    for (const [, path = ''] of text.matchAll(/:"([\w./-]+\.m?js)"/g)) references.scriptPaths.add(path);
  }
}

export function noteReferences(references: References, site: Site): void {
  const { node, parent } = site;
  const text = stringOf(node);
  if (text !== undefined) return noteString(references, site, text);
  if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression' && nameOf(node.left) === 'p') {
    const path = stringOf(node.right);
    if (path?.endsWith('/')) references.publicPaths.add(path);
  } else if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && nameOf(node.callee) === 'e') {
    const [id] = node.arguments;
    if (id?.type === 'Literal') references.chunkIds.add(String(id.value));
  } else if (parent?.node.type === 'ImportExpression' && parent.node.source === node) {
    const [first] = piecesOf(node) ?? [];
    const start = typeof first === 'string' ? first : stringOf(first);
    if (start) references.openImports.add(start);
  } else if ((node.type === 'BinaryExpression' || node.type === 'TemplateLiteral') && !isInnerJoin(site)) {
    const pattern = chunkPatternOf(site);
    if (pattern) references.chunkPatterns.push(pattern);
  }
}

/** The files that a pattern gives for the ids that it knows, and for those that scripts ask for. */
export function chunkPaths(pattern: ChunkPattern, askedIds: Iterable<string>): string[] {
  const lookUps = pattern.filter((piece) => typeof piece === 'object');
  const ids = new Set([...lookUps.flatMap(({ names }) => [...names.keys()]), ...askedIds]);
  return [...ids]
    .filter((id) => lookUps.every(({ names, orId }) => orId || names.has(id)))
    .map((id) => pattern.map((piece) => (typeof piece === 'string' ? piece : (piece.names.get(id) ?? id))).join(''));
}
