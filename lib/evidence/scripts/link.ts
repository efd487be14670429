// Builds the graph of values, one node at a time. Whatever is not understood sends its values out of sight.
import { HOLES, RANDOM } from '../pattern.ts';
import { isAlphabet, isPrivate, ITERATORS } from './definitions.ts';
import { destinationOfMember, destinationOfProperty, PIECE_PROPERTY } from './destinations.ts';
import { Flow } from './flow.ts';
import { followHandedOnResults } from './handed-on.ts';
import { isInnerJoin, piecesOf } from './joins.ts';
import { linkCall } from './link-calls.ts';
import { resolveVariables, variableOf } from './scopes.ts';
import { isSeparator } from './separators.ts';
import {
  type AnyNode,
  callOf,
  childrenOf,
  type FunctionNode,
  functionAround,
  isFunction,
  isWritten,
  nameOf,
  type NodeOf,
  objectOf,
  parentOf,
  stringOf,
} from './syntax.ts';
import { passDestinations, To, Value } from './value.ts';

const COMPARISON = /^([=!]==?|in)$/;
const BOOLEAN_OPERATOR = /^([=!]==?|[<>]=?|in|instanceof|!|delete)$/;

const unknown = (): Value => new Value(undefined, HOLES.any);
const textValue = (text: string): Value => Object.assign(new Value(), { text });
const BOOLEANS = ['true', 'false'].map(textValue);

function linkPropertyRead(flow: Flow, value: Value, name: string): void {
  const property = flow.propertyNamed(name);
  value.hole = name === 'length' ? HOLES.number : HOLES.any;
  if (property && name !== 'length') value.add('candidates', property);
  value.isTelling =
    PIECE_PROPERTY.test(name) || /^[A-Z_]+$/.test(name) || !!property?.inputs?.some(({ text }) => isSeparator(text));
}

/** Gives a value to a name, a member, or a pattern such as `{ a, b = 1 }`. The parts of a pattern link themselves. */
function assign(flow: Flow, target: AnyNode, value: Value, place: AnyNode): void {
  if (target.type === 'Identifier') flow.assign(target, value);
  else if (target.type === 'MemberExpression') flow.send(value, destinationOfMember(target), place);
  else if (target.type === 'AssignmentPattern') assign(flow, target.left, value, place);
  else flow.send(value, To.unknown);
}

function linkAssignment(flow: Flow, node: NodeOf<'AssignmentExpression'>): void {
  const { left, right, operator } = node;
  const value = flow.valueOf(node);
  const sum = operator === '=' ? selfAdditionOf(node) : undefined;
  if (left.type === 'Identifier' && (operator === '+=' || sum)) {
    return flow.append(
      left,
      node,
      (sum ?? [right]).map((piece) => flow.valueOf(piece)),
    );
  }
  if (operator === '+=') {
    // What is added to a list of classes is meant to start a new one.
    const before = (destinationOfMember(left) & ~To.toggled) === To.class ? textValue(' ') : flow.valueOf(left);
    flow.join(value, [before, flow.valueOf(right)]);
  } else if (operator === '=') value.add('inputs', flow.valueOf(right));
  else if (/^(\|\||&&|\?\?)=$/.test(operator))
    value.add('inputs', flow.valueOf(right)).add('inputs', flow.valueOf(left));
  else value.hole = HOLES.number;
  assign(flow, left, operator === '=' || value.inputs ? flow.valueOf(right) : value, node);
}

/** What `a = a + b + c` adds. */
function selfAdditionOf(node: AnyNode | undefined): AnyNode[] | undefined {
  if (node?.type !== 'AssignmentExpression' || node.operator !== '=' || node.right.type !== 'BinaryExpression')
    return undefined;
  const [variable, [first, ...more] = []] = [variableOf(node.left), piecesOf(node.right)];
  return variable && variableOf(first) === variable ? more : undefined;
}

function linkMember(flow: Flow, node: NodeOf<'MemberExpression'>): void {
  const [value, name] = [flow.valueOf(node), nameOf(node)];
  const written = isWritten(node);
  if (node.computed) {
    // A key that is written may be that of an object of classes.
    flow.send(flow.valueOf(node.property), written ? To.stored : To.comparison);
    if (written) flow.valueOf(node.object).add('contents', flow.valueOf(node.property));
  }
  if (callOf(node)) return;
  const table = flow.definitions.tableOf(node.object);
  const entries = name === '' || !table?.isClosed ? [] : table.entries.filter(({ key }) => key === name);
  if (name === '' && isAlphabet(node.object)) value.hole = RANDOM;
  else if (name === '') value.add('inputs', flow.entryOf(node.object));
  else if (entries.length > 0) for (const entry of entries) value.add('inputs', flow.valueOf(entry.node));
  else linkPropertyRead(flow, value, name);
}

