// The words that the browser or the language hands to a script, which makes a class of one without spelling it.
import { type Clues, type Locate, note } from './clues.ts';
import { type AnyNode, nameOf, receiverOf } from './syntax.ts';

const DATES =
  'monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun january february march ' +
  'april may june july august september october november december jan feb mar apr jun jul aug sep oct nov dec';
const KEYS = 'arrowup arrowdown arrowleft arrowright enter escape space tab shift backspace';

/** These properties are so particular that it is enough for a script to read one. */
const VALUES_OF_ANY_READ = new Map([
  ['pointerType', 'mouse pen touch'],
  ['visibilityState', 'visible hidden'],
  ['effectiveType', 'slow-2g 2g 3g 4g'],
  ['permission', 'default granted denied'],
  ['permissions', 'prompt granted denied'],
  ['connectionState', 'new connecting connected disconnected failed closed'],
]);
/** These must be seen to become a class. */
const VALUES_OF_A_CLASS = new Map([
  ['typeof', 'string number boolean object function bigint symbol'],
  ['readyState', 'loading interactive complete'],
  ['orientation', 'portrait landscape portrait-primary portrait-secondary landscape-primary landscape-secondary'],
  ['key', KEYS],
  ['code', KEYS],
  ['toLocaleDateString', DATES],
  ['toLocaleString', DATES],
  ['toDateString', DATES],
]);
/** Any value that is not a string may be written out as one of these. */
const PRINTED_VALUES = 'true false null undefined';

function noteAll(clues: Clues, words: string | undefined, locate: Locate): void {
  for (const word of words?.split(' ') ?? []) note(clues.words, word, locate);
}

export function noteSuppliedBy(clues: Clues, property: string, locate: Locate): void {
  noteAll(clues, VALUES_OF_ANY_READ.get(property), locate);
}

/** `node` is an expression that a class is made from. */
export function noteSuppliedClass(clues: Clues, node: AnyNode, locate: Locate): void {
  const member = node.type === 'CallExpression' ? node.callee : node;
  if (node.type === 'UnaryExpression') noteAll(clues, VALUES_OF_A_CLASS.get(node.operator), locate);
  else if (member.type === 'MemberExpression') {
    noteAll(clues, VALUES_OF_A_CLASS.get(nameOf(member)) ?? VALUES_OF_A_CLASS.get(receiverOf(member)), locate);
  } else if (node.type !== 'Identifier') return;
  if (!clues.words.has('undefined') || !clues.words.has('true')) noteAll(clues, PRINTED_VALUES, locate);
}

/** What a regular expression captures word for word, as `/(chrome|firefox)/` does. */
export function capturedWords(pattern: string): string[] {
  return [...pattern.matchAll(/(?<!\\)\(([a-z][\w|-]+)\)/gi)].flatMap(([, words = '']) => words.split('|'));
}
