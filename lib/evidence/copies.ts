// Tells when a script sets names that it does not spell, but takes from other elements or from an earlier visit.
import { classesSetBy, sourcesOf } from './class-flow.ts';
import type { Ability, LabelKind } from './clues.ts';
import { patternsOf, type Properties } from './joins.ts';
import { type AnyNode, calledFunctions, childOf, nameOf, type Site, type Sites, stringOf } from './syntax.ts';

const MOST_COPY_STEPS = 12;
/** The properties and attributes that hold each kind of label. */
const LABEL_HOLDERS: [LabelKind, RegExp][] = [
  ['text', /^(textContent|innerText|innerHTML|title|alt|rel|content|placeholder|ariaLabel|aria-label)$/],
  ['types', /^(type|tagName|nodeName|localName)$/],
  ['addresses', /^(href|src|pathname|search|searchParams|location)$/],
];
const ATTRIBUTE_SETTER = /^(setAttribute(NS|Node)?|setNamedItem|attr)$/;
const CUTTER = /^(split|slice|substr(ing)?|replace(All)?)$/;
const ROOT_ELEMENT = /\b(body|documentElement|html)\b|:root/i;
/** Where a value from another page or an earlier visit is kept. */
const MEMORY = /\b((local|session)Storage|[cC]ookies?|URLSearchParams|searchParams|location\.search)\b/;

/** The element in `element.className`, `element.classList.add(...)` or `element.attr('class')`. */
function classHolderOf(node: AnyNode): AnyNode | undefined {
  const member = node.type === 'CallExpression' ? node.callee : node.type === 'AssignmentExpression' ? node.left : node;
  if (member.type !== 'MemberExpression') return undefined;
  const { object } = member;
  if (nameOf(object) === 'classList') return classHolderOf(object);
  const namesClass = node.type === 'CallExpression' && stringOf(node.arguments[0]) === 'class';
  return namesClass || /^(className|classList|(add|toggle)Class)$/.test(nameOf(member)) ? object : undefined;
}

/** The first few expressions that the classes set here are made from. */
function nearSourcesOf(setter: Site): AnyNode[] {
  const values = classesSetBy(setter).map((node) => childOf(setter, node));
  for (let index = 0, value = values[0]; value && index < MOST_COPY_STEPS; value = values[++index]) {
    const { node } = value;
    if (node.type === 'MemberExpression' && node.computed) values.push(childOf(value, node.object));
    else if (node.type === 'NewExpression') values.push(...node.arguments.map((given) => childOf(value, given)));
    // A helper such as `getClass(element)` knows the same element by another name.
    else if (calledFunctions(value).length === 0) values.push(...sourcesOf(value).slice(0, MOST_COPY_STEPS));
  }
  return values.slice(0, MOST_COPY_STEPS).map(({ node }) => node);
}

/** The property or attribute that an expression reads, as in `cell.textContent` or `link.attr('rel')`. */
function nameReadBy(node: AnyNode): string {
  if (node.type !== 'CallExpression') return node.type === 'MemberExpression' ? nameOf(node) : '';
  const [method, [first]] = [nameOf(node.callee), node.arguments];
  if (!first) return method === 'text' || method === 'html' ? 'textContent' : '';
  return /^(getAttribute|attr|prop|data)$/.test(method) ? (stringOf(first) ?? '') : '';
}

/** What a place that sets classes copies: another element's classes, or the page's labels. */
export function copiesOf(setter: Site, code: string): Ability[] {
  const holderOf = (node: AnyNode): string | undefined => {
    const holder = classHolderOf(node);
    return holder && code.slice(holder.start, holder.end);
  };
  const [sources, target] = [nearSourcesOf(setter), holderOf(setter.node)];
  const read = sources.map(nameReadBy);
  const kinds = LABEL_HOLDERS.filter(([, holder]) => read.some((name) => holder.test(name))).map(([kind]) => kind);
  const cuts = sources.some((node) => node.type === 'CallExpression' && CUTTER.test(nameOf(node.callee)));
  if (cuts && read.some((name) => name !== '' && !/^class(Name)?$/.test(name))) kinds.push('pieces');
  const takesAnothers = target !== undefined && sources.some((node) => (holderOf(node) ?? target) !== target);
  return [...kinds, ...(takesAnothers ? (['classes'] as const) : [])].map((kind) => `copies-${kind}` as const);
}

function setsUnknownRootClass(setter: Site, code: string, properties: Properties): boolean {
  const { node } = setter;
  const holder = classHolderOf(node);
  if (!holder || (node.type === 'CallExpression' && /^(contains|remove)$/.test(nameOf(node.callee)))) return false;
  const spellings = [
    holder,
    ...(holder.type === 'Identifier' ? sourcesOf(childOf(setter, holder)).map((value) => value.node) : []),
  ];
  if (!spellings.some(({ start, end }) => end - start < 100 && ROOT_ELEMENT.test(code.slice(start, end)))) return false;
  const given = node.type === 'AssignmentExpression' ? [node.right] : classesSetBy(setter);
  // The second argument of `toggle` is no class.
  return (node.type === 'CallExpression' && nameOf(node.callee).startsWith('toggle') ? given.slice(0, 1) : given)
    .filter((value) => !code.slice(value.start, value.end).includes('.className'))
    .flatMap((value) => patternsOf(childOf(setter, value), properties))
    .some((pieces) => /(^|\s)\0(\s|$)/.test(pieces.join('\0')));
}

/** Where a script that reads storage, cookies or the query gives `<html>` or `<body>` a class that it does not spell. */
export function recallingSite(setters: Site[], code: string, properties: Properties): Site | undefined {
  const setter = setters.find((site) => setsUnknownRootClass(site, code, properties));
  return setter && MEMORY.test(code) ? setter : undefined;
}

/** Where a script sets attributes by names that it has read from an element. */
export function attributeCopyingSite({ calls, members }: Sites): Site | undefined {
  const lists = ({ node }: Site): boolean => nameOf(node) === 'attributes' || nameOf(node) === 'getAttributeNames';
  const listing = new Set(members.filter(lists).map(({ variables }) => variables));
  return calls.find(({ node, variables }) => {
    if (node.type !== 'CallExpression' || !ATTRIBUTE_SETTER.test(nameOf(node.callee))) return false;
    const [name, value] = node.arguments.slice(nameOf(node.callee) === 'setAttributeNS' ? 1 : 0);
    // `values[name]` is a look-up in a plain object, whose keys the script spells.
    if (stringOf(name) !== undefined || (value?.type === 'MemberExpression' && value.computed)) return false;
    const takesApart =
      name?.type === 'MemberExpression' && /^(name value|nodeName nodeValue)$/.test(`${nameOf(name)} ${nameOf(value)}`);
    // A callback of `forEach` is one function further in.
    return takesApart || listing.has(variables) || listing.has(variables.outer ?? variables);
  });
}