function linkProperty(flow: Flow, node: NodeOf<'Property' | 'PropertyDefinition'>): void {
  const [holder, name] = [parentOf(node), nameOf(node)];
  if (!holder || !node.value) return;
  if (holder.type === 'ObjectPattern') {
    const read = new Value(node);
    linkPropertyRead(flow, read, name);
    if (node.computed) flow.send(flow.valueOf(node.key), To.comparison);
    return assign(flow, node.value, read, node);
  }
  if (node.computed) {
    flow.send(flow.valueOf(node.key), To.unknown);
    flow.valueOf(holder).add('contents', flow.valueOf(node.key));
  }
  flow.send(flow.valueOf(node.value), destinationOfProperty(name), node);
}

function linkFunction(flow: Flow, node: FunctionNode): void {
  const [call, isInSight] = [parentOf(node), isPrivate(node)];
  flow.valueOf(node).hole = HOLES.any;
  // A function that is returned, as by `block('card')`, is called where no name leads to it.
  if (call?.type === 'ReturnStatement' || (isFunction(call) && call.body === node))
    flow.valueOf(node).add('contents', flow.resultOf(node));
  if (node.id) flow.assign(node.id, flow.valueOf(node));
  if (node.body.type !== 'BlockStatement') flow.resultOf(node).add('inputs', flow.valueOf(node.body));
  if (isInSight) return;
  flow.publicFunctions.push(node);
  // The first parameter of `list.forEach((item) => …)` is known from the list.
  const isIterated =
    call?.type === 'CallExpression' &&
    call.arguments[0] === node &&
    !node.id &&
    !!objectOf(call.callee) &&
    ITERATORS.has(nameOf(call.callee));
  for (const parameter of node.params.slice(isIterated && node.params[0]?.type === 'Identifier' ? 1 : 0))
    assign(flow, parameter, new Value(parameter, HOLES.any), node);
}

/** Any key of what may be a table. */
function keyOf(flow: Flow, node: AnyNode): Value {
  const table = flow.definitions.tableOf((node.type === 'SequenceExpression' && node.expressions.at(-1)) || node);
  const keys = table?.isClosed ? table.entries.map(({ key }) => key) : [''];
  if (keys.includes('') || keys.includes('__proto__')) return unknown();
  return Object.assign(new Value(), { inputs: keys.map((key) => flow.string(key, node)) });
}

function linkLoop(flow: Flow, node: NodeOf<'ForInStatement' | 'ForOfStatement'>): void {
  const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : node.left;
  if (target)
    assign(flow, target, node.type === 'ForOfStatement' ? flow.entryOf(node.right) : keyOf(flow, node.right), node);
}

/** After `kind === 'alert'`, the string goes to a class if `kind` does. */
function linkEquals(flow: Flow, ...sides: AnyNode[]): void {
  const text = sides.find((side) => stringOf(side) !== undefined);
  const other = sides.find((side) => side !== text);
  if (text && other) flow.valueOf(other).add('contents', flow.valueOf(text));
}

function linkOperator(flow: Flow, node: NodeOf<'BinaryExpression' | 'UnaryExpression'>): void {
  const value = flow.valueOf(node);
  if (BOOLEAN_OPERATOR.test(node.operator)) value.inputs = BOOLEANS;
  else if (node.operator !== 'void') value.hole = node.operator === 'typeof' ? HOLES.any : HOLES.number;
  if (node.type === 'UnaryExpression' || !COMPARISON.test(node.operator)) return;
  const sides = [node.left, node.right];
  const asksType = sides.some((side) => side.type === 'UnaryExpression' && side.operator === 'typeof');
  for (const side of sides) flow.send(flow.valueOf(side), asksType ? To.text : To.comparison);
  if (node.operator.startsWith('==')) linkEquals(flow, node.left, node.right);
}

/** True if the node is a join. */
function linkJoin(flow: Flow, node: AnyNode): boolean {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return flow.valueOf(node).text !== undefined;
  const parent = parentOf(node);
  if (node.type === 'BinaryExpression' && (isInnerJoin(node) || selfAdditionOf(parent))) return node.operator === '+';
  const pieces = isInnerJoin(node) ? undefined : piecesOf(node);
  if (!pieces) return false;
  const values = pieces.map((piece) => flow.valueOf(piece));
  flow.join(flow.valueOf(node), values);
  // A tag, or an array's `concat`, gets the pieces one by one.
  const mayStayApart =
    parent?.type === 'TaggedTemplateExpression' ||
    (node.type === 'CallExpression' && values[0]?.text === undefined && nameOf(node.callee) === 'concat');
  if (mayStayApart) for (const piece of flow.valueOf(node).pieces ?? []) flow.send(piece, To.unknown);
  return true;
}

