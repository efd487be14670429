// Tells from the place of a string in a script that it can do less than any other.
import { setOf } from './clues.ts';
import { assignedTo, nameOf, receiverOf, type Site } from './syntax.ts';

const READERS = setOf(
  'querySelector querySelectorAll closest matches getElementById getElementsByClassName getElementsByTagName ' +
    'getElementsByName hasClass getAttribute hasAttribute',
);
/** These names are too common to trust, unless the argument looks like a selector. */
const SELECTOR_READERS = setOf('find children parent parents siblings next prev is not filter has');

/** `reads` if a string goes straight to a call that only looks, and `tells` if to one that only reports. */
export function useOfString({ node, parent }: Site, text: string): 'reads' | 'tells' | undefined {
  const call = parent?.node;
  if (!parent || (call?.type !== 'CallExpression' && call?.type !== 'NewExpression')) return undefined;
  const [name, receiver] = [nameOf(call.callee), receiverOf(call.callee)];
  if (receiver === 'console') return 'tells';
  if (call.arguments[0] !== node) return undefined;
  if (READERS.has(name) || (name === 'contains' && receiver === 'classList')) return 'reads';
  if (!/^[\w\s>]*[.#[]/.test(text) || text.includes('<')) return undefined;
  if (call.callee.type === 'MemberExpression') return SELECTOR_READERS.has(name) ? 'reads' : undefined;
  // A script's own `$` may be any function, one that builds elements too.
  const isLibrary = (assignedTo(parent, name) ?? []).every((value) => !value || nameOf(value.node) === 'jQuery');
  return (name === '$' || name === 'jQuery') && isLibrary && call.arguments.length === 1 ? 'reads' : undefined;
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
