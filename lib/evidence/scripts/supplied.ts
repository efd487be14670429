// The words that the browser or the language hands to a script, which makes a class of one without spelling it.
import type { FactWriter } from '../facts.ts';
import { ANY } from '../pattern.ts';
import { cutsOf, noteWord, noteWords, slugsOf } from '../text/words.ts';
import { soleValueOf } from './scopes.ts';
import type { Script } from './script.ts';
import {
  type AnyNode,
  isCall,
  isFunction,
  nameOf,
  type NodeOf,
  objectOf,
  parentOf,
  receiverOf,
  stringOf,
} from './syntax.ts';
import { sourcesOf, To } from './value.ts';

const MAX_CUT_LENGTH = 60;
const DATES =
  'monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun january february march ' +
  'april may june july august september october november december jan feb mar apr jun jul aug sep oct nov dec';
const KEYS = 'arrowup arrowdown arrowleft arrowright enter escape space tab shift backspace';

/** These properties are so particular that it is enough for a script to read one. */
const VALUES_OF_ANY_READ = new Map([
  ['pointerType', 'mouse pen touch'],
  ['visibilityState', 'visible hidden'],
  ['effectiveType', 'slow-2g 2g 3g 4g'],
  ['permission', 'default granted denied'],
  ['permissions', 'prompt granted denied'],
  ['connectionState', 'new connecting connected disconnected failed closed'],
]);
/** These must be seen to become a class. */
const VALUES_OF_A_CLASS = new Map([
  ['typeof', 'string number boolean object function bigint symbol'],
  ['readyState', 'loading interactive complete'],
  ['orientation', 'portrait landscape portrait-primary portrait-secondary landscape-primary landscape-secondary'],
  ['key', KEYS],
  ['code', KEYS],
  ['toLocaleDateString', DATES],
  ['toLocaleString', DATES],
  ['toDateString', DATES],
]);
/** Any value that is not a string may be written out as one of these. */
const PRINTED_VALUES = 'true false null undefined';

export function noteEverySuppliedWord(writer: FactWriter): void {
  for (const words of [...VALUES_OF_ANY_READ.values(), ...VALUES_OF_A_CLASS.values(), PRINTED_VALUES])
    noteWords(writer, 'value', words);
}

/** `className.replace('up', 'down')` can make any class that has `down` as one of its parts. */
function noteReplacement(writer: FactWriter, { callee, arguments: given }: NodeOf<'CallExpression'>): void {
  const part = /^replace(All)?$/.test(nameOf(callee)) ? stringOf(given[1])?.toLowerCase() : undefined;
  if (part === undefined || !/^[a-z\d]+$/.test(part)) return;
  for (const separator of '-_') {
    writer.pattern('class', [part + separator, ANY], 'pattern');
    writer.pattern('class', [ANY, separator + part], 'pattern');
    writer.pattern('class', [ANY, separator + part + separator, ANY], 'pattern');
  }
}

/** A string that is cut or changed on its way to a class may give its slug, or any part of it. */
function noteCutting(script: Script, call: NodeOf<'CallExpression'>): void {
  const [name, text] = [nameOf(call.callee), objectOf(call.callee)];
  const isCut =
    name === 'split' ? /^[-_]$/.test(stringOf(call.arguments[0]) ?? '') : /^(slice|substr|replace)/.test(name);
  const writer = script.writerAt(call).weakened('guess');
  for (const source of isCut && text ? sourcesOf(script.flow.valueOf(text)) : []) {
    const whole = source.text?.slice(0, MAX_CUT_LENGTH) ?? '';
    for (const word of [...slugsOf(whole), ...cutsOf(whole)]) writer.name('class', word);
  }
}

/** Whether a function is a proxy's `get`, and makes a class of the name of the member that was asked for. */
function isClassProxy({ flow }: Script, node: AnyNode): boolean {
  const key =
    node.type === 'Property' && nameOf(node) === 'get' && isFunction(node.value) ? node.value.params[1] : undefined;
  const holder = key && parentOf(parentOf(node));
  return !!key && isCall(holder) && nameOf(holder.callee) === 'Proxy' && flow.valueOf(key).classDistance < Infinity;
}

/** What an expression that becomes a class may be. */
function wordsOf(node: AnyNode): string | undefined {
  if (node.type === 'UnaryExpression') return VALUES_OF_A_CLASS.get(node.operator);
  const member = node.type === 'CallExpression' ? node.callee : node;
  return VALUES_OF_A_CLASS.get(nameOf(member)) ?? VALUES_OF_A_CLASS.get(receiverOf(member));
}

export function noteSuppliedWords(script: Script): void {
  const { nodes, flow } = script;
  let namesConstructors = false;
  for (const node of nodes) {
    if (node.type !== 'MemberExpression' && node.type !== 'CallExpression' && node.type !== 'UnaryExpression') continue;
    const { direct, joined } = flow.valueOf(node);
    const isClass = ((direct | joined) & To.class) !== 0;
    const words = VALUES_OF_ANY_READ.get(nameOf(node)) ?? (isClass ? wordsOf(node) : undefined);
    if (words) noteWords(script.writerAt(node), 'class', words);
    if (!isClass) continue;
    if (node.type === 'CallExpression') {
      noteReplacement(script.writerAt(node), node);
      noteCutting(script, node);
    }
    const namesOwn = nameOf(node) === 'name' && /^(Function|Class)/.test(soleValueOf(objectOf(node))?.type ?? '');
    if (namesOwn) noteWord(script.writerAt(node), 'class', receiverOf(node));
    namesConstructors ||= receiverOf(node) === 'constructor';
  }
  for (const node of nodes.some((each) => isClassProxy(script, each)) ? nodes : []) {
    if (node.type === 'MemberExpression') noteWord(script.writerAt(node).weakened('guess'), 'class', nameOf(node));
  }
  const printer = flow.classSetters.find(({ value }) => value.text === undefined);
  if (printer) noteWords(script.writerAt(printer.node).weakened('guess'), 'class', PRINTED_VALUES);
  for (const node of namesConstructors ? nodes : []) {
    if (/^(Function|Class)/.test(node.type) && 'id' in node && node.id)
      noteWord(script.writerAt(node.id), 'class', nameOf(node.id));
  }
}

/** A regular expression looks for names, and gives what it captures word for word, as `/(chrome|firefox)/` does. */
export function noteRegularExpression(writer: FactWriter, pattern: string): void {
  noteWords(writer, 'lookup', pattern.replace(/\\[a-z]/gi, '  ').replaceAll('\\', ''), true);
  for (const { 1: words = '', index } of pattern.matchAll(/(?<!\\)\(([a-z][\w|-]+)\)/gi)) {
    for (const word of words.split('|')) noteWord(writer, 'any', word, index);
  }
}
