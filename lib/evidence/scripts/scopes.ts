// Finds the variable that each name in a script stands for.
import { setOf } from '../facts.ts';
import { type AnyNode, isFunction, isKeyed, isWritten, parentOf } from './syntax.ts';

export interface Variable {
  /** Another script can read it. */
  isShared: boolean;
  /** It may have a value that this script does not show. */
  isSetElsewhere: boolean;
  reads: AnyNode[];
  /** The names that give it a value. `let a;` is none. */
  writes: AnyNode[];
}

type Resolved = AnyNode & { variable?: Variable };

interface Scope {
  node: AnyNode;
  outer: Scope | undefined;
  variables: Map<string, Variable>;
}

const BLOCKS = setOf(
  'BlockStatement ForStatement ForInStatement ForOfStatement SwitchStatement CatchClause ClassExpression StaticBlock',
);
const SPECIFIERS = setOf('ImportSpecifier ImportDefaultSpecifier ImportNamespaceSpecifier ExportSpecifier');
const HOLDERS_OF_OTHER_NAMES = setOf('LabeledStatement BreakStatement ContinueStatement MetaProperty ImportAttribute');
const NAMED_DECLARATIONS = setOf('VariableDeclarator ClassDeclaration ClassExpression');

/** Undefined for anything but the name of a variable. */
export const variableOf = (node: AnyNode | null | undefined): Variable | undefined =>
  (node as Resolved | null | undefined)?.variable;

/** The expression or declaration that gives a variable its only value. */
export function soleValueOf(node: AnyNode | undefined): AnyNode | undefined {
  const writes = variableOf(node)?.writes;
  if (writes?.length !== 1) return undefined;
  const parent = parentOf(writes[0]);
  if (parent?.type === 'VariableDeclarator') return parent.init ?? undefined;
  if (parent?.type === 'AssignmentExpression') return parent.operator === '=' ? parent.right : undefined;
  return parent && 'id' in parent && parent.id === writes[0] ? parent : undefined;
}

function isVariableName(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === 'MemberExpression') return parent.computed || parent.object === node;
  if (isKeyed(parent)) return parent.computed || parent.value === node;
  if (SPECIFIERS.has(parent.type)) return 'local' in parent && parent.local === node;
  return !HOLDERS_OF_OTHER_NAMES.has(parent.type);
}

/** What declares a name, which may stand deep in a pattern such as `{ a: [b = 1] }`. */
function declarationOf(name: AnyNode): AnyNode | undefined {
  let [node, parent] = [name, parentOf(name)];
  while (
    parent &&
    (parent.type === 'ObjectPattern' || (isWritten(node) && /Pattern|Property|Rest/.test(parent.type)))
  ) {
    [node, parent] = [parent, parentOf(parent)];
  }
  if (!parent) return undefined;
  if (isFunction(parent)) return parent.body === node ? undefined : parent;
  if (parent.type === 'CatchClause' || (SPECIFIERS.has(parent.type) && parent.type !== 'ExportSpecifier'))
    return parent;
  return NAMED_DECLARATIONS.has(parent.type) && 'id' in parent && parent.id === node ? parent : undefined;
}

function functionScopeOf(scope: Scope): Scope {
  let found = scope;
  while (found.outer && !isFunction(found.node)) found = found.outer;
  return found;
}

/** `scope` is the innermost one around the name. A function in a block is taken to be seen outside it, as in old code. */
function declare(name: AnyNode & { name: string }, declaration: AnyNode, scope: Scope, isModule: boolean): void {
  const statement = declaration.type === 'VariableDeclarator' ? parentOf(declaration) : declaration;
  const kind = statement?.type === 'VariableDeclaration' ? statement.kind : undefined;
  const namesFunction = declaration.type === 'FunctionDeclaration' && declaration.id === name;
  const home =
    kind === 'var' || namesFunction ? functionScopeOf(namesFunction ? (scope.outer ?? scope) : scope) : scope;
  const isGlobal = !home.outer && !isModule;
  const variable = home.variables.get(name.name) ?? { isShared: false, isSetElsewhere: false, reads: [], writes: [] };
  home.variables.set(name.name, variable);
  variable.isShared ||= isGlobal || (!home.outer && parentOf(statement)?.type.startsWith('Export') === true);
  variable.isSetElsewhere ||= isGlobal && kind !== 'const';
}

/** `let a;` gives no value, but `for (let a of list)` does. */
function isBareDeclaration(name: AnyNode): boolean {
  const parent = parentOf(name);
  return (
    parent?.type === 'VariableDeclarator' && !parent.init && !/^For(In|Of)/.test(parentOf(parentOf(parent))?.type ?? '')
  );
}

export function resolveVariables(nodes: AnyNode[], isEnclosed: boolean): void {
  const [program] = nodes;
  if (program?.type !== 'Program') return;
  const isModule = isEnclosed || program.body.some(({ type }) => /^(Import|Export)/.test(type));
  const top: Scope = { node: program, outer: undefined, variables: new Map() };
  const uses: { name: AnyNode & { name: string }; scope: Scope; isDeclared: boolean }[] = [];
  let scope = top;
  for (const node of nodes) {
    while (scope.outer && (node.start >= scope.node.end || node.start < scope.node.start)) scope = scope.outer;
    const parent = parentOf(node);
    if (isFunction(node) || BLOCKS.has(node.type)) scope = { node, outer: scope, variables: new Map() };
    else if (node.type === 'Identifier' && parent && isVariableName(node, parent)) {
      const declaration = declarationOf(node);
      if (declaration) declare(node, declaration, scope, isModule);
      uses.push({ name: node, scope, isDeclared: declaration !== undefined });
    }
  }
  for (const { name, scope: innermost, isDeclared } of uses) {
    const parent = parentOf(name);
    // A parameter may have the name of its own function.
    const namesFunction = parent?.type === 'FunctionDeclaration' && parent.id === name;
    let variable: Variable | undefined;
    for (let at = namesFunction ? innermost.outer : innermost; at && !variable; at = at.outer) {
      variable = at.variables.get(name.name);
    }
    if (!variable)
      top.variables.set(name.name, (variable = { isShared: true, isSetElsewhere: true, reads: [], writes: [] }));
    (name as Resolved).variable = variable;
    if (!isDeclared && !isWritten(name)) variable.reads.push(name);
    else if (!isBareDeclaration(name)) variable.writes.push(name);
  }
}
