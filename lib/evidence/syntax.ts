// Reads JavaScript into flat lists of nodes, each with its parent and the variables in reach.
import { type AnyNode, type Options, parse } from 'acorn';

export type { AnyNode };

/** What was ever assigned to a variable. Undefined stands for a value from elsewhere, such as an argument. */
export type Assigned = (Site | undefined)[];

export interface Variables {
  assigned: Map<string, Assigned>;
  /** What the function returns. */
  returned: Site[];
  outer: Variables | undefined;
}

/** A node in its place. */
export interface Site {
  node: AnyNode;
  parent: Site | undefined;
  variables: Variables;
}

/** Each function's own site, whose variables are those inside it. */
const functions = new WeakMap<AnyNode, Site>();

const MOST_FUNCTIONS_A_NAME = 4;

const LENIENT: Options = {
  ecmaVersion: 'latest',
  allowReturnOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowAwaitOutsideFunction: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

function parseEitherWay(code: string): AnyNode | undefined {
  const likely = /^\s*(?:import\b|export\b)|\bexport\s*\{[^}]*\};?\s*(?:\/\/.*\s*)?$/.test(
    code.slice(0, 200) + code.slice(-2000),
  );
  for (const sourceType of likely ? (['module', 'script'] as const) : (['script', 'module'] as const)) {
    try {
      return parse(code, { ...LENIENT, sourceType });
    } catch {
      // A syntax error, or nesting deeper than the stack: the other way may read it.
    }
  }
  return undefined;
}

/** Whether a value is a node, and more than a name, a number or `this`. */
function isWorthVisiting(value: unknown): value is AnyNode {
  if (typeof value !== 'object' || value === null) return false;
  const node = value as AnyNode | { type?: undefined };
  if (node.type === 'Literal') return typeof node.value === 'string' || node.regex !== undefined;
  return node.type !== undefined && node.type !== 'Identifier' && node.type !== 'ThisExpression';
}

/** The first child ends up on top. */
function stackChildren(site: Site, stack: Site[]): void {
  const values: unknown[] = Object.values(site.node);
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index];
    if (!Array.isArray(value)) {
      if (isWorthVisiting(value)) stack.push(childOf(site, value));
      continue;
    }
    for (let at = value.length - 1; at >= 0; at--) {
      const item: unknown = value[at];
      if (isWorthVisiting(item)) stack.push(childOf(site, item));
    }
  }
}

export const childOf = (site: Site, node: AnyNode): Site => ({ node, parent: site, variables: site.variables });

/** The nodes that a reading looks at, by what they are. Each list is in the order of the text. */
export interface Sites {
  strings: Site[];
  members: Site[];
  /** Also with `new`, and `import()`. */
  calls: Site[];
  assignments: Site[];
  /** `a + b` and templates. */
  sums: Site[];
  /** Those of objects and of classes. */
  properties: Site[];
  /** Functions and classes. */
  definitions: Site[];
  /** All of the above, and objects. */
  all: Site[];
}

const LISTS: Partial<Record<AnyNode['type'], keyof Sites>> = {
  Literal: 'strings',
  TemplateElement: 'strings',
  MemberExpression: 'members',
  CallExpression: 'calls',
  NewExpression: 'calls',
  ImportExpression: 'calls',
  TaggedTemplateExpression: 'calls',
  AssignmentExpression: 'assignments',
  BinaryExpression: 'sums',
  TemplateLiteral: 'sums',
  Property: 'properties',
  PropertyDefinition: 'properties',
  FunctionDeclaration: 'definitions',
  FunctionExpression: 'definitions',
  ArrowFunctionExpression: 'definitions',
  ClassDeclaration: 'definitions',
  ClassExpression: 'definitions',
  ObjectExpression: 'all',
};
const LIST_OF = new Map(Object.entries(LISTS));

/** Undefined if the code cannot be parsed. */
export function sitesOf(code: string): Sites | undefined {
  const program = parseEitherWay(code);
  if (!program) return undefined;
  const sites: Sites = {
    strings: [],
    members: [],
    calls: [],
    assignments: [],
    sums: [],
    properties: [],
    definitions: [],
    all: [],
  };
  const waiting: Site[] = [
    { node: program, parent: undefined, variables: { assigned: new Map(), returned: [], outer: undefined } },
  ];
  for (let site = waiting.pop(); site; site = waiting.pop()) {
    const { node } = site;
    const list = node.type === 'BinaryExpression' && node.operator !== '+' ? undefined : LIST_OF.get(node.type);
    if (list) sites.all.push(site);
    if (list && list !== 'all') sites[list].push(site);
    if (!list || list === 'definitions') declare(site);
    stackChildren(site, waiting);
  }
  sites.assignments.forEach(assign);
  sites.calls.forEach(passArguments);
  return sites;
}

