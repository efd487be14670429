// Where the DOM and the language take the values that they are given.
import { setOf } from '../facts.ts';
import { describes } from '../text/markup.ts';
import { soleValueOf } from './scopes.ts';
import { type AnyNode, type Call, nameOf, objectOf, parentOf, receiverOf, stringOf } from './syntax.ts';
import { type Destinations, To, TOGGLED_CLASS } from './value.ts';

/** One for each argument. The last also holds for all that follow. */
export type ArgumentDestinations = Destinations[];

const SEARCHERS = setOf(
  'querySelector querySelectorAll closest matches getElementById getElementsByClassName getElementsByTagName ' +
    'getElementsByName getAttribute hasAttribute RegExp',
);
const TEXT_TAKERS = setOf(
  'alert confirm fetch matchMedia createTextNode insertAdjacentText setProperty getPropertyValue removeProperty ' +
    'setCustomValidity fillText getItem removeItem pushState replaceState parseInt parseFloat',
);
const COMPARERS = setOf(
  'includes indexOf lastIndexOf startsWith endsWith localeCompare hasOwnProperty addEventListener removeEventListener',
);
const TEXT_ATTRIBUTE = /^(xlink:href|action|style|transform|viewbox|fill|stroke|clip-path)$/i;
const ID_REFERENCE = /^(for|aria-(controls|labelledby|describedby|owns|activedescendant))$/;
const TEXT_PROPERTY = /^(textContent|innerText|nodeValue|cssText|href|src|title|alt|placeholder|ariaLabel)$/;
const CLASS_PROPERTY = /^(class(es|Names?|List)?|cls)$|[a-z](Class(es|Names?)?|Cls)$/;
/** A plug-in's option, such as `activeClass`. Vue compiles a plain `class` to `staticClass`. */
const TOGGLED_PROPERTY = /(?<!^static)(Class|Cls)$/;
const KEY_PROPERTY = /^(id|key|for|htmlFor|href|src|url|path|locale)$|[a-z](Id|Key|Url|Path)$/;

/** Such a property is likely to hold a piece of a class. */
export const PIECE_PROPERTY = /prefix|suffix|class|cls|namespace|block|base|^ns$/i;

const isDocument = (node: AnyNode | undefined): boolean => /^(document|ownerDocument)$/.test(nameOf(node));

/** Where the value of an attribute goes. */
export function destinationOfAttribute(name: string | undefined = ''): Destinations {
  if (name === 'class') return To.class;
  if (name === 'id') return To.id | To.comparison;
  if (describes(name) || TEXT_ATTRIBUTE.test(name) || ID_REFERENCE.test(name)) return To.text;
  return name === '' || PIECE_PROPERTY.test(name) ? To.unknown : To.stored;
}

/** Where the value goes in `{ name: value }`. Any script may read it there. */
export function destinationOfProperty(name: string): Destinations {
  if (CLASS_PROPERTY.test(name)) return (TOGGLED_PROPERTY.test(name) ? TOGGLED_CLASS : To.class) | To.unknown;
  if (KEY_PROPERTY.test(name)) return To.key;
  return name === '' || /^(value|current|default)$/.test(name) || PIECE_PROPERTY.test(name) ? To.unknown : To.stored;
}

/** Whether `element.className = value` fills in a new element, or is a framework's setter, which is handed its value. */
function rendersClass(member: AnyNode): boolean {
  const [assignment, element] = [parentOf(member), soleValueOf(objectOf(member))];
  if (element?.type === 'CallExpression' && nameOf(element.callee) === 'createElement') return true;
  return (
    assignment?.type === 'AssignmentExpression' && assignment.operator === '=' && assignment.right.type === 'Identifier'
  );
}

/** Where the value goes in `member = value`. */
export function destinationOfMember(member: AnyNode): Destinations {
  const [name, receiver] = [nameOf(member), receiverOf(member)];
  if (receiver === 'dataset') return destinationOfAttribute(`data-${name}`);
  if (name === 'className' || receiver === 'className' || receiver === 'classList')
    return rendersClass(member) ? To.class : TOGGLED_CLASS;
  // A script's own object may have a `title` or an `id` too, which another script makes a class of.
  if (objectOf(member)?.type === 'ThisExpression') return destinationOfProperty(name);
  if (name === 'id') return destinationOfAttribute(name);
  return receiver === 'style' || TEXT_PROPERTY.test(name) ? To.text : destinationOfProperty(name);
}

/** Undefined for a function that is not the DOM's or the language's. */
export function destinationsOfBuiltIn({ callee, arguments: given }: Call): ArgumentDestinations | undefined {
  const [name, receiver] = [nameOf(callee), receiverOf(callee)];
  if (receiver === 'classList')
    return name === 'contains' ? [To.lookup] : name === 'toggle' ? [TOGGLED_CLASS, 0] : [TOGGLED_CLASS];
  if (receiver === 'console' || TEXT_TAKERS.has(name) || /^(Type|Range|Syntax)?Error$/.test(name)) return [To.text];
  if (/^(add|set|toggle)(Css)?(Cls|Class(es|Names?))$/.test(name)) return [TOGGLED_CLASS | To.unknown];
  if (SEARCHERS.has(name)) return [To.lookup, To.unknown];
  if (COMPARERS.has(name)) return [To.comparison, To.unknown];
  switch (name) {
    case 'setItem':
      return [To.text, To.unknown];
    case 'setAttribute':
    case 'toggleAttribute':
      return given.length > 2 ? undefined : [To.attribute, destinationOfAttribute(stringOf(given[0]))];
    case 'setAttributeNS':
      return [To.text, To.attribute, destinationOfAttribute(stringOf(given[1]))];
    case 'createElement':
      return isDocument(objectOf(callee)) ? [To.tag, To.unknown] : undefined;
    case 'createElementNS':
      return [To.text, To.tag, To.unknown];
    default:
      return undefined;
  }
}
