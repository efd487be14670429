import { limitError, type Position, ReadError } from '../errors.ts';
import { MAX_DEPTH, MAX_NUMBER_LENGTH, MAX_VALUE_LENGTH } from '../limits.ts';
import type { Parser, TokenSink } from '../tokens.ts';
import { isLiteralCharacter, readLiteral, type LiteralOptions } from './literals.ts';

const [TAB, LF, CR, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [0x09, 0x0a, 0x0d, 0x20, 0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];

const ESCAPES: Record<string, string> = { '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** What may come next, in the words of an error message. */
const EXPECTED = {
  value: 'a value',
  firstItem: 'a value or "]"',
  afterItem: '"," or "]"',
  key: 'a key in double quotes',
  firstKey: 'a key in double quotes or "}"',
  colon: '":"',
  afterField: '"," or "}"',
  nothing: 'nothing more',
} as const;
type State = keyof typeof EXPECTED;

const MAX_QUOTED_LENGTH = 30;

function quote(text: string): string {
  if (/^[\p{C}\p{Z}]$/u.test(text)) return `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
  return shown === '"' ? 'a double quote' : `"${shown}"`;
}

export class JsonParser implements Parser<string> {
  readonly #sink: TokenSink;
  readonly #options: LiteralOptions;
  #state: State = 'value';
  /** The state that follows a value, here and in each enclosing container. */
  #afterValue: State;
  readonly #enclosing: State[] = [];
  /** The decoded start of a string that is still open. */
  #string: string | undefined;
  /** The start of a literal or an escape that continues in the next chunk. */
  #pending = '';
  /** The offsets of the text being scanned, of its line and of the last carriage return. */
  #offset = 0;
  #lineOffset = 0;
  #returnOffset = -2;
  #line = 1;
  /** Where the latest token starts in the text being scanned. */
  #tokenIndex = 0;

  constructor(sink: TokenSink, count: 'one' | 'many', options: LiteralOptions) {
    this.#sink = sink;
    this.#options = options;
    this.#afterValue = count === 'one' ? 'nothing' : 'value';
  }

  push(chunk: string): string | undefined {
    this.#scan(this.#pending + chunk, false);
    return this.#state === 'nothing' && this.#pending !== '' ? this.#pending : undefined;
  }

  end(): void {
    this.#scan(this.#pending, true);
    if (this.#string !== undefined) this.#fail('the input ends inside a string', this.#pending.length);
    if (this.#enclosing.length > 0) this.#fail(`expected ${EXPECTED[this.#state]}, but the input ends`, 0);
  }

  position(index = this.#tokenIndex): Position {
    const offset = this.#offset + index;
    return { format: 'JSON', offset, line: this.#line, column: offset - this.#lineOffset + 1 };
  }

  #scan(text: string, isLast: boolean): void {
    let index = this.#string === undefined ? 0 : this.#readString(text, 0, this.#string);
    while (index < text.length && this.#string === undefined) {
      const code = text.charCodeAt(index);
      if (code === SPACE || code === TAB) index++;
      else if (code === LF || code === CR) this.#endLine(code, index++);
      else {
        this.#tokenIndex = index;
        const next = this.#readToken(text, index, code, isLast);
        if (next === index) break;
        index = next;
      }
    }
    this.#offset += index;
    this.#tokenIndex = 0;
    this.#pending = text.slice(index);
  }

  #endLine(code: number, index: number): void {
    const offset = this.#offset + index;
    if (code === CR) this.#returnOffset = offset;
    if (this.#returnOffset !== offset - 1) this.#line++;
    this.#lineOffset = offset + 1;
  }

  /** Returns the index after the token, or the same index if scanning must stop there. */
  #readToken(text: string, index: number, code: number, isLast: boolean): number {
    const state = this.#state;
    if (state === 'value' || (state === 'firstItem' && code !== CLOSE_BRACKET)) {
      if (code === QUOTE) return this.#readString(text, index + 1, '');
      if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.#readLiteral(text, index, isLast);
      this.#open(code, index);
    } else if (code === QUOTE && (state === 'key' || state === 'firstKey')) {
      return this.#readString(text, index + 1, '');
    } else if (code === COLON && state === 'colon') this.#state = 'value';
    else if (code === COMMA && state === 'afterField') this.#state = 'key';
    else if (code === COMMA && state === 'afterItem') this.#state = 'value';
    else if (code === CLOSE_BRACE && (state === 'afterField' || state === 'firstKey')) this.#close(code);
    else if (code === CLOSE_BRACKET && (state === 'afterItem' || state === 'firstItem')) this.#close(code);
    else if (state === 'nothing') return index;
    else this.#failAtCharacter(text, index);
    return index + 1;
  }

  #open(code: number, index: number): void {
    if (this.#enclosing.push(this.#afterValue) > MAX_DEPTH) throw limitError('nesting-too-deep', this.position(index));
    this.#state = code === OPEN_BRACE ? 'firstKey' : 'firstItem';
    this.#afterValue = code === OPEN_BRACE ? 'afterField' : 'afterItem';
    if (code === OPEN_BRACE) this.#sink.startObject();
    else this.#sink.startArray();
  }

  #close(code: number): void {
    this.#state = this.#afterValue = this.#enclosing.pop() ?? 'nothing';
    if (code === CLOSE_BRACE) this.#sink.endObject();
    else this.#sink.endArray();
  }

  #readLiteral(text: string, start: number, isLast: boolean): number {
    let end = start;
    while (end < text.length && isLiteralCharacter(text.charCodeAt(end)) && end - start <= MAX_NUMBER_LENGTH) end++;
    if (end === start) this.#failAtCharacter(text, start);
    const word = text.slice(start, end);
    if (word.length > MAX_NUMBER_LENGTH) {
      if (/^[-\d]/.test(word)) throw limitError('number-too-long', this.position(start));
    } else if (end === text.length && !isLast) return start;
    const value = readLiteral(word, this.#options);
    if (value === undefined) {
      const cure = /^(?:NaN|-?Infinity)$/.test(word) ? ', which only the non-finite option allows' : '';
      this.#fail(`expected ${EXPECTED[this.#state]}, but found ${quote(word)}${cure}`, start);
    }
    this.#state = this.#afterValue;
    this.#sink.scalar(value);
    return end;
  }

  #readString(text: string, start: number, decodedBefore: string): number {
    let decoded = decodedBefore;
    let runStart = start;
    let index = start;
    let code = 0;
    while (index < text.length && (code = text.charCodeAt(index)) !== QUOTE) {
      if (code < SPACE) this.#failAtControl(text, index);
      if (code !== BACKSLASH) {
        index++;
        continue;
      }
      const end = index + (text[index + 1] === 'u' ? 6 : 2);
      if (end > text.length) break;
      decoded += text.slice(runStart, index) + this.#readEscape(text, index, end);
      runStart = index = end;
    }
    decoded += text.slice(runStart, index);
    if (decoded.length > MAX_VALUE_LENGTH) throw limitError('value-too-long', this.position(index));
    this.#string = code === QUOTE ? undefined : decoded;
    if (code !== QUOTE) return index;

    const isKey = this.#state === 'key' || this.#state === 'firstKey';
    this.#state = isKey ? 'colon' : this.#afterValue;
    if (isKey) this.#sink.key(decoded);
    else this.#sink.scalar(decoded);
    return index + 1;
  }

  #readEscape(text: string, start: number, end: number): string {
    const name = text.slice(start + 1, end);
    if (name.length > 1 && /^u[\da-fA-F]{4}$/.test(name)) return String.fromCharCode(parseInt(name.slice(1), 16));
    return ESCAPES[name] ?? this.#fail(`"\\${name}" is no escape; a backslash itself is written "\\\\"`, start);
  }

  #failAtControl(text: string, index: number): never {
    const isLineEnd = text[index] === '\n' || text[index] === '\r';
    this.#fail(isLineEnd ? 'the line ends inside a string' : `${quote(text.charAt(index))} must be escaped`, index);
  }

  #failAtCharacter(text: string, index: number): never {
    const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
    this.#fail(`expected ${EXPECTED[this.#state]}, but found ${quote(character)}`, index);
  }

  #fail(problem: string, index: number): never {
    throw new ReadError('invalid-json', problem, this.position(index));
  }
}
