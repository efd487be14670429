// Finds the scripts and templates that a script would load later.
import { buildHashIn, type ChunkPattern, chunkPatternOf } from './chunks.ts';
import { isInnerJoin, patternsOf, piecesOf, type Properties } from './joins.ts';
import { type AnyNode, childOf, nameOf, type Site, type Sites, stringOf } from './syntax.ts';

export const SCRIPT_PATH = /^(?!-|\.\w)[\w@~./:%+[\]()$-]+\.[cm]?js(\?\S*)?$/;
/** Only files are fetched. Any other address could do something when it is asked for. */
export const TEXT_PATH =
  /^(?!.*(?:log|sign)[-_]?o(?:ut|ff))[\w@~./:%+-]+\.(html?|json|tpl|tmpl|hbs|handlebars|mustache|ejs|vue|svg|txt|md)(\?\S*)?$/i;
const QUOTED_SCRIPT = /(?:["'`]|src=)([\w./-]{1,300}\.m?js)(?=["'`?> ])/g;
const FETCHERS = /^(fetch|get|getJSON|ajax|load|open|axios|url|templateUrl)$/;
const MOST_FILE_NAMES = 50;

export class References {
  /** Module specifiers, which the browser would certainly ask for. */
  readonly imports = new Set<string>();
  /** Strings that only look like the address of a script. */
  readonly scriptPaths = new Set<string>();
  /** Addresses that are plainly loaded as scripts, and so are followed to any origin. */
  readonly loadedPaths = new Set<string>();
  /** Files of text that are passed to `fetch` and its like. */
  readonly textPaths = new Set<string>();
  readonly chunkPatterns: ChunkPattern[] = [];
  readonly chunkIds = new Set<string>();
  readonly publicPaths = new Set<string>();
  /** The known start of each `import()` whose end is decided as the page runs. */
  readonly openImports = new Set<string>();
  /** What stands before and after the one unknown part of an address that is imported or fetched. */
  readonly openPaths: [string, string][] = [];
  /** Plain strings and values, which that part may be. */
  readonly fileNames = new Set<string>();
}

export function noteFileName({ fileNames }: References, text: string): void {
  if (fileNames.size < MOST_FILE_NAMES && /^[a-z][\w-]{0,39}$/i.test(text)) fileNames.add(text);
}

/** jQuery's `load` takes a selector after the address. */
const withoutSelector = (address: string): string => address.replace(/ .*/s, '');

function noteString(references: References, { node, parent }: Site, text: string): void {
  const outer = parent?.node;
  noteFileName(references, text);
  if (outer?.type === 'Property' && outer.key === node) return;
  const user = outer?.type === 'CallExpression' ? nameOf(outer.callee) : nameOf(outer);
  const caller = outer?.type === 'ArrayExpression' ? parent?.parent?.node : undefined;
  if (outer && 'source' in outer && outer.source === node) references.imports.add(text);
  else if (SCRIPT_PATH.test(text)) {
    // A development bundle names its own modules by their paths.
    if (!/require/.test(user) && !text.includes('node_modules/')) references.scriptPaths.add(text);
  } else if (FETCHERS.test(user) && TEXT_PATH.test(withoutSelector(text)))
    references.textPaths.add(withoutSelector(text));
  else if (caller?.type === 'CallExpression' && /^(require(js)?|define)$/.test(nameOf(caller.callee))) {
    // Most libraries `define` themselves by the bare names of others, which are no files.
    if (text.includes('/') || nameOf(caller.callee) !== 'define') references.scriptPaths.add(`${text}.js`);
  } else if (/^[{[]/.test(text) || text.includes('<script')) noteQuotedScripts(references, text);
}

export function noteQuotedScripts({ scriptPaths }: References, text: string): void {
  for (const [, path = ''] of text.matchAll(QUOTED_SCRIPT)) scriptPaths.add(path);
}

function noteReference(references: References, site: Site, buildHash: string | undefined): void {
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
    const pattern = chunkPatternOf(site, buildHash);
    if (pattern) references.chunkPatterns.push(pattern);
  }
}

/** The expression that gives the address of something to load. */
function addressIn({ node }: Site): AnyNode | undefined {
  if (node.type === 'ImportExpression') return node.source;
  if (node.type === 'AssignmentExpression') return nameOf(node.left) === 'src' ? node.right : undefined;
  const loads =
    node.type === 'CallExpression' &&
    /^(fetch|getJSON|getScript|loadScript|importScripts|ajax|load|axios)$/.test(nameOf(node.callee));
  return loads ? node.arguments[0] : undefined;
}

/** Notes what an address may spell. False if some part of it is not known. */
function noteAddress(references: References, patterns: string[][]): boolean {
  for (const pieces of patterns) {
    const [[start = '', end], path] = [pieces, pieces.join('x')];
    const paths = SCRIPT_PATH.test(path) ? references.scriptPaths : TEXT_PATH.test(path) && references.textPaths;
    if (paths && end === undefined) (paths === references.scriptPaths ? references.loadedPaths : paths).add(path);
    else if (paths && end && pieces.length === 2 && /^\.\w+/.test(end)) references.openPaths.push([start, end]);
  }
  return patterns.every((pieces) => pieces.length === 1);
}

export function noteReferences(references: References, sites: Sites, properties: Properties): void {
  const buildHash = buildHashIn(sites.definitions);
  let fetchesUnknown = false;
  for (const site of sites.strings.concat(sites.sums, sites.assignments, sites.calls)) {
    noteReference(references, site, buildHash);
    const address = addressIn(site);
    if (!address || (site.node.type === 'ImportExpression' && stringOf(address) !== undefined)) continue;
    const isKnown = noteAddress(references, patternsOf(childOf(site, address), properties));
    fetchesUnknown ||= !isKnown && site.node.type === 'CallExpression';
  }
  // The address may come from a table of routes, or be passed in.
  for (const { node } of fetchesUnknown ? sites.strings.concat(sites.sums) : []) {
    const text = stringOf(node) ?? '';
    if (TEXT_PATH.test(text) && /\w\.\w/.test(text)) references.textPaths.add(text);
  }
}
