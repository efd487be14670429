// Follows values back from where a script sets classes, and other things, to tell what an expression is for.
import {
  type AnyNode,
  assignedTo,
  calledFunctions,
  childOf,
  nameOf,
  receiverOf,
  type Site,
  stringOf,
} from './syntax.ts';

const MOST_COPY_STEPS = 12;
const CLASS_SINK = /^(class(Name)?|(add|toggle)Class)$/;
/** What is stored under these names is no class, or has become one elsewhere. */
const OTHER_SINK = /^(id|key|for|htmlFor|href|src|url|placement|locale|textContent|innerText)$|[a-z](Id|Key|Url)$/;
const TEXT_PROPERTY = /^(textContent|innerText|innerHTML|title|alt|rel|content)$/;

function classesSetBy({ node }: Site): AnyNode[] {
  if (node.type === 'AssignmentExpression') return CLASS_SINK.test(nameOf(node.left)) ? [node] : [];
  if (node.type === 'Property') return CLASS_SINK.test(nameOf(node)) ? [node.value] : [];
  if (node.type !== 'CallExpression') return [];
  const { callee, arguments: given } = node;
  const setsClasses = receiverOf(callee) === 'classList' || CLASS_SINK.test(nameOf(callee));
  return setsClasses || stringOf(given[0]) === 'class' ? given : [];
}

/** Whether a string is plainly a list of classes, the name of an event or the value of a style. */
export function isPlainList({ parent }: Site): boolean {
  const outer = parent?.node;
  if (outer?.type === 'AssignmentExpression')
    return (
      outer.left.type === 'MemberExpression' &&
      (nameOf(outer.left) === 'className' || receiverOf(outer.left) === 'style')
    );
  if (outer?.type !== 'CallExpression') return false;
  return (
    receiverOf(outer.callee) === 'classList' || /^(add|remove|toggle)(Class|EventListener)$/.test(nameOf(outer.callee))
  );
}

function othersSetBy({ node, parent }: Site): AnyNode[] {
  if (node.type === 'AssignmentExpression') return OTHER_SINK.test(nameOf(node.left)) ? [node] : [];
  if (node.type === 'Property') return OTHER_SINK.test(nameOf(node)) ? [node.value] : [];
  if (node.type !== 'MemberExpression' || !node.computed || node.property.type === 'Identifier') return [];
  // A key that is written may be that of an object of classes.
  return parent?.node.type === 'AssignmentExpression' && parent.node.left === node ? [] : [node.property];
}

/** The expressions that a value is made from. */
function sourcesOf(site: Site): (Site | AnyNode | null | undefined)[] {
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

function sitesAmong(site: Site, sources: ReturnType<typeof sourcesOf>): Site[] {
  return sources.flatMap((source) => (source ? ['node' in source ? source : childOf(site, source)] : []));
}

function flowingInto(sites: Site[], sinks: (site: Site) => AnyNode[]): Set<AnyNode> {
  const values = new Set<AnyNode>();
  const waiting = sites.flatMap((site) => sinks(site).map((node) => childOf(site, node)));
  for (const site of waiting) {
    if (values.has(site.node)) continue;
    values.add(site.node);
    for (const source of sitesAmong(site, sourcesOf(site))) waiting.push(source);
  }
  return values;
}

/** `other` if a value is seen to become an id, an address or a look-up, and not a class. */
export type Purpose = 'class' | 'other' | 'unknown';

export function purposesOf(sites: Site[]): (node: AnyNode) => Purpose {
  const [classes, others] = [flowingInto(sites, classesSetBy), flowingInto(sites, othersSetBy)];
  return (node) => (classes.has(node) ? 'class' : others.has(node) ? 'other' : 'unknown');
}

/** The code of the element in `element.className`, `element.classList.add(...)` or `element.attr('class')`. */
function classHolderOf(node: AnyNode, code: string): string | undefined {
  const member = node.type === 'CallExpression' ? node.callee : node.type === 'AssignmentExpression' ? node.left : node;
  if (member.type !== 'MemberExpression') return undefined;
  const { object } = member;
  if (nameOf(object) === 'classList') return classHolderOf(object, code);
  const namesClass = node.type === 'CallExpression' && stringOf(node.arguments[0]) === 'class';
  const holdsClasses = namesClass || /^(className|classList|(add|toggle)Class)$/.test(nameOf(member));
  return holdsClasses ? code.slice(object.start, object.end) : undefined;
}

/** The first few expressions that the classes set here are made from. */
function nearSourcesOf(site: Site): AnyNode[] {
  const values = classesSetBy(site).map((node) => childOf(site, node));
  for (let index = 0, value = values[0]; value && index < MOST_COPY_STEPS; value = values[++index]) {
    const { node } = value;
    if (node.type === 'MemberExpression' && node.computed) values.push(childOf(value, node.object));
    // A helper such as `getClass(element)` knows the same element by another name.
    else if (calledFunctions(value).length === 0)
      values.push(...sitesAmong(value, sourcesOf(value).slice(0, MOST_COPY_STEPS)));
  }
  return values.slice(0, MOST_COPY_STEPS).map(({ node }) => node);
}

/** Whether one element gets the classes of another, as in `body.className = swatch.className`. */
export function copiesClasses(site: Site, code: string): boolean {
  const target = classesSetBy(site).length > 0 ? classHolderOf(site.node, code) : undefined;
  if (target === undefined) return false;
  return nearSourcesOf(site).some((node) => node !== site.node && (classHolderOf(node, code) ?? target) !== target);
}

/** Whether a class is made of what the page says, as in `row.className = cell.textContent` or `link.attr('rel')`. */
export function copiesText(site: Site): boolean {
  return nearSourcesOf(site).some((node) => {
    if (node.type !== 'CallExpression') return node.type === 'MemberExpression' && TEXT_PROPERTY.test(nameOf(node));
    const [method, [first]] = [nameOf(node.callee), node.arguments];
    if (!first) return /^(text|html)$/.test(method);
    return /^(getAttribute|attr|prop)$/.test(method) && /^(title|alt|rel|type|content)$/.test(stringOf(first) ?? '');
  });
}
