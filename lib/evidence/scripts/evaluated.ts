// Finds the code that a script keeps in a string, to run it later.
import { base64Decoded, codeInUrl } from '../text/encodings.ts';
import { type AnyNode, functionAround, isCall, nameOf, nodesOf, stringOf } from './syntax.ts';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** Packer, which older plugins were shipped in, writes `function (p, a, c, k) {…}('0.1', 62, 2, 'a|b'.split('|'))`. */
const PACKED = /\}\s*\(\s*'([^'\\]*(?:\\.[^'\\]*)*)',\s*(\d+),\s*\d+,\s*'([^']*)'\.split\('\|'\)/g;

export function unpackedIn(code: string): string[] {
  return [...code.matchAll(PACKED)].map(([, payload = '', radix, list = '']) => {
    const words = list.split('|');
    const indexOf = (digits: string): number =>
      digits.split('').reduce((sum, digit) => sum * Number(radix) + DIGITS.indexOf(digit), 0);
    return payload.replace(/\\(['\\])/g, '$1').replace(/\w+/g, (digits) => words[indexOf(digits)] || digits);
  });
}

/** Code, and the string that is then read as nothing else. */
export interface Evaluated {
  code: string;
  holder: AnyNode;
  /** Whether it runs within a function, so that no other script sees its variables. */
  isEnclosed?: boolean;
}

export function evaluatedAt(node: AnyNode, source: string): Evaluated | undefined {
  const url = stringOf(node);
  if (url !== undefined) {
    const code = codeInUrl(url);
    // The start of an address that is still to be joined is no code yet.
    return code && nodesOf(code) ? { code, holder: node } : undefined;
  }
  if (!isCall(node) || !/^(eval|Function|setTimeout|setInterval)$/.test(nameOf(node.callee))) return undefined;
  const given = node.arguments.at(nameOf(node.callee) === 'Function' ? -1 : 0);
  if (!given) return undefined;
  const isWrapped = nameOf(node.callee) === 'eval' && isCall(given);
  if (isWrapped && given.callee.type === 'FunctionExpression') {
    const [code] = unpackedIn(source.slice(given.start, given.end));
    return code === undefined ? undefined : { code, holder: given };
  }
  // webpack passes the code through `runtime.ts()`, for Trusted Types.
  const wrapper = isWrapped ? nameOf(given.callee) : '';
  const holder = isWrapped && /^(ts|atob)$/.test(wrapper) ? given.arguments[0] : given;
  const text = stringOf(holder);
  const code = text !== undefined && wrapper === 'atob' ? base64Decoded(text) : text;
  const isEnclosed =
    node.callee.type === 'Identifier' && node.callee.name === 'eval' && functionAround(node) !== undefined;
  return holder && code !== undefined ? { code, holder, isEnclosed } : undefined;
}
