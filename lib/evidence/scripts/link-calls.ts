// Adds a call to the graph of values: where its arguments go, and what its result is.
import { setOf } from '../facts.ts';
import { askLibraries } from '../libraries/index.ts';
import { append } from '../../collections/maps.ts';
import { HOLES, RANDOM } from '../pattern.ts';
import { base64Decoded, percentDecoded } from '../text/encodings.ts';
import { constructorOf, functionOf, isAlphabet, ITERATORS, keepsItsKeys } from './definitions.ts';
import { destinationsOfBuiltIn } from './destinations.ts';
import type { Flow } from './flow.ts';
import { soleValueOf } from './scopes.ts';
import {
  type AnyNode,
  type Call,
  type FunctionNode,
  isCall,
  isFunction,
  nameOf,
  objectOf,
  receiverOf,
  stringOf,
} from './syntax.ts';
import { To, Value } from './value.ts';

/** Methods whose result, for our purpose, is the string itself. */
const KEEPERS = setOf('trim trimStart trimEnd toString valueOf toLowerCase toUpperCase toLocaleLowerCase');
/** Methods whose result is made from the string or the array. */
const CUTTERS = setOf('slice substr substring split replace replaceAll padStart padEnd charAt at pop shift');
const LIST_KEEPERS = setOf('filter map concat slice reverse sort flat');
const TESTERS = setOf('includes indexOf lastIndexOf startsWith endsWith charCodeAt localeCompare');
const NUMBER_MAKERS = setOf('parseInt parseFloat Number toFixed indexOf lastIndexOf charCodeAt getTime');
/** A method of the script's own that has such a name is seldom the one that is called. */
const COMMON_METHODS = setOf('get set add has push map filter forEach call apply bind join concat then on off');

/** `edge` says how sure it is that this is the function that is called. */
function passArguments(flow: Flow, given: AnyNode[], called: FunctionNode, edge: 'inputs' | 'candidates'): void {
  const spreadAt = given.findIndex(({ type }) => type === 'SpreadElement');
  for (const [index, parameter] of called.params.entries()) {
    const argument = spreadAt >= 0 && index >= spreadAt ? undefined : given[index];
    const name = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
    if (name.type !== 'Identifier') continue;
    if (argument)
      flow.assign(name, edge === 'inputs' ? flow.valueOf(argument) : new Value().add(edge, flow.valueOf(argument)));
    else if (spreadAt >= 0) flow.assign(name, new Value(undefined, HOLES.any));
  }
}

/** Whether an argument ends in a parameter with a plain name, and nowhere else. */
function isFollowed(flow: Flow, given: AnyNode[], index: number, called: FunctionNode): boolean {
  const parameter = called.params[index];
  const name = parameter?.type === 'AssignmentPattern' ? parameter.left : parameter;
  const isShifted = given.some(({ type }, at) => at <= index && type === 'SpreadElement');
  return name?.type === 'Identifier' && !isShifted && !flow.definitions.usesArguments(called);
}

/** The methods of this script that have the name, with their overrides. */
function methodsCalledBy(flow: Flow, { callee }: Call): FunctionNode[] {
  const name = nameOf(callee);
  const isOwn = objectOf(callee)?.type === 'ThisExpression';
  if (callee.type !== 'MemberExpression' || (!isOwn && (COMMON_METHODS.has(name) || CUTTERS.has(name)))) return [];
  return flow.definitions
    .valuesOfProperty(name)
    .flatMap((value) => functionOf(value.type === 'AssignmentExpression' ? value.right : value) ?? []);
}

/** `list.join('-')` gives an entry, the separator and more. */
function linkListJoin(flow: Flow, call: Call, list: AnyNode, separator: AnyNode): void {
  let source = list;
  while (source.type === 'CallExpression' && LIST_KEEPERS.has(nameOf(source.callee)))
    source = objectOf(source.callee) ?? separator;
  // Text that is cut and put together again has no new parts.
  if (isCall(source) && nameOf(source.callee) === 'split' && stringOf(source.arguments[0]) === stringOf(separator)) {
    return void flow.valueOf(call).add('origins', flow.valueOf(list));
  }
  const more = new Value(undefined, HOLES.any);
  const table = flow.definitions.tableOf(source);
  const [first] = table?.entries ?? [];
  const start = first ? new Value(undefined, HOLES.any).add('inputs', flow.valueOf(first.node)) : more;
  const join = new Value(call);
  // Without a separator, a list is most often markup.
  if (stringOf(separator) !== '') flow.join(join, [start, flow.valueOf(separator), more]);
  flow.valueOf(call).add('inputs', join).add('contents', flow.valueOf(list));
}

/** `'btn-SIZE'.replace('SIZE', size)` is a join. */
function linkFilling(flow: Flow, call: Call, template: AnyNode): void {
  const [[mark, filler], text] = [call.arguments, stringOf(soleValueOf(template) ?? template)];
  const parts = text?.split(stringOf(mark) || '\0') ?? [];
  if (!filler || parts.length < 2) return;
  const join = new Value(call);
  flow.join(join, parts.flatMap((part) => [flow.valueOf(filler), flow.string(part, call)]).slice(1));
  flow.valueOf(call).add('inputs', join);
}

