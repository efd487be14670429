import { isBlank, startOf, Tokens, TokenType } from './tokens.ts';

/** One selector of a list, without the space and comments around it. Offsets are into the list's text. */
export interface ListedSelector {
  selector: string;
  start: number;
  end: number;
}

/** Splits at the commas that are outside brackets, strings, escapes and comments. Empty members are kept. */
export function splitSelectorList(list: string): ListedSelector[] {
  const tokens = new Tokens(list);
  const members: ListedSelector[] = [];
  do {
    tokens.skipBlanks();
    const start = tokens.at(TokenType.EOF) ? list.length : startOf(tokens.current);
    let end = start;
    while (!tokens.at(TokenType.Comma) && !tokens.at(TokenType.EOF)) {
      const blank = isBlank(tokens.current);
      tokens.skipValue();
      if (!blank) end = tokens.consumedTo;
    }
    members.push({ selector: list.slice(start, end), start, end });
  } while (tokens.take()[0] === TokenType.Comma);
  return members;
}
