// Follows values back from where a script sets classes, and other things, to tell what an expression is for.
import {
  type AnyNode,
  assignedTo,
  calledFunctions,
  childOf,
  nameOf,
  receiverOf,
  type Site,
  type Sites,
  stringOf,
} from './syntax.ts';

const CLASS_SINK = /^(class(Name)?|(add|toggle)Class)$/;
/** What is stored under these names is no class, or has become one elsewhere. */
const OTHER_SINK = /^(id|key|for|htmlFor|href|src|url|placement|locale|textContent|innerText)$|[a-z](Id|Key|Url)$/;

const NONE: readonly AnyNode[] = [];

/** Whether markup ends inside a `class` attribute. */
const opensClass = (text = ''): boolean => text.includes('class=') && /\bclass=["']?[^"'>]*$/.test(text.slice(-200));

/** The expressions that become classes here. */
export function classesSetBy({ node }: Site): readonly AnyNode[] {
  if (node.type === 'AssignmentExpression') return CLASS_SINK.test(nameOf(node.left)) ? [node] : NONE;
  if (node.type === 'Property') return CLASS_SINK.test(nameOf(node)) ? [node.value] : NONE;
  if (node.type === 'TemplateLiteral') {
    return node.expressions.filter((_, index) => opensClass(node.quasis[index]?.value.raw));
  }
  if (node.type === 'BinaryExpression') {
    return opensClass(stringOf(node.left.type === 'BinaryExpression' ? node.left.right : node.left))
      ? [node.right]
      : NONE;
  }
  if (node.type !== 'CallExpression') return NONE;
  const { callee, arguments: given } = node;
  const setsClasses = receiverOf(callee) === 'classList' || CLASS_SINK.test(nameOf(callee));
  return setsClasses || stringOf(given[0]) === 'class' ? given : NONE;
}

function othersSetBy({ node, parent }: Site): readonly AnyNode[] {
  if (node.type === 'AssignmentExpression') return OTHER_SINK.test(nameOf(node.left)) ? [node] : NONE;
  if (node.type === 'Property') return OTHER_SINK.test(nameOf(node)) ? [node.value] : NONE;
  if (node.type !== 'MemberExpression' || !node.computed || node.property.type === 'Identifier') return NONE;
  // A key that is written may be that of an object of classes.
  return parent?.node.type === 'AssignmentExpression' && parent.node.left === node ? NONE : [node.property];
}

function madeFrom(site: Site): (Site | AnyNode | null | undefined)[] {
  const { node } = site;
  switch (node.type) {
    case 'Identifier':
      return assignedTo(site, node.name) ?? [];
    case 'AssignmentExpression':
      return [node.right];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'LogicalExpression':
    case 'BinaryExpression':
      return node.operator === '&&' ? [node.right] : [node.left, node.right];
    case 'TemplateLiteral':
      return node.expressions;
    case 'ArrayExpression':
      return node.elements;
    case 'ObjectExpression':
      return node.properties.map((entry) => (entry.type === 'Property' && entry.computed ? entry.key : undefined));
    case 'CallExpression':
      return [
        ...node.arguments,
        ...(node.callee.type === 'MemberExpression' ? [node.callee.object] : []),
        ...calledFunctions(site).flatMap(({ variables }) => variables.returned),
      ];
    default:
      return [];
  }
}

/** The expressions that a value is made from. */
export function sourcesOf(site: Site): Site[] {
  return madeFrom(site).flatMap((source) => (source ? ['node' in source ? source : childOf(site, source)] : []));
}

function flowingInto(sites: Site[], sinks: (site: Site) => readonly AnyNode[]): Set<AnyNode> {
  const values = new Set<AnyNode>();
  const waiting: Site[] = [];
  for (const site of sites) for (const node of sinks(site)) waiting.push(childOf(site, node));
  for (const site of waiting) {
    if (values.has(site.node)) continue;
    values.add(site.node);
    for (const source of sourcesOf(site)) waiting.push(source);
  }
  return values;
}

/** `other` if a value is seen to become an id, an address or a look-up, and not a class. */
export type Purpose = 'class' | 'other' | 'unknown';

export interface Flow {
  /** The places that set classes. */
  setters: Site[];
  /** The expressions that those classes are made from. */
  classValues: Set<AnyNode>;
  purposeOf(node: AnyNode): Purpose;
}

export function flowOf({ calls, assignments, sums, properties, members }: Sites): Flow {
  const setters = calls.concat(assignments, sums, properties).filter((site) => classesSetBy(site).length > 0);
  const [classValues, others] = [
    flowingInto(setters, classesSetBy),
    flowingInto(assignments.concat(properties, members), othersSetBy),
  ];
  const purposeOf = (node: AnyNode): Purpose =>
    classValues.has(node) ? 'class' : others.has(node) ? 'other' : 'unknown';
  return { setters, classValues, purposeOf };
}