function assign(site: Site): void {
  const { node } = site;
  if (node.type !== 'AssignmentExpression' || node.left.type !== 'Identifier') return;
  const values = node.operator === '+=' ? [undefined, site] : [childOf(site, node.right)];
  assignedTo(site, node.left.name)?.push(...values);
}

/** The functions of this script that a call by plain name may reach. */
export function calledFunctions(site: Site): Site[] {
  const { node } = site;
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') return [];
  const values = assignedTo(site, node.callee.name)?.slice(0, MOST_FUNCTIONS_A_NAME) ?? [];
  return values.flatMap((value) => (value && functions.get(value.node)) ?? []);
}

/** A string that is passed to a function is one of the values of its parameter. */
function passArguments(site: Site): void {
  const { node } = site;
  if (node.type !== 'CallExpression') return;
  for (const [index, argument] of node.arguments.entries()) {
    for (const called of stringOf(argument) === undefined ? [] : calledFunctions(site)) {
      const parameter = 'params' in called.node ? called.node.params[index] : undefined;
      called.variables.assigned.get(nameOf(parameter))?.push(childOf(site, argument));
    }
  }
}

/** Blocks share their function's variables. That can only give a variable more values than it has. */
function declare(site: Site): void {
  const { node } = site;
  if ('params' in node) {
    if (node.type === 'FunctionDeclaration' && node.id) bind(site, node.id, [site]);
    site.variables = { assigned: new Map(), returned: [], outer: site.variables };
    functions.set(node, site);
    for (const parameter of node.params) bind(site, parameter, [undefined]);
    if (node.expression) site.variables.returned.push(childOf(site, node.body));
  } else if (node.type === 'ReturnStatement' && node.argument) {
    site.variables.returned.push(childOf(site, node.argument));
  } else if (node.type === 'VariableDeclarator') {
    const isLoopVariable = /^For(In|Of)/.test(site.parent?.parent?.node.type ?? '');
    bind(site, node.id, node.init ? [childOf(site, node.init)] : isLoopVariable ? [undefined] : []);
  } else if ('local' in node && node.type !== 'ExportSpecifier') bind(site, node.local, [undefined]);
  else if (node.type === 'CatchClause' && node.param) bind(site, node.param, [undefined]);
}

function bind(site: Site, pattern: AnyNode | null, values: Assigned): void {
  const { assigned } = site.variables;
  if (pattern?.type === 'Identifier') {
    if (!assigned.get(pattern.name)?.push(...values)) assigned.set(pattern.name, [...values]);
  } else if (pattern?.type === 'AssignmentPattern') bind(site, pattern.left, [undefined, childOf(site, pattern.right)]);
  else if (pattern?.type === 'RestElement') bind(site, pattern.argument, [undefined]);
  else if (pattern?.type === 'Property') bind(site, pattern.value, [undefined]);
  else if (pattern?.type === 'ObjectPattern') for (const inner of pattern.properties) bind(site, inner, [undefined]);
  else if (pattern?.type === 'ArrayPattern') for (const inner of pattern.elements) bind(site, inner, [undefined]);
}

/** Undefined for a global. */
export function assignedTo({ variables }: Site, name: string): Assigned | undefined {
  for (let scope: Variables | undefined = variables; scope; scope = scope.outer) {
    const assigned = scope.assigned.get(name);
    if (assigned) return assigned;
  }
  return undefined;
}

/** The text of a string, or of a template without expressions. */
export function stringOf(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? '')
    : undefined;
}

/** The last name in `a`, `x.a`, `x['a']` or `{ a: 1 }`. Empty if there is none. */
export function nameOf(node: AnyNode | null | undefined): string {
  if (node?.type === 'Identifier' || node?.type === 'PrivateIdentifier') return node.name;
  if (node?.type !== 'MemberExpression' && node?.type !== 'Property' && node?.type !== 'PropertyDefinition') return '';
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  return stringOf(key) ?? (node.computed ? '' : nameOf(key));
}

/** The name of what a method is called on: `classList` for `el.classList.add`. */
export function receiverOf(callee: AnyNode): string {
  return callee.type === 'MemberExpression' ? nameOf(callee.object) : '';
}
