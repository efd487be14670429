// A bundler turns a CSS module into a map that spells every class, used or not. Only a read of its key is evidence:
//
//     const s = { card: '_card_vlob7_1', relic: '_relic_vlob7_5', 'size-s': '_size-s_vlob7_9' };
//     s.card; s['size-' + x];       `relic` is unread, and says nothing
//     module.exports = s;           now another script may read it, so it is `exported`
import { isOpaqueHash, keyOfClass, possibleModuleClasses } from '../../css/hashed-names.ts';
import { matchesWildcards } from '../../text/wildcards.ts';
import { isSoleViteChunk } from '../libraries/vite.ts';
import { signatureOf } from '../module-signature.ts';
import type { Script } from './script.ts';
import { soleValueOf, variableOf } from './scopes.ts';
import { type AnyNode, callOf, isFunction, nameOf, type NodeOf, parentOf, stringOf } from './syntax.ts';

const MAX_KEY_DEPTH = 8;
const ANY_KEY = ['', ''];

/** The pieces of a key, between which anything may stand. */
type KeyPattern = string[];

interface Entry {
  property: NodeOf<'Property'>;
  literal: AnyNode;
  /** The class itself, and then those that it composes. */
  classes: string[];
}

function keysSpelledBy(node: AnyNode, depth = 0): KeyPattern[] {
  const text = stringOf(node);
  if (text !== undefined) return [[text]];
  if (depth > MAX_KEY_DEPTH) return [ANY_KEY];
  if (node.type === 'TemplateLiteral') return [node.quasis.map(({ value }) => value.cooked ?? '')];
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap((branch) => keysSpelledBy(branch, depth + 1));
  const isConcat = node.type === 'CallExpression' && nameOf(node.callee) === 'concat';
  if (isConcat && node.callee.type === 'MemberExpression')
    return keysSpelledBy(node.callee.object, depth + 1).map(([start = '']) => [start, '']);
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return [ANY_KEY];
  return keysSpelledBy(node.left, depth + 1).map(([start = '']) => [start, stringOf(node.right) ?? '']);
}

/** The keys that are read of an expression's value. Undefined if it is handed on. An enclosed script shares nothing. */
function keysReadOf(node: AnyNode, isEnclosed: boolean, depth = 0): KeyPattern[] | undefined {
  const parent = parentOf(node);
  if (parent?.type === 'MemberExpression' && parent.object === node) {
    if (callOf(parent)) return undefined;
    return parent.computed ? keysSpelledBy(parent.property) : [[nameOf(parent)]];
  }
  if (parent?.type !== 'VariableDeclarator' || depth > MAX_KEY_DEPTH) return undefined;
  if (parent.id.type === 'ObjectPattern')
    return parent.id.properties.map((each) => (nameOf(each) ? [nameOf(each)] : ANY_KEY));
  const variable = variableOf(parent.id);
  if (!variable || (variable.isShared && !isEnclosed)) return undefined;
  const reads = variable.reads.map((read) => keysReadOf(read, isEnclosed, depth + 1));
  return reads.every((keys) => keys !== undefined) ? reads.flat() : undefined;
}

function entryOf(property: NodeOf<'Property'>): Entry | undefined {
  const literal = soleValueOf(property.value) ?? property.value;
  const text = stringOf(literal);
  return text && nameOf(property) && /^[\w -]+$/.test(text)
    ? { property, literal, classes: text.split(' ') }
    : undefined;
}

function isBuiltFromKey({ property, classes: [built = ''] }: Entry): boolean {
  const key = keyOfClass(nameOf(property));
  if (built.length < key.length + 4 || !keyOfClass(built).includes(key)) return false;
  return possibleModuleClasses(built).some(
    ({ name, module, isCertain }) => (isCertain || module !== undefined) && keyOfClass(name) === key,
  );
}

function entriesOf({ properties }: NodeOf<'ObjectExpression'>): Entry[] {
  const entries: Entry[] = [];
  for (const property of properties) {
    // A method could read the map as `this`.
    if (property.type !== 'Property' || isFunction(property.value)) return [];
    const entry = entryOf(property);
    if (entry) entries.push(entry);
  }
  const isAllHashes =
    entries.length === properties.length && entries.every(({ classes }) => classes.every(isOpaqueHash));
  return isAllHashes ? entries : entries.filter(isBuiltFromKey);
}

/** A class that composes another module's is a join. Any other string is an `@value`. */
function signatureOfMap({ properties }: NodeOf<'ObjectExpression'>, entries: Entry[]): string {
  const joins = properties.filter(
    (each) => each.type === 'Property' && stringOf(soleValueOf(each.value) ?? each.value) === undefined,
  );
  return signatureOf([...entries.map(({ property }) => property), ...joins].map(nameOf));
}

/** Vite keeps each string in a variable, which a named import reads without the map. */
function isOnlyIn(values: Set<AnyNode>, { property }: Entry, isEnclosed: boolean): boolean {
  const variable = variableOf(property.value);
  return !variable || ((isEnclosed || !variable.isShared) && variable.reads.every((read) => values.has(read)));
}

/** Notes the entries that this script does not read. Returns their nodes, which the other readers must pass over. */
export function noteExportMaps({ nodes, code, writerAt }: Script): Set<AnyNode> {
  const passedOver = new Set<AnyNode>();
  // Most scripts have no map, so these are worked out at the first.
  let isEnclosed: boolean | undefined;
  let evaluates: boolean | undefined;
  let memberNames: Set<string> | undefined;
  const isMemberName = (key: string): boolean =>
    (memberNames ??= new Set(
      nodes.filter((node) => node.type === 'MemberExpression' || parentOf(node)?.type === 'ObjectPattern').map(nameOf),
    )).has(key);
  for (const map of nodes) {
    if (map.type !== 'ObjectExpression') continue;
    const entries = entriesOf(map);
    if (!entries[0]) continue;
    const signature = signatureOfMap(map, entries);
    writerAt(map).tied('map', signature, entries[0].classes.join(' '));
    isEnclosed ??= isSoleViteChunk(code, map);
    evaluates ??= /(?<![\w$.])eval\(/.test(code);
    const reads = evaluates ? undefined : keysReadOf(map, isEnclosed);
    const unread = entries.filter((entry) => {
      const key = nameOf(entry.property);
      return reads
        ? !reads.some((pieces) => matchesWildcards(pieces, key))
        : isBuiltFromKey(entry) && !isMemberName(key);
    });
    const values = new Set<AnyNode>(unread.map(({ property }) => property.value));
    for (const { property, literal, classes } of unread.filter((entry) =>
      isOnlyIn(values, entry, isEnclosed === true),
    )) {
      const [own = '', ...composed] = classes;
      passedOver.add(literal);
      if (reads) passedOver.add(property);
      else writerAt(literal).tied('exported', own, signature);
      // A module does not build without the classes that it composes.
      for (const name of composed) writerAt(literal).name('class', name);
    }
  }
  return passedOver;
}
