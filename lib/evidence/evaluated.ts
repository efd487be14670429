// Finds the code that a script keeps in a string, to run it later.
import { type AnyNode, nameOf, stringOf } from './syntax.ts';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Packer, which older plugins were shipped in, writes `function (p, a, c, k) {…}('0.1', 62, 2, 'a|b'.split('|'))`. */
function unpacked(node: AnyNode | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'FunctionExpression') return undefined;
  const [payload, radix, , list] = node.arguments;
  const isSplit = list?.type === 'CallExpression' && list.callee.type === 'MemberExpression' && list.callee;
  const words = isSplit ? stringOf(isSplit.object)?.split('|') : undefined;
  if (!words || radix?.type !== 'Literal') return undefined;
  return stringOf(payload)?.replace(/\w+/g, (code) => {
    const index = code.split('').reduce((sum, digit) => sum * Number(radix.value) + DIGITS.indexOf(digit), 0);
    return words[index] || code;
  });
}

export function evaluatedCode(node: AnyNode): string | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
  const name = nameOf(node.callee);
  if (name === 'Function') return stringOf(node.arguments.at(-1));
  if (name === 'setTimeout' || name === 'setInterval') return stringOf(node.arguments[0]);
  return name === 'eval' ? (stringOf(node.arguments[0]) ?? unpacked(node.arguments[0])) : undefined;
}
