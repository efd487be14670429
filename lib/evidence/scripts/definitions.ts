// Finds what a call calls, and which tables a script only reads.
import { setOf } from '../facts.ts';
import { append } from '../../collections/maps.ts';
import { PIECE_PROPERTY } from './destinations.ts';
import { soleValueOf, type Variable, variableOf } from './scopes.ts';
import {
  type AnyNode,
  callOf,
  type FunctionNode,
  functionAround,
  isFunction,
  isKeyed,
  isWritten,
  nameOf,
  objectOf,
  parentOf,
  stringOf,
} from './syntax.ts';

/** A property that is set in more places than this says nothing by its name alone. */
const MAX_WRITES_PER_PROPERTY = 12;
const MAX_WRITES_PER_PREFIX = 200;

export const ITERATORS = setOf('forEach map flatMap some every findIndex');
const SEARCHERS = setOf('includes indexOf');

/** The function that a name or an expression is, beyond doubt. */
export function functionOf(node: AnyNode | undefined): FunctionNode | undefined {
  const value = isFunction(node) ? node : soleValueOf(node);
  return isFunction(value) ? value : undefined;
}

export function constructorOf(node: AnyNode): FunctionNode | undefined {
  const value = soleValueOf(node);
  if (value?.type !== 'ClassDeclaration' && value?.type !== 'ClassExpression') return functionOf(node);
  const method = value.body.body.find((member) => member.type === 'MethodDefinition' && member.kind === 'constructor');
  return method?.type === 'MethodDefinition' ? method.value : undefined;
}

const isOnlyCalled = (variable: Variable | undefined): boolean =>
  variable !== undefined && !variable.isShared && variable.writes.length === 1 && variable.reads.every(callOf);

/** Whether every call of a function is in sight, and with it all that it gets and all that is done with its result. */
export function isPrivate(node: FunctionNode): boolean {
  const parent = parentOf(node);
  if (node.generator || (node.id && !isOnlyCalled(variableOf(node.id)))) return false;
  if (node.type === 'FunctionDeclaration') return node.id !== null;
  if (parent?.type === 'VariableDeclarator') return isOnlyCalled(variableOf(parent.id));
  return callOf(node) !== undefined;
}

function onlyLooks(read: AnyNode): boolean {
  const parent = parentOf(read);
  if (parent?.type === 'SequenceExpression') return onlyLooks(parent);
  if (parent?.type === 'ForOfStatement' || parent?.type === 'ForInStatement') return true;
  if (parent?.type === 'BinaryExpression') return parent.operator === 'in';
  if (!parent || objectOf(parent) !== read || isWritten(parent)) return false;
  return !callOf(parent) || ITERATORS.has(nameOf(parent)) || SEARCHERS.has(nameOf(parent));
}

/** Whether a name stands for a `Map` whose keys never come out again, as those of a cache do not. */
export function keepsItsKeys(name: AnyNode | undefined): boolean {
  const [variable, made] = [variableOf(name), soleValueOf(name)];
  if (!variable || variable.isShared || made?.type !== 'NewExpression' || nameOf(made.callee) !== 'Map') return false;
  return variable.reads.every(
    (read) => objectOf(parentOf(read)) === read && /^(get|set|has|delete|clear|size)$/.test(nameOf(parentOf(read))),
  );
}

/** An array or object that is written out. One that `isClosed` has no other entries. */
export interface Table {
  entries: { key: string; node: AnyNode }[];
  isClosed: boolean;
}

function tableFrom(literal: AnyNode | undefined, isUnchanged: boolean): Table | undefined {
  if (literal?.type !== 'ArrayExpression' && literal?.type !== 'ObjectExpression') return undefined;
  const items = literal.type === 'ArrayExpression' ? literal.elements : literal.properties;
  const entries = items.flatMap((item) => {
    if (!item || item.type === 'SpreadElement') return [];
    if (item.type !== 'Property') return [{ key: '', node: item }];
    return item.kind === 'init' && !isFunction(item.value) ? [{ key: nameOf(item), node: item.value }] : [];
  });
  return { entries, isClosed: isUnchanged && entries.length === items.length && entries.length > 0 };
}

export class Definitions {
  /** The expressions that are stored under each property name, in any object. A getter stands for its result. */
  readonly #properties = new Map<string, AnyNode[]>();
  readonly #tables = new Map<AnyNode | Variable, Table | undefined>();
  readonly #usingArguments = new Set<AnyNode>();

  constructor(nodes: AnyNode[]) {
    for (const node of nodes) {
      if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression')
        this.#store(nameOf(node.left), node);
      else if (node.type === 'Identifier' && node.name === 'arguments') this.#noteArguments(node);
      else if (isKeyed(node) && node.value && parentOf(node)?.type !== 'ObjectPattern') {
        this.#store(describedName(node) ?? nameOf(node), node.value);
      }
    }
  }

  /** Nothing, if there are too many to tell. */
  valuesOfProperty(name: string): AnyNode[] {
    const values = this.#properties.get(name) ?? [];
    if (values.length <= MAX_WRITES_PER_PROPERTY) return values;
    return values.length <= MAX_WRITES_PER_PREFIX && PIECE_PROPERTY.test(name) ? values : [];
  }

  tableOf(node: AnyNode): Table | undefined {
    const variable = variableOf(node);
    const literal = variable ? soleValueOf(node) : node;
    if (literal?.type !== 'ArrayExpression' && literal?.type !== 'ObjectExpression') return undefined;
    if (!this.#tables.has(variable ?? node)) {
      const isOwn =
        !variable?.isSetElsewhere &&
        !variable?.isShared &&
        (!variable || parentOf(literal)?.type === 'VariableDeclarator');
      this.#tables.set(variable ?? node, tableFrom(literal, isOwn && (variable?.reads.every(onlyLooks) ?? true)));
    }
    return this.#tables.get(variable ?? node);
  }

  usesArguments(node: FunctionNode): boolean {
    return this.#usingArguments.has(node);
  }

  #store(name: string, value: AnyNode): void {
    if (name !== '') append(this.#properties, name, value);
  }

  #noteArguments(name: AnyNode): void {
    let owner = functionAround(name);
    while (owner?.type === 'ArrowFunctionExpression') owner = functionAround(owner);
    if (owner) this.#usingArguments.add(owner);
  }
}

/** Compilers write a method as `{ key: 'show', value: function () {} }`. */
function describedName(property: AnyNode): string | undefined {
  const object = parentOf(property);
  if (object?.type !== 'ObjectExpression' || !/^(value|get)$/.test(nameOf(property))) return undefined;
  const [first] = object.properties;
  const isMethod = property.type === 'Property' && isFunction(property.value);
  return isMethod && first?.type === 'Property' && nameOf(first) === 'key' ? stringOf(first.value) : undefined;
}

export function isGetter(node: AnyNode): boolean {
  const parent = parentOf(node);
  if (!isFunction(node) || !parent || !('kind' in parent)) return false;
  return parent.kind === 'get' || (nameOf(parent) === 'get' && describedName(parent) !== undefined);
}

/** Whether a node is a string such as `0123456789abcdef`, which characters are picked from. */
export const isAlphabet = (node: AnyNode): boolean =>
  /^[\w+/=-]{16}[\w+/=-]*$/.test(stringOf(soleValueOf(node) ?? node) ?? '');
