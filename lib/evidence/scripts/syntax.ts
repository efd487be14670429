// Parses JavaScript into a flat list of nodes that know their parents, so that nothing after it needs to recurse.
import { type AnyNode, type CallExpression, type NewExpression, type Options, Parser } from 'acorn';

export type { AnyNode };
export type Call = CallExpression | NewExpression;
export type FunctionNode = Extract<AnyNode, { params: unknown }>;
export type NodeOf<Type extends AnyNode['type']> = Extract<AnyNode, { type: Type }>;

/** A node with room for what is found out about it. Adding a field to each node afterwards takes far longer. */
class LinkedNode {
  type = '';
  start: number;
  end = 0;
  parent: AnyNode | undefined;
  /** These two belong to `scopes.ts` and `flow.ts`. */
  variable: unknown;
  flowValue: unknown;

  constructor(start: number) {
    this.start = start;
  }
}
type Linked = AnyNode & Pick<LinkedNode, 'parent'>;

class LinkingParser extends Parser {
  /** Where the next token starts. */
  declare start: number;

  startNode(): LinkedNode {
    return new LinkedNode(this.start);
  }

  startNodeAt(start: number): LinkedNode {
    return new LinkedNode(start);
  }
}

const LENIENT: Options = {
  ecmaVersion: 'latest',
  allowReturnOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowAwaitOutsideFunction: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

function parseEitherWay(code: string): AnyNode | undefined {
  const ends = code.slice(0, 200) + code.slice(-2000);
  const seemsModule = /^\s*(?:import\b|export\b)|\bexport\s*\{[^}]*\};?\s*(?:\/\/.*\s*)?$/.test(ends);
  for (const sourceType of seemsModule ? (['module', 'script'] as const) : (['script', 'module'] as const)) {
    try {
      return LinkingParser.parse(code, { ...LENIENT, sourceType });
    } catch {
      // A syntax error, or nesting deeper than the stack: the other way may read it.
    }
  }
  return undefined;
}

const isNode = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && typeof (value as AnyNode).type === 'string';

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof AnyNode];
    if (typeof value !== 'object' || key === 'parent') continue;
    if (Array.isArray(value)) {
      for (const item of value as unknown[]) if (isNode(item)) children.push(item);
    } else if (isNode(value)) children.push(value);
  }
  return children;
}

/** Each node comes before those inside it. Undefined if the code cannot be parsed. */
export function nodesOf(code: string): AnyNode[] | undefined {
  const program = parseEitherWay(code);
  if (!program) return undefined;
  const nodes: AnyNode[] = [];
  const waiting = [program];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    if (node.type === 'Identifier' || node.type === 'Literal') continue;
    for (const child of childrenOf(node).reverse()) {
      (child as Linked).parent = node;
      waiting.push(child);
    }
  }
  return nodes;
}

export const parentOf = (node: AnyNode | undefined): AnyNode | undefined => (node as Linked | undefined)?.parent;

export function isFunction(node: AnyNode | null | undefined): node is FunctionNode {
  const type = node?.type;
  return type === 'FunctionExpression' || type === 'ArrowFunctionExpression' || type === 'FunctionDeclaration';
}

/** A member of an object or a class, which has a key and a value. */
export function isKeyed(
  node: AnyNode | undefined,
): node is NodeOf<'Property' | 'PropertyDefinition' | 'MethodDefinition'> {
  const type = node?.type;
  return type === 'Property' || type === 'PropertyDefinition' || type === 'MethodDefinition';
}

export const isCall = (node: AnyNode | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'NewExpression';

export function functionAround(node: AnyNode): FunctionNode | undefined {
  let outer = parentOf(node);
  while (outer && !isFunction(outer)) outer = parentOf(outer);
  return outer;
}

/** The call that calls a node. */
export function callOf(node: AnyNode): NodeOf<'CallExpression'> | undefined {
  const parent = parentOf(node);
  return parent?.type === 'CallExpression' && parent.callee === node ? parent : undefined;
}

/** Whether a name or member is given a value here, or is deleted. */
export function isWritten(node: AnyNode): boolean {
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'Property':
      return parent.value === node && parentOf(parent)?.type === 'ObjectPattern';
    default:
      return parent?.type === 'UpdateExpression' || parent?.type === 'ArrayPattern' || parent?.type === 'RestElement';
  }
}

/** The text of a string, or of a template without expressions. */
export function stringOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? '')
    : undefined;
}

/** The last name in `a`, `x.a`, `x['a']`, `(0, x.a)` or `{ a: 1 }`. Empty if there is none. */
export function nameOf(node: AnyNode | null | undefined): string {
  switch (node?.type) {
    case 'Identifier':
    case 'PrivateIdentifier':
      return node.name;
    case 'MemberExpression':
      return node.computed ? (stringOf(node.property) ?? '') : nameOf(node.property);
    case 'Property':
    case 'PropertyDefinition':
    case 'MethodDefinition':
      return stringOf(node.key) ?? (node.computed ? '' : nameOf(node.key));
    case 'SequenceExpression':
      return nameOf(node.expressions.at(-1));
    case 'ChainExpression':
      return nameOf(node.expression);
    default:
      return '';
  }
}

/** What a method is called on, or a property read from: `el.classList` for `el.classList.add`. */
export function objectOf(node: AnyNode | undefined): AnyNode | undefined {
  return node?.type === 'MemberExpression' ? node.object : undefined;
}

/** The name of that: `classList`. */
export const receiverOf = (node: AnyNode | undefined): string => nameOf(objectOf(node));

/** Whether a node is in a method of a class or an object that also has a member called `name`. */
export function isInMethodBeside(node: AnyNode, name: string): boolean {
  const holder = parentOf(parentOf(functionAround(node)));
  const members =
    holder?.type === 'ClassBody' ? holder.body : holder?.type === 'ObjectExpression' ? holder.properties : [];
  return members.some((member) => nameOf(member) === name);
}

/** The property or attribute that an expression reads, as in `cell.textContent` or `link.attr('rel')`. */
export function nameReadBy(node: AnyNode | undefined): string {
  if (node?.type !== 'CallExpression')
    return node?.type === 'MemberExpression' || node?.type === 'Property' ? nameOf(node) : '';
  const [method, [first]] = [nameOf(node.callee), node.arguments];
  if (method === 'getPropertyValue') return 'style';
  if (!first) return method === 'text' || method === 'html' ? 'textContent' : '';
  return /^(getAttribute|attr|prop|data)$/.test(method) ? (stringOf(first) ?? '') : '';
}
