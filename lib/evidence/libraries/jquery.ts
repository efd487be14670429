// jQuery, and the libraries that model their methods on it.
import { setOf } from '../facts.ts';
import { destinationOfAttribute } from '../scripts/destinations.ts';
import { piecesOf } from '../scripts/joins.ts';
import { soleValueOf } from '../scripts/scopes.ts';
import {
  type AnyNode,
  type Call,
  isFunction,
  nameOf,
  objectOf,
  parentOf,
  receiverOf,
  stringOf,
} from '../scripts/syntax.ts';
import { To, TOGGLED_CLASS } from '../scripts/value.ts';
import type { Library } from './library.ts';

/** These names are too common to trust, unless the argument looks like a selector. */
const SEARCHERS = setOf('find children parent parents siblings next prev nextAll prevAll is not filter has');
/** They give the elements that they were called on. */
const CHAINED = setOf(
  'addClass removeClass toggleClass attr prop css html text data on hide show append appendTo prependTo',
);

/** A script's own `$` may be any function, one that builds elements too. */
function isJquery(node: AnyNode | undefined): boolean {
  const value = soleValueOf(node);
  return /^(\$|jQuery)$/.test(nameOf(node)) && (!value || nameOf(value) === 'jQuery');
}

function startsWithTag(node: AnyNode | undefined): boolean {
  const first = node && (piecesOf(node)?.[0] ?? node);
  return /^\s*</.test((first?.type === 'TemplateElement' ? first.value.raw : stringOf(first)) ?? '');
}

/** The address in `ajax(address)` or `ajax({ url: address })`. */
function addressOf({ arguments: [first] }: Call): AnyNode | undefined {
  if (first?.type !== 'ObjectExpression') return first;
  const url = first.properties.find((property) => nameOf(property) === 'url');
  return url?.type === 'Property' ? url.value : undefined;
}

export const jquery: Library = {
  members: {
    makes: 'clone',
    inserts: 'insertAfter',
    'is-inserted': 'appendTo prependTo',
    moves: 'wrap wrapAll wrapInner unwrap',
    markup: 'html',
    reshapes: 'detach empty text',
    'sets-attribute': 'attr removeAttr',
    class: 'addClass removeClass toggleClass',
    style: 'css',
  },
  destinationsOf({ callee, arguments: given }) {
    const name = nameOf(callee);
    if (isJquery(callee)) return given.length === 1 ? [To.selector] : undefined;
    if (name === 'addClass' || name === 'removeClass') return [TOGGLED_CLASS];
    // Other libraries take the element first.
    if (name === 'toggleClass')
      return given.length === 2 && stringOf(given[0]) !== undefined ? [TOGGLED_CLASS, To.unknown] : [TOGGLED_CLASS];
    if (name === 'hasClass') return [To.lookup];
    if (callee.type !== 'MemberExpression') return undefined;
    if (name === 'attr' && stringOf(given[0]) !== undefined) {
      return given.length === 1 ? [To.lookup] : [To.attribute, destinationOfAttribute(stringOf(given[0]))];
    }
    if ((name === 'css' && given.length === 2) || (name === 'text' && objectOf(callee)?.type === 'CallExpression'))
      return [To.text];
    return SEARCHERS.has(name) ? [To.selector, To.unknown] : undefined;
  },
  originOf(element) {
    let start: AnyNode | undefined = element;
    while (start?.type === 'CallExpression' && CHAINED.has(nameOf(start.callee)) && start.arguments.length > 0)
      start = objectOf(start.callee);
    if (start?.type !== 'CallExpression') return undefined;
    if (startsWithTag(start.arguments[0])) return 'new';
    return isJquery(start.callee) || SEARCHERS.has(nameOf(start.callee)) ? 'found' : undefined;
  },
  loadBy(call) {
    const [name, receiver, address] = [nameOf(call.callee), objectOf(call.callee), addressOf(call)];
    if (!address || isFunction(address)) return undefined;
    if (name === 'getScript') return { kind: 'script', address };
    if (name === 'load' && (receiver?.type === 'CallExpression' || receiverOf(call.callee).startsWith('$')))
      return { kind: 'page', address };
    return name === 'ajax' || name === 'getJSON' || (/^(get|post)$/.test(name) && isJquery(receiver))
      ? { kind: 'text', address }
      : undefined;
  },
  isOwnLoader(node) {
    const parent = parentOf(node);
    if (parent?.type !== 'AssignmentExpression') return false;
    return nameOf(parent.left) === '_evalUrl' || (nameOf(parent.left) === 'load' && receiverOf(parent.left) === 'fn');
  },
};
