import { type CSSToken, TokenType, tokenizer } from '@csstools/css-tokenizer';

export { type CSSToken, TokenType };

const CLOSERS = new Map([
  [TokenType.Function, TokenType.CloseParen],
  [TokenType.OpenParen, TokenType.CloseParen],
  [TokenType.OpenSquare, TokenType.CloseSquare],
  [TokenType.OpenCurly, TokenType.CloseCurly],
]);

export const typeOf = (token: CSSToken): TokenType => token[0];
export const textOf = (token: CSSToken): string => token[1];
export const startOf = (token: CSSToken): number => token[2];
export const endOf = (token: CSSToken): number => token[3] + 1;

/** The value of a name or string, without escapes, quotes or a leading `#` or `@`. */
export function valueOf(token: CSSToken): string {
  const data = token[4];
  return data && 'value' in data && typeof data.value === 'string' ? data.value : '';
}

export function isBlank(token: CSSToken): boolean {
  return token[0] === TokenType.Whitespace || token[0] === TokenType.Comment;
}

/** A cursor over the tokens of CSS text. It only moves forward. */
export class Tokens {
  current: CSSToken;
  /** Where the token before the current one ends. */
  consumedTo = 0;
  readonly #next: () => CSSToken;

  constructor(css: string) {
    this.#next = tokenizer({ css }).nextToken;
    this.current = this.#next();
  }

  at(type: TokenType): boolean {
    return this.current[0] === type;
  }

  atDelimiter(character: string): boolean {
    return this.current[0] === TokenType.Delim && this.current[1] === character;
  }

  take(): CSSToken {
    const taken = this.current;
    if (taken[0] === TokenType.EOF) return taken;
    this.consumedTo = endOf(taken);
    this.current = this.#next();
    return taken;
  }

  skipBlanks(): void {
    while (isBlank(this.current)) this.take();
  }

  /** Consumes one token or, at an opening bracket, everything through the matching closing bracket. */
  skipValue(): void {
    const first = CLOSERS.get(typeOf(this.take()));
    if (first === undefined) return;
    const expectedClosers = [first];
    while (expectedClosers.length > 0 && !this.at(TokenType.EOF)) {
      const type = typeOf(this.take());
      const closer = CLOSERS.get(type);
      if (closer !== undefined) expectedClosers.push(closer);
      else if (type === expectedClosers.at(-1)) expectedClosers.pop();
    }
  }
}
