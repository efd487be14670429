// Finds the scripts and templates that a script would load later.
import {
  attributeKey,
  type ReferenceWriter,
  SCRIPT_PATH,
  STYLESHEET_PATH,
  TEXT_PATH,
  UNKNOWN_PART,
} from '../addresses/references.ts';
import { askLibraries, LIBRARIES } from '../libraries/index.ts';
import type { Load } from '../libraries/library.ts';
import { HOLES } from '../pattern.ts';
import { addressesSentTo, confirmationsIn } from './held-back.ts';
import type { Script } from './script.ts';
import type { Spellings } from './spellings.ts';
import {
  type AnyNode,
  functionAround,
  isCall,
  nameOf,
  nameReadBy,
  objectOf,
  parentOf,
  receiverOf,
  stringOf,
} from './syntax.ts';
import { sourcesOf, Value } from './value.ts';

const FETCHERS = /^(fetch|get|getJSON|ajax|load|open|axios|url|templateUrl)$/;
const OWN_WINDOW = /^(window|document|self|top|parent|globalThis|this|)$/;
const MAX_ADDRESSES_PER_SPELLING = 100;
const MAX_ADDRESS_LENGTH = 2000;

/** jQuery's `load` takes a selector after the address. */
const withoutSelector = (address: string): string => address.replace(/ .*/s, '');

const isFilePath = (path: string): boolean =>
  SCRIPT_PATH.test(path) || TEXT_PATH.test(path) || STYLESHEET_PATH.test(path);

