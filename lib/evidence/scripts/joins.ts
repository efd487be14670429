// The ways in which a script puts text together, and the parts of such text that have a destination of their own.
import { HOLES } from '../pattern.ts';
import { isCssText } from '../text/css-text.ts';
import { stylesIn, withoutRanges } from '../text/markup.ts';
import { destinationOfAttribute } from './destinations.ts';
import { soleValueOf, variableOf } from './scopes.ts';
import { type AnyNode, callOf, isCall, isWritten, nameOf, objectOf, parentOf, stringOf } from './syntax.ts';
import { type Destinations, To, Value } from './value.ts';

const isSum = (node: AnyNode | undefined): node is AnyNode & { left: AnyNode; right: AnyNode } =>
  node?.type === 'BinaryExpression' && node.operator === '+';

const isConcat = (node: AnyNode | undefined): boolean =>
  node?.type === 'CallExpression' && node.callee.type === 'MemberExpression' && nameOf(node.callee) === 'concat';

/** Whether a longer chain of `+` or `concat` takes this one in. */
export function isInnerJoin(node: AnyNode): boolean {
  const parent = parentOf(node);
  if (isSum(node)) return isSum(parent) && parent.left === node;
  return isConcat(node) && parent !== undefined && objectOf(parent) === node && isConcat(callOf(parent));
}

/** What a template, a chain of `+` or of `concat`, or `[a, b].join('-')` puts together. Undefined for anything else. */
export function piecesOf(node: AnyNode): AnyNode[] | undefined {
  if (node.type === 'TemplateLiteral') {
    return node.quasis.flatMap((quasi, index) => [quasi, ...node.expressions.slice(index, index + 1)]);
  }
  const reversed: AnyNode[] = [];
  let rest: AnyNode | undefined = node;
  if (isSum(node)) {
    for (; isSum(rest); rest = rest.left) reversed.push(rest.right);
  } else if (isConcat(node)) {
    for (; rest?.type === 'CallExpression' && isConcat(rest); rest = objectOf(rest.callee)) {
      for (const argument of rest.arguments.toReversed()) reversed.push(argument);
    }
    // Arrays have a `concat` too.
    if (rest?.type === 'ArrayExpression' || ![rest, ...reversed].some((piece) => stringOf(piece) !== undefined))
      return undefined;
  } else return itemsJoinedBy(node);
  return rest && [rest, ...reversed.reverse()];
}

function itemsJoinedBy(node: AnyNode): AnyNode[] | undefined {
  if (node.type !== 'CallExpression' || nameOf(node.callee) !== 'join') return undefined;
  const [list, [separator]] = [objectOf(node.callee), node.arguments];
  if (list?.type !== 'ArrayExpression' || !separator) return undefined;
  const items = list.elements.filter((item) => item !== null);
  if (items.some(({ type }) => type === 'SpreadElement' || type === 'ArrayExpression')) return undefined;
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

function addsNoItem(list: AnyNode): boolean {
  const member = parentOf(list);
  if (!member || objectOf(member) !== list || isWritten(member)) return false;
  const [call, name] = [callOf(member), nameOf(member)];
  return !call || /^(join|pop|shift)$/.test(name) || (name === 'splice' && call.arguments.length <= 2);
}

/** Whether `parts.join('-')` puts back what is left of `parts = text.split('-')`, as for the fallbacks of `de-CH`. */
export function rejoinsParts(node: AnyNode | undefined): boolean {
  if (!isCall(node) || nameOf(node.callee) !== 'join') return false;
  const [list, separator] = [objectOf(node.callee), stringOf(node.arguments[0])];
  const [variable, cut] = [variableOf(list), soleValueOf(list)];
  if (!variable || variable.isShared || !separator || !isCall(cut)) return false;
  return nameOf(cut.callee) === 'split' && stringOf(cut.arguments[0]) === separator && variable.reads.every(addsNoItem);
}

/** A join as it is written, with a hole for each expression. */
export const outlineOf = (pieces: Value[]): string => pieces.map(({ text }) => text ?? HOLES.any).join('');

/** Markup and code are read in full wherever they go: even `textContent` may be that of a `<script>`. */
export const isMarkupOrCode = (text: string): boolean =>
  /<\/?[a-z]|["']\s*\/?>|(?<!url)\(\s*["'`]|=\s*["'`]|^\s*(javascript|data):/i.test(text);

/** A stretch of a join's outline, and where it goes. CSS has no destination, since it is read as a stylesheet. */
export interface Section {
  from: number;
  to: number;
  destinations: Destinations | 'css';
}

/** It need not be in a tag, which another join may have begun. */
const QUOTED_ATTRIBUTE = /(?<=\s|^)([\w-]+)=(?:"([^"<>]*)"|'([^'<>]*)')/g;

/**
 * The CSS in a join, and the attribute values that have a hole. In `<a href="#tab-${id}" class="tab-${side}">` only
 * the second `tab-` starts a class.
 */
export function sectionsOf(outline: string): Section[] {
  if (isCssText(outline)) return [{ from: 0, to: outline.length, destinations: 'css' }];
  if (!outline.includes('<') && !outline.includes('class=')) return [];
  const styles = stylesIn(outline);
  const attributes = [...withoutRanges(outline, styles).matchAll(QUOTED_ATTRIBUTE)].flatMap((match): Section[] => {
    const [whole, name, double, single] = match;
    const end = match.index + whole.length;
    const [value, destinations] = [double ?? single ?? '', destinationOfAttribute(name?.toLowerCase())];
    const isPlain =
      value.includes(HOLES.any) && !(destinations & (To.unknown | To.stored)) && !/[{}]|^\s*javascript:/.test(value);
    return isPlain ? [{ from: end - 1 - value.length, to: end - 1, destinations }] : [];
  });
  const sheets = styles.flatMap(([from, to]): Section[] =>
    isCssText(outline.slice(from, to)) ? [{ from, to, destinations: 'css' }] : [],
  );
  return [...attributes, ...sheets].sort((a, b) => a.from - b.from);
}

/** Cuts the pieces at offsets of their outline, which are in order. Gives one list more than there are offsets. */
export function cutAt(pieces: Value[], offsets: number[]): Value[][] {
  const lists: Value[][] = [[]];
  let start = 0;
  for (const piece of pieces) {
    const { text, node } = piece;
    const end = start + (text?.length ?? 1);
    for (let from = start; from < end;) {
      while ((offsets[lists.length - 1] ?? Infinity) <= from) lists.push([]);
      const to = Math.min(end, offsets[lists.length - 1] ?? Infinity);
      const part =
        text === undefined
          ? piece
          : Object.assign(new Value(node), { text: text.slice(from - start, to - start), offset: from - start });
      lists.at(-1)?.push(part);
      from = to;
    }
    start = end;
  }
  while (lists.length <= offsets.length) lists.push([]);
  return lists;
}