/** Whether `replace` only puts back a part of what it found, as in `replace(/^-ms-/, 'ms-')`. */
function putsBack({ callee, arguments: [found, replacement] }: Call): boolean {
  const [pattern, text] = [soleValueOf(found) ?? found, stringOf(replacement)];
  return (
    nameOf(callee) === 'replace' &&
    !!text &&
    pattern?.type === 'Literal' &&
    /^\^?[\w-]+$/.test(pattern.regex?.pattern ?? '') &&
    !!pattern.regex?.pattern.includes(text)
  );
}

/** `('0' + month).slice(-2)` and `month.padStart(2, '0')`. */
function padsNumber({ callee, arguments: given }: Call, receiver: AnyNode): boolean {
  const zeros =
    nameOf(callee) === 'padStart' ? given[1] : receiver.type === 'BinaryExpression' ? receiver.left : undefined;
  return /^0+$/.test(stringOf(zeros) ?? '');
}

/** True if the method is one of strings or arrays, which keeps them in sight. */
function linkReceiver(flow: Flow, call: Call, receiver: AnyNode): boolean {
  const [name, result, object, [first]] = [
    nameOf(call.callee),
    flow.valueOf(call),
    flow.valueOf(receiver),
    call.arguments,
  ];
  if (KEEPERS.has(name) && !first) {
    result.add('inputs', object).hole = undefined;
    return true;
  }
  if ((name === 'toString' && first) || (name === 'charAt' && isAlphabet(receiver))) result.hole = RANDOM;
  else if (
    CUTTERS.has(name) &&
    isCall(receiver) &&
    receiver.arguments.length > 0 &&
    nameOf(receiver.callee) === 'toString'
  )
    result.hole = RANDOM;
  else if (padsNumber(call, receiver)) result.hole = HOLES.number;
  if (name.startsWith('replace')) linkFilling(flow, call, receiver);
  if (CUTTERS.has(name)) result.add('origins', object);
  else if (TESTERS.has(name)) flow.send(object, To.comparison);
  else {
    result.add('contents', object);
    flow.send(object, To.unknown);
  }
  if (name === 'join' && first) linkListJoin(flow, call, receiver, first);
  if (name === 'push' || name === 'unshift')
    for (const item of call.arguments) object.add('contents', flow.valueOf(item));
  if (isFunction(first)) result.add('contents', flow.resultOf(first));
  const [item] = isFunction(first) && ITERATORS.has(name) ? first.params : [];
  if (item?.type === 'Identifier') flow.assign(item, flow.entryOf(receiver));
  return false;
}

/** `atob('…')` and its like are the text that they give. */
function decodedBy({ callee, arguments: [first] }: Call): string | undefined {
  const text = stringOf(first);
  if (text === undefined) return undefined;
  if (nameOf(callee) === 'atob') return base64Decoded(text);
  return /^(unescape|decodeURI(Component)?)$/.test(nameOf(callee)) ? percentDecoded(text) : undefined;
}

export function linkCall(flow: Flow, call: Call): void {
  const { callee, arguments: given } = call;
  const [name, receiver, result] = [nameOf(callee), objectOf(callee), flow.valueOf(call)];
  result.hole = NUMBER_MAKERS.has(name) || receiverOf(callee) === 'Math' ? HOLES.number : HOLES.any;
  if (receiver && linkReceiver(flow, call, receiver)) return;
  const decoded = decodedBy(call);
  if (decoded !== undefined) result.add('inputs', flow.string(decoded, call));

  const known = askLibraries((library) => library.destinationsOf?.(call)) ?? destinationsOfBuiltIn(call);
  const called = call.type === 'CallExpression' ? functionOf(callee) : undefined;
  const isPlain = called !== undefined && !called.generator;
  if (called) passArguments(flow, given, called, 'inputs');
  if (isPlain) result.add('inputs', flow.resultOf(called)).hole = undefined;
  else if (!receiver) result.add('contents', flow.valueOf(callee));
  const methods = call.type === 'NewExpression' ? [constructorOf(callee) ?? []].flat() : methodsCalledBy(flow, call);
  for (const method of methods) {
    passArguments(flow, given, method, 'candidates');
    result.add('candidates', flow.resultOf(method));
    append(flow.methodCalls, method, result);
    if (receiver?.type === 'ThisExpression') Object.assign(result, { hole: HOLES.result, isTelling: true });
  }

  for (const [index, argument] of given.entries()) {
    const value = flow.valueOf(argument);
    if (isPlain && isFollowed(flow, given, index, called)) continue;
    if (known && !called) flow.send(value, known[index] ?? known.at(-1) ?? To.unknown, call);
    else if (index === 0 && keepsItsKeys(receiver)) flow.send(value, To.comparison);
    else if (index === 1 && putsBack(call)) flow.send(value, To.text);
    else if (name === 'String' && !receiver) result.add('inputs', value).hole = undefined;
    else if (index === 0 && receiver && /^(split|replace(All)?)$/.test(name) && stringOf(argument) !== undefined) {
      flow.send(value, name === 'split' ? To.text : To.unknown);
    } else {
      result.add('contents', value);
      flow.send(value, To.unknown);
    }
  }
  const pieces = askLibraries((library) => library.piecesOf?.(call));
  if (pieces) {
    const join = new Value(call);
    flow.join(
      join,
      pieces.map((piece) => flow.valueOf(piece)),
    );
    flow.send(join, To.unknown);
  }
}