function anyOf(flow: Flow, node: AnyNode, alternatives: (AnyNode | undefined)[]): void {
  for (const alternative of alternatives) if (alternative) flow.valueOf(node).add('inputs', flow.valueOf(alternative));
}

function linkNode(flow: Flow, node: AnyNode): void {
  if (isFunction(node)) return linkFunction(flow, node);
  switch (node.type) {
    case 'Identifier':
      return;
    case 'Literal':
      if (typeof node.value === 'boolean') flow.valueOf(node).inputs = BOOLEANS;
      else if (typeof node.value === 'string') flow.valueOf(node);
      else if (node.raw !== 'null') flow.valueOf(node).hole = node.regex ? HOLES.any : HOLES.number;
      return;
    case 'TemplateLiteral':
      return void linkJoin(flow, node);
    case 'BinaryExpression':
      return node.operator === '+' ? void linkJoin(flow, node) : linkOperator(flow, node);
    case 'UnaryExpression':
      return linkOperator(flow, node);
    case 'CallExpression':
    case 'NewExpression':
      return linkJoin(flow, node) ? undefined : linkCall(flow, node);
    case 'MemberExpression':
      return linkMember(flow, node);
    case 'AssignmentExpression':
      return linkAssignment(flow, node);
    case 'UpdateExpression':
      flow.valueOf(node).hole = HOLES.number;
      return assign(flow, node.argument, flow.valueOf(node), node);
    case 'VariableDeclarator':
      return node.init ? assign(flow, node.id, flow.valueOf(node.init), node) : undefined;
    case 'AssignmentPattern':
      return assign(flow, node.left, flow.valueOf(node.right), node);
    case 'Property':
    case 'PropertyDefinition':
      return linkProperty(flow, node);
    case 'ConditionalExpression':
      return anyOf(flow, node, [node.consequent, node.alternate]);
    case 'LogicalExpression':
      return anyOf(flow, node, [node.operator === '&&' ? undefined : node.left, node.right]);
    case 'SequenceExpression':
      return anyOf(flow, node, [node.expressions.at(-1)]);
    case 'ChainExpression':
      return anyOf(flow, node, [node.expression]);
    case 'AwaitExpression':
      return anyOf(flow, node, [node.argument]);
    case 'ReturnStatement': {
      const owner = functionAround(node);
      if (node.argument && owner) flow.resultOf(owner).add('inputs', flow.valueOf(node.argument));
      return;
    }
    case 'ForInStatement':
    case 'ForOfStatement':
      return linkLoop(flow, node);
    case 'SwitchStatement':
      for (const { test } of node.cases) if (test) linkEquals(flow, node.discriminant, test);
      return flow.send(flow.valueOf(node.discriminant), To.comparison);
    case 'SwitchCase':
      return node.test ? flow.send(flow.valueOf(node.test), To.comparison) : undefined;
    case 'ImportExpression':
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
      flow.valueOf(node).hole = HOLES.any;
      return node.source ? flow.send(flow.valueOf(node.source), To.text) : undefined;
    case 'ArrayPattern':
    case 'RestElement':
    case 'CatchClause':
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
    case 'ClassDeclaration':
      for (const child of childrenOf(node)) assign(flow, child, unknown(), node);
      return;
    case 'ObjectExpression':
    case 'ThisExpression':
      flow.valueOf(node).hole = HOLES.any;
      return;
    case 'ThrowStatement':
      return flow.send(flow.valueOf(node.argument), To.unknown);
    default:
      if (!/Statement$|^(VariableDeclaration|TemplateElement|Program)$/.test(node.type)) linkUnknown(flow, node);
  }
}

/** Arrays, spreads, `yield`, exports and all the rest. */
function linkUnknown(flow: Flow, node: AnyNode): void {
  const value = flow.valueOf(node);
  value.hole = HOLES.any;
  // The items of `[a, b].join('-')` are pieces, and go nowhere else.
  const call = objectOf(parentOf(node)) === node ? callOf(parentOf(node) ?? node) : undefined;
  if (call && nameOf(call.callee) === 'join' && piecesOf(call)) return;
  for (const child of childrenOf(node)) {
    value.add('contents', flow.valueOf(child));
    flow.send(flow.valueOf(child), node.type === 'ArrayExpression' ? To.unknown | To.item : To.unknown);
  }
}

/** `isEnclosed` if the code's variables are not global, as in an `eval` within a function. */
export function flowOf(nodes: AnyNode[], isEnclosed: boolean): Flow {
  resolveVariables(nodes, isEnclosed);
  const flow = new Flow(nodes);
  for (const node of nodes) linkNode(flow, node);
  // A method that this script calls is seen to make a class there, if it makes any.
  for (const node of flow.publicFunctions)
    flow.send(flow.resultOf(node), flow.methodCalls.has(node) ? To.stored : To.unknown);
  passDestinations(flow.sent);
  followHandedOnResults(flow);
  return flow;
}
