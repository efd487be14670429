import { parse, printParseErrorCode, visit } from 'jsonc-parser';

/** @limit other Config file nesting: {MAX_NESTING} levels. */
const MAX_NESTING = 100;
const OPTIONS = { allowTrailingComma: true };
const STRING_OR_PADDING = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)|[ \t]{1000}[ \t]*/g;
const MISTAKES: Record<string, string> = {
  InvalidSymbol: 'this is not JSON, where keys and text go in straight double quotes',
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

/** Reads JSON as people write it, with comments and trailing commas. Its errors give a place, and never a value. */
export function parseJsonc(written: string): unknown {
  // The scanner appends whitespace one character at a time, which takes minutes for megabytes of it.
  const text = written.replace(STRING_OR_PADDING, '$1');
  const keysByDepth: Set<string>[] = [];
  const open = (_offset: number, _length: number, line: number, column: number): void => {
    if (keysByDepth.push(new Set()) > MAX_NESTING) refuse(line, column, `more than ${MAX_NESTING} levels are nested`);
  };
  const close = (): unknown => keysByDepth.pop();
  visit(
    text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = keysByDepth.at(-1);
        if (keys?.has(key)) refuse(line, column, 'this key was given before, and one of the two would be lost');
        keys?.add(key);
      },
      onError: (code, _offset, _length, line, column) =>
        refuse(line, column, MISTAKES[printParseErrorCode(code)] ?? 'this is not JSON'),
    },
    OPTIONS,
  );
  return parse(text, [], OPTIONS);
}

function refuse(lineIndex: number, columnIndex: number, mistake: string): never {
  throw new SyntaxError(`line ${lineIndex + 1}, column ${columnIndex + 1}: ${mistake}`);
}
