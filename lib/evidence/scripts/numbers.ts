// Tells the minus sign of a number from the hyphen of a name.
import { type AnyNode, parentOf, stringOf } from './syntax.ts';
import type { Value } from './value.ts';

const MAX_PARTS = 200;

const isZero = (node: AnyNode): boolean => node.type === 'Literal' && node.value === 0;

/** `n < 0`, `0 > n` and `n >= 0`. `list.length > 0` asks something else. */
function asksForSign(test: AnyNode): boolean {
  if (test.type === 'LogicalExpression') return asksForSign(test.left);
  if (test.type !== 'BinaryExpression' || test.left.type === 'CallExpression') return false;
  return /^(<|>=)$/.test(test.operator) ? isZero(test.right) : /^(>|<=)$/.test(test.operator) && isZero(test.left);
}

function isSign({ text, node }: Value): boolean {
  const parent = parentOf(node);
  const choice = parent?.type === 'SequenceExpression' ? parentOf(parent) : parent;
  if (text !== '-' || choice?.type !== 'ConditionalExpression') return false;
  return asksForSign(choice.test) || [choice.consequent, choice.alternate].some((each) => stringOf(each) === '+');
}

/** Whether a join takes in a sign, as `(n < 0 ? '-' : '') + digits` does, and has no separator written into it. */
export function isSignedNumber(join: Value): boolean {
  const parts = new Set([join]);
  for (const { inputs = [], pieces = [] } of parts) {
    if (parts.size > MAX_PARTS || pieces.some(({ text = '' }) => /[-_]/.test(text))) return false;
    for (const part of [...inputs, ...pieces]) parts.add(part);
  }
  return [...parts].some(isSign);
}
