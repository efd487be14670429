// Finds the keyframes, fonts and custom properties that CSS text may name. A name too many only keeps a definition,
// so no shorthand is parsed: `animation: 1s ease fade` names the keyframes `ease` and `fade`.
import type { DefinitionKind } from '../contracts/results/definition.ts';
import { digest } from '../text/digest.ts';
import { isBlank, Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

/** A font's name may be written without quotes, in up to this many words. */
const MAX_FAMILY_WORDS = 12;
/** The name in a key that stands for all names of its kind. No CSS name holds a null. */
export const ANY_NAME = '\0';

/** Font families match in any case. Keyframes and custom properties do not. */
export function definitionKey(kind: DefinitionKind, name: string): number {
  const spelling = kind === 'font-face' ? name.toLowerCase().trim().replace(/\s+/g, ' ') : name;
  return Number.parseInt(digest(`${kind} ${spelling}`).slice(0, 8), 16);
}

/** What the plain words in a property's value may be. A variable's value may end up in any property. */
function kindsNamedBy(property: string): DefinitionKind[] {
  if (/^(--|initial-value$|result$)/i.test(property)) return ['keyframes', 'font-face'];
  if (/animation(-name)?$/i.test(property)) return ['keyframes'];
  return /font(-family)?$/i.test(property) ? ['font-face'] : [];
}

/** The at-rules with arguments or defaults, which may end up in any property. */
const TAKES_VALUES = /^(function|mixin|macro|apply|include|container|value)$/i;

/** Whether `keysNamedIn` could find anything. Most declarations are passed over by this alone. */
export const mayNameDefinitions = (css: string): boolean => /--|\\|animation|font|initial-value/i.test(css);

/**
 * Takes declarations, whole rules or an at-rule. The name of a property is no reference to it:
 *
 *   --a: var(--b, wobble)       names the property --b, and keyframes and fonts called --b or wobble
 *   font: bold 1em Text Face    names the fonts bold, Text, Text Face and Face
 */
export function keysNamedIn(css: string): number[] {
  const keys = new Set<number>();
  const add = (kind: DefinitionKind, name: string): unknown => keys.add(definitionKey(kind, name));
  let property: string | undefined;
  let kinds: DefinitionKind[] = [];
  let words: string[] = [];
  let depth = 0;
  for (const tokens = new Tokens(css); !tokens.at(TokenType.EOF);) {
    const token = tokens.take();
    if (isBlank(token)) continue;
    const [type, value] = [typeOf(token), valueOf(token)];
    if (type !== TokenType.Ident) words = [];
    if (type === TokenType.Function || type === TokenType.OpenParen) depth++;
    if (type === TokenType.CloseParen) depth = Math.max(0, depth - 1);
    else if (type === TokenType.Semicolon || type === TokenType.OpenCurly || type === TokenType.CloseCurly) {
      // In parentheses no declaration starts: `if(style(--dark: 1): fade; else: spin)`.
      if (depth === 0) property = undefined;
    } else if (type === TokenType.Ident) {
      tokens.skipBlanks();
      if (property === undefined && depth === 0 && tokens.at(TokenType.Colon)) {
        [property, kinds] = [value, kindsNamedBy(value)];
        continue;
      }
      if (value.startsWith('--')) add('custom-property', value);
      if (kinds.includes('keyframes')) add('keyframes', value);
      if (!kinds.includes('font-face')) continue;
      words = [...words, value].slice(-MAX_FAMILY_WORDS);
      for (const start of words.keys()) add('font-face', words.slice(start).join(' '));
    } else if (type === TokenType.String) for (const kind of kinds) add(kind, value);
    else if (type === TokenType.AtKeyword) kinds = TAKES_VALUES.test(value) ? kindsNamedBy('--') : [];
    else if (type === TokenType.Function) {
      // `attr()` takes a name from the markup. In a variable it is mostly text for `content`, unless it has a `type()`.
      if (value.toLowerCase() === (property?.startsWith('--') ? 'type' : 'attr')) {
        for (const kind of kinds) add(kind, ANY_NAME);
      }
    }
  }
  return [...keys];
}
