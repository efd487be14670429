// Tells when a script sets names that it does not spell, but takes from other elements or from an earlier visit.
import type { Change } from '../../contracts/results/fact.ts';
import { HOLES } from '../pattern.ts';
import { roleOf } from './changes.ts';
import { functionOf } from './definitions.ts';
import type { ClassSetter } from './flow.ts';
import { soleValueOf, variableOf } from './scopes.ts';
import type { Script } from './script.ts';
import { type AnyNode, functionAround, isCall, nameOf, nameReadBy, objectOf, parentOf, stringOf } from './syntax.ts';
import { type Value } from './value.ts';

const MAX_NEAR_SOURCES = 30;
/** The properties and attributes that hold each kind of label. */
const LABEL_HOLDERS: [Change, RegExp][] = [
  [
    'copies-text',
    /^(textContent|innerText|innerHTML|title|alt|rel|content|placeholder|style|message|ariaLabel|aria-label)$/,
  ],
  ['copies-types', /^(type|tagName|nodeName|localName)$/],
  ['copies-addresses', /^(href|src|pathname|search|searchParams|location)$/],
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
  return namesClass || roleOf(nameOf(member)) === 'class' ? object : undefined;
}

/** The pieces of a join that may be a class by themselves. `'tone-' + x` is a pattern, whatever `x` is. */
function unanchored(pieces: Value[]): Value[] {
  const isAnchored = (index: number): boolean =>
    /[a-z\d][-_]+$/i.test(pieces[index - 1]?.text?.slice(-4) ?? '') ||
    /^[-_]+[a-z\d]/i.test(pieces[index + 1]?.text ?? '');
  return pieces.filter((_, index) => !isAnchored(index));
}

/** The first few values that a class is made from. */
function nearSourcesOf({ flow }: Script, value: Value): Value[] {
  const seen = new Set([value]);
  for (const { node, inputs = [], pieces = [], origins = [], contents = [] } of seen) {
    // What `new URL(link.href).searchParams` is read from counts too.
    const object = node?.type === 'MemberExpression' && isCall(node.object) ? [flow.valueOf(node.object)] : [];
    for (const edge of [inputs, unanchored(pieces), origins, contents, object]) {
      for (const next of edge.slice(0, MAX_NEAR_SOURCES))
        if (seen.size < MAX_NEAR_SOURCES && next.text === undefined) seen.add(next);
    }
  }
  return [...seen];
}

/** A helper such as `getClass(element)` knows the element that it is given by another name. */
function asCalled(element: AnyNode, sources: AnyNode[]): AnyNode {
  const parameter = variableOf(element)?.writes[0];
  const call = sources.filter(isCall).find(({ callee }) => parameter && functionOf(callee) === parentOf(parameter));
  return call?.arguments[functionOf(call.callee)?.params.findIndex((each) => each === parameter) ?? -1] ?? element;
}

function copiesBy({ code }: Script, setter: AnyNode, sources: AnyNode[]): Change[] {
  // `$(this)` is `this`.
  const textOf = ({ start, end }: AnyNode): string => code.slice(start, end).replace(/^[\w$]+\(([\w$]+)\)$/, '$1');
  const read = sources.map(nameReadBy);
  const changes = LABEL_HOLDERS.filter(([, holder]) => read.some((name) => holder.test(name))).map(
    ([change]) => change,
  );
  const cuts = sources.some((node) => node.type === 'CallExpression' && CUTTER.test(nameOf(node.callee)));
  if (cuts && read.some((name) => name !== '' && !/^class(Name)?$/.test(name))) changes.push('copies-pieces');
  const target = classHolderOf(setter);
  const holders = sources.flatMap((node) => classHolderOf(node) ?? []);
  if (target && holders.some((holder) => textOf(asCalled(holder, sources)) !== textOf(target)))
    changes.push('copies-classes');
  return changes;
}

/** Whether `<html>` or `<body>` gets a class that the script does not spell. */
function setsUnknownRootClass({ code }: Script, setter: AnyNode, sources: Value[]): boolean {
  const holder = classHolderOf(setter);
  const isRoot = (node: AnyNode | undefined): boolean =>
    node !== undefined && node.end - node.start < 100 && ROOT_ELEMENT.test(code.slice(node.start, node.end));
  if (!isRoot(holder) && !isRoot(soleValueOf(holder))) return false;
  return sources.some(({ node, hole, origins }) => hole === HOLES.any && !origins && !(node && classHolderOf(node)));
}

const removes = ({ node }: ClassSetter): boolean => isCall(node) && nameOf(node.callee).startsWith('remove');

/** A library's own `addClass` hands an element's classes to a callback, and copies nothing by itself. */
function isInClassMethod(node: AnyNode): boolean {
  const outer = functionAround(node);
  return outer !== undefined && (roleOf(nameOf(parentOf(outer))) === 'class' || isInClassMethod(outer));
}

/** Where a script sets attributes by names that it has read from an element. */
function attributeCopier(nodes: AnyNode[]): AnyNode | undefined {
  const lists = (node: AnyNode): boolean =>
    objectOf(node) !== undefined && /^(attributes|getAttributeNames)$/.test(nameOf(node));
  const listing = new Set(nodes.filter(lists).map(functionAround));
  return nodes.find((node) => {
    if (node.type !== 'CallExpression' || !ATTRIBUTE_SETTER.test(nameOf(node.callee))) return false;
    const [name, value] = node.arguments.slice(nameOf(node.callee) === 'setAttributeNS' ? 1 : 0);
    // `values[name]` is a look-up in a plain object, whose keys the script spells.
    if (stringOf(name) !== undefined || (value?.type === 'MemberExpression' && value.computed)) return false;
    const takesApart =
      name?.type === 'MemberExpression' && /^(name value|nodeName nodeValue)$/.test(`${nameOf(name)} ${nameOf(value)}`);
    const owner = functionAround(node);
    // A callback of `forEach` is one function further in.
    return takesApart || listing.has(owner) || (owner !== undefined && listing.has(functionAround(owner)));
  });
}

export function noteCopies(script: Script): void {
  // `Object.entries(el.dataset)` gives the names of attributes, in ways that are not followed.
  const listsData = (node: AnyNode): boolean =>
    node.type === 'MemberExpression' && nameOf(node) === 'dataset' && objectOf(parentOf(node)) !== node;
  const dataListers = new Set(script.nodes.filter(listsData).map(functionAround));
  const remembers = MEMORY.test(script.code);
  for (const setter of script.flow.classSetters) {
    if (setter.value.text !== undefined || removes(setter) || isInClassMethod(setter.node)) continue;
    const sources = nearSourcesOf(script, setter.value);
    const changes = copiesBy(
      script,
      setter.node,
      sources.flatMap(({ node }) => node ?? []),
    );
    const owner = functionAround(setter.node);
    if (dataListers.has(owner) || (owner && dataListers.has(functionAround(owner) ?? owner)))
      changes.push('copies-pieces');
    if (remembers && setsUnknownRootClass(script, setter.node, sources)) changes.push('recalls-classes');
    for (const change of changes) script.writerAt(setter.node).change(change, 'guess');
  }
  const copier = attributeCopier(script.nodes);
  if (copier) script.writerAt(copier).change('copies-attributes', 'guess');
}
