import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { splitLines } from './text.ts';

const MISTAKES: Record<string, string> = {
  InvalidSymbol: 'keys and text go in straight double quotes',
  InvalidEscapeCharacter: 'a backslash must be doubled, as in "C:\\\\site"',
  InvalidUnicode: 'a backslash must be doubled, as in "C:\\\\users"',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more after the end',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a closing quote is missing',
};

/** Reads JSON as people write it, with comments and trailing commas. Its errors give a place, and never quote the text. */
export function parseJsonc(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const lines = splitLines(text.slice(0, first.offset));
  const mistake = MISTAKES[printParseErrorCode(first.error)] ?? 'this is not JSON';
  throw new SyntaxError(`line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}: ${mistake}`);
}
