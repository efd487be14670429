import { Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

/** The custom property that a user's text is, if it is one: `--brand`, or `var(--brand)` as copied from a rule. */
export function customPropertyIn(text: string): string | undefined {
  const tokens = new Tokens(text.trim().replace(/^var\(\s*(.*?)\s*\)$/is, '$1'));
  const only = tokens.take();
  const isName = typeOf(only) === TokenType.Ident && valueOf(only).startsWith('--') && tokens.at(TokenType.EOF);
  return isName ? valueOf(only) : undefined;
}
