// One selector that a browser rejects makes it drop the whole rule, and some stylesheets count on that.
// So a selector may leave a list only if no browser could have been rejecting it.
import { type CSSToken, textOf, Tokens, TokenType, typeOf, valueOf } from '../css/tokens.ts';

const PSEUDO_CLASS =
  'link|visited|hover|active|focus|target|root|empty|checked|enabled|disabled|required|optional|valid|invalid|' +
  'indeterminate|(?:first|last|only)-(?:child|of-type)';
const NTH = String.raw`:nth-(?:last-)?(?:child|of-type)\(N\)`;
const ATTRIBUTE = String.raw`\[ ?I ?(?:[~|^$*]?= ?[IS] ?)?\]`;
const SIMPLE = String.raw`(?:\.I|H|${ATTRIBUTE}|${NTH}|:(?:${PSEUDO_CLASS}))`;
const PART = String.raw`(?:${SIMPLE}|&|:not\( ?(?:I|${SIMPLE}) ?\))`;
const COMPOUND = `(?:[I*]${PART}*|${PART}+)`;
const PSEUDO_ELEMENT = '::?(?:before|after|first-line|first-letter)';
const COMBINATOR = '(?: ?[>+~] ?| )';
const PORTABLE = new RegExp(`^(?:${COMPOUND}${COMBINATOR})*(?:${COMPOUND}(?:${PSEUDO_ELEMENT})?|${PSEUDO_ELEMENT})$`);

const NTH_ARGUMENT = /(?<=:nth-[a-z-]+\()\s*(?:odd|even|[+-]?\d+|[+-]?\d*n(?:\s*[+-]\s*\d+)?)\s*(?=\))/gi;
const MAX_SELECTOR_LENGTH = 2000;

/**
 * Reduces a token to its kind: `I` for a name, `S` for a string, `N` for an `:nth` argument and `H` for an id. So
 * `a.btn[type="x"]:hover` has the shape `I.I[I=S]:hover`, which `PORTABLE` is matched against.
 */
function shapeOf(token: CSSToken, afterColon: boolean): string {
  switch (typeOf(token)) {
    case TokenType.Ident:
      return afterColon ? textOf(token).toLowerCase() : 'I';
    case TokenType.Function:
      return `${valueOf(token).toLowerCase()}(`;
    case TokenType.Hash:
      return /^#-?(\d|$)/.test(textOf(token)) ? '?' : 'H';
    case TokenType.String:
      return 'S';
    case TokenType.Number:
      return textOf(token) === '0' ? 'N' : '?';
    case TokenType.Whitespace:
      return ' ';
    default:
      return textOf(token);
  }
}

/** Whether the selector is certainly valid in every browser, because it uses only long-supported syntax. */
export function isPortable(selector: string): boolean {
  if (selector.length > MAX_SELECTOR_LENGTH) return false;
  const tokens = new Tokens(selector.replace(NTH_ARGUMENT, '0'));
  let shape = '';
  while (!tokens.at(TokenType.EOF)) shape += shapeOf(tokens.take(), shape.endsWith(':'));
  return PORTABLE.test(shape);
}