/** `use` is the list for a path that is seen to be loaded here. */
function noteString(writer: ReferenceWriter, node: AnyNode, text: string, use: 'plainPaths' | 'heldPaths'): void {
  const outer = parentOf(node);
  writer.addFileName(text);
  if (outer?.type === 'Property' && outer.key === node) return;
  const user = outer?.type === 'CallExpression' ? nameOf(outer.callee) : nameOf(outer);
  const caller = outer?.type === 'ArrayExpression' ? parentOf(outer) : undefined;
  if (askLibraries((library) => library.isChunkPath?.(node))) writer.add('chunkPaths', text);
  else if (outer && 'source' in outer && outer.source === node) {
    writer.add('imports', text);
    writer.add(use, text);
  } else if (STYLESHEET_PATH.test(text)) writer.add('stylesheetPaths', text);
  else if (SCRIPT_PATH.test(text)) {
    // A development bundle names its own modules by their paths.
    if (!/require/.test(user) && !text.includes('node_modules/')) writer.add('scriptPaths', text);
  } else if (FETCHERS.test(user) && TEXT_PATH.test(withoutSelector(text)))
    writer.add('textPaths', withoutSelector(text));
  else if (caller?.type === 'CallExpression' && /^(require(js)?|define)$/.test(nameOf(caller.callee))) {
    // Most libraries `define` themselves by the bare names of others, which are no files.
    if (!text.includes('/') && nameOf(caller.callee) === 'define') return;
    writer.add('scriptPaths', `${text}.js`);
    writer.add(use, `${text}.js`);
  } else if (/^[{[]/.test(text) || /<(script|link)/.test(text)) writer.addQuotedPaths(text);
}

function isScriptElement({ flow, speller }: Script, element: AnyNode): boolean {
  const makesScript = (node: AnyNode | undefined): boolean => {
    const tag = isCall(node) && nameOf(node.callee) === 'createElement' ? node.arguments[0] : undefined;
    return tag !== undefined && speller.spell(flow.valueOf(tag)).whole.some((name) => /^script$/i.test(name));
  };
  return (
    /^script(El(ement)?|Tag)?$/.test(nameOf(element)) ||
    sourcesOf(flow.valueOf(element)).some(({ node }) => makesScript(node))
  );
}

const isFrameLocation = (node: AnyNode | undefined): boolean =>
  nameOf(node) === 'location' && !OWN_WINDOW.test(receiverOf(node));

export function loadAt(script: Script, node: AnyNode): Load | undefined {
  const sourceOf = (element: AnyNode | undefined, address: AnyNode): Load => ({
    kind: element && isScriptElement(script, element) ? 'script' : 'frame',
    address,
  });
  if (node.type === 'ImportExpression')
    return stringOf(node.source) === undefined ? { kind: 'script', address: node.source } : undefined;
  if (node.type === 'AssignmentExpression') {
    const { left, right: address } = node;
    if (nameOf(left) === 'src') return sourceOf(objectOf(left), address);
    return isFrameLocation(nameOf(left) === 'href' ? objectOf(left) : left) ? { kind: 'frame', address } : undefined;
  }
  if (node.type === 'Property' && nameOf(node) === 'src') {
    const call = parentOf(parentOf(node));
    return isCall(call) && nameOf(call.callee) === 'assign' ? sourceOf(call.arguments[0], node.value) : undefined;
  }
  if (!isCall(node)) return undefined;
  const [name, [first, second]] = [nameOf(node.callee), node.arguments];
  if (!first) return undefined;
  const known = askLibraries((library) => library.loadBy?.(node));
  if (known) return known;
  if (/^(setAttribute|attr|prop)$/.test(name))
    return second && stringOf(first) === 'src' ? sourceOf(objectOf(node.callee), second) : undefined;
  if (/^(replace|assign)$/.test(name))
    return isFrameLocation(objectOf(node.callee)) ? { kind: 'frame', address: first } : undefined;
  if (name === 'open' && second) {
    if (/^get$/i.test(stringOf(first) ?? '')) return { kind: 'text', address: second };
    return /^[a-z]/i.test(stringOf(second) ?? '') ? { kind: 'frame', address: first } : undefined;
  }
  const isFetch =
    /^(fetch|loadScript|importScripts|load|axios)$/.test(name) ||
    (name === 'get' && /^(axios|\$?http)$/.test(receiverOf(node.callee)));
  return isFetch ? { kind: 'text', address: first } : undefined;
}

export function isInLibraryLoader(node: AnyNode): boolean {
  const outer = functionAround(node);
  return outer !== undefined && (askLibraries((library) => library.isOwnLoader?.(outer)) ?? isInLibraryLoader(outer));
}

function addressesIn({ speller }: Script, { whole, heads }: Spellings): string[] {
  return [...whole, ...heads]
    .flatMap((text) => speller.expand(text, MAX_ADDRESSES_PER_SPELLING) ?? text)
    .map((text) => text.replace(/[\uE000-\uF8FF]+/g, UNKNOWN_PART));
}

/** The query of an address with unknown parts is most often a version, which a server does not need. */
const withoutOpenQuery = (address: string): string =>
  address.includes(UNKNOWN_PART) ? address.replace(/\?.*/s, '') : address;

function noteAddress(writer: ReferenceWriter, address: string, isLoaded: boolean): void {
  const path = withoutOpenQuery(address).replace(/#.*/s, '');
  const example = path.replaceAll(UNKNOWN_PART, 'x');
  if (STYLESHEET_PATH.test(example)) return writer.add(path === example ? 'stylesheetPaths' : 'openPaths', path);
  const isScript = SCRIPT_PATH.test(example);
  if (!isScript && !(isLoaded && TEXT_PATH.test(example))) return;
  if (path === example) writer.add(!isScript ? 'textPaths' : isLoaded ? 'loadedPaths' : 'scriptPaths', path);
  // Of what is not seen to be loaded, only the folder may be unknown.
  else if (isLoaded || (path.lastIndexOf(UNKNOWN_PART) === 0 && path[1] !== '.')) writer.add('openPaths', path);
}

/** The address of a worker or of a `<link>`, which `loadAt` leaves out since nothing hangs on its being unknown. */
function linkedAt(node: AnyNode): AnyNode | undefined {
  if (node.type === 'AssignmentExpression') return nameOf(node.left) === 'href' ? node.right : undefined;
  if (!isCall(node)) return undefined;
  const [name, [first, second]] = [nameOf(node.callee), node.arguments];
  if (/^(Shared)?Worker$/.test(name)) return isCall(first) ? first.arguments[0] : first;
  return /^(setAttribute|attr)$/.test(name) && stringOf(first) === 'href' ? second : undefined;
}

function pathsAt(script: Script, address: AnyNode): string[] {
  return addressesIn(script, script.speller.spell(script.flow.valueOf(address)))
    .map((each) => withoutOpenQuery(each).replace(/#.*/s, ''))
    .filter((path) => isFilePath(path.replaceAll(UNKNOWN_PART, 'x')));
}

/** Sorts the paths that a script requests into those that it plainly loads, and those that we must leave alone. */
function noteUses(writer: ReferenceWriter, script: Script, isConfirmed: (node: AnyNode) => boolean): void {
  const sourcesAt = (address: AnyNode): Value[] => sourcesOf(script.flow.valueOf(address));
  function hold(address: AnyNode): void {
    for (const path of pathsAt(script, address)) writer.add('heldPaths', path);
    for (const { node } of sourcesAt(address)) {
      const name = isCall(node) || receiverOf(node) === 'dataset' ? nameReadBy(node) : '';
      if (name !== '') writer.add('heldAttributes', attributeKey(name));
    }
  }
  for (const node of script.nodes) {
    const sentTo = addressesSentTo(script, node);
    sentTo.forEach(hold);
    if (sentTo.length > 0) continue;
    const loaded = loadAt(script, node)?.address;
    const address = loaded ?? linkedAt(node);
    if (!address) continue;
    if (isConfirmed(node)) hold(address);
    else {
      // A helper that loads whatever it is given does so plainly only for callers that have asked no question.
      const sources = sourcesAt(address);
      for (const path of pathsAt(script, address)) {
        const spelling = sources.flatMap(({ text, node: source }) => (text === path && source ? [source] : []));
        const isHeld = spelling.length > 0 && spelling.every(isConfirmed);
        if (loaded || !TEXT_PATH.test(path)) writer.add(isHeld ? 'heldPaths' : 'plainPaths', path);
      }
    }
  }
}

/** True if the address is known in full. */
function noteLoad(writer: ReferenceWriter, script: Script, node: AnyNode, { kind, address }: Load): boolean {
  const value = script.flow.valueOf(address);
  const addresses = addressesIn(script, script.speller.spell(value));
  for (const each of addresses) noteAddress(writer, each, true);
  const open =
    addresses.length === 0 ? '' : addresses.map(withoutOpenQuery).findLast((each) => each.includes(UNKNOWN_PART));
  if (open === undefined) return true;
  if (isInLibraryLoader(node)) return false;
  if (kind === 'script')
    writer.unknownAddress ??= { line: script.lineOf(node), start: open.split(UNKNOWN_PART)[0] ?? '' };
  if (kind === 'text' || kind === 'page') {
    writer.fetchesImages ||= sourcesOf(value).some((source) => /^(src|currentSrc)$/.test(nameReadBy(source.node)));
  }
  return false;
}

export function noteLoads(writer: ReferenceWriter, script: Script): void {
  const { nodes, flow, speller } = script;
  // Spelled out, a table of chunks would pair every name with every hash.
  for (const join of LIBRARIES.flatMap((library) => library.noteChunks?.(writer, nodes) ?? [])) {
    flow.valueOf(join).pieces = [new Value(undefined, HOLES.any)];
  }
  const isConfirmed = confirmationsIn(script);
  noteUses(writer, script, isConfirmed);
  let fetchesUnknown = false;
  for (const node of nodes) {
    const text = stringOf(node);
    if (text !== undefined) {
      const use = isConfirmed(node) ? 'heldPaths' : 'plainPaths';
      noteString(writer, node, text, use);
      if (use === 'heldPaths' && isFilePath(text)) writer.add(use, text);
    }
    const load = loadAt(script, node);
    if (load && !noteLoad(writer, script, node, load) && load.kind !== 'frame') fetchesUnknown = true;
  }
  for (const join of flow.joins) {
    const { whole } = speller.spell(join);
    const paths = whole.filter((text) => /\.(m?js|css)/.test(text));
    for (const path of addressesIn(script, { whole: paths, heads: [], tails: [] })) noteAddress(writer, path, false);
  }
  // The address may come from a table of routes, or be passed in.
  for (const { text = '' } of fetchesUnknown ? flow.strings : []) {
    if (text.length < MAX_ADDRESS_LENGTH && TEXT_PATH.test(text) && /\w\.\w/.test(text)) writer.add('textPaths', text);
  }
}
