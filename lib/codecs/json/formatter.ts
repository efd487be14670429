import { Decimal } from '../decimal.ts';
import type { Formatter, Scalar } from '../tokens.ts';
import { type Layout, layoutOf, type PrettyOptions } from './layout.ts';

export interface JsonFormatOptions {
  pretty?: boolean | PrettyOptions;
  /** Write everything past ASCII as `\uXXXX`. */
  escapeNonAscii?: boolean;
  /** Escape U+2028 and U+2029, which end a line in older JavaScript. */
  escapeLineSeparators?: boolean;
  /** Write `/` as `\/`, so that `</script>` cannot appear. */
  escapeSlashes?: boolean;
  /** What to write for NaN and the infinities, which JSON lacks. Default `error`. */
  nonFinite?: 'error' | 'null' | 'string' | 'literal';
}

const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

function extraEscapes({ escapeNonAscii, escapeLineSeparators, escapeSlashes }: JsonFormatOptions): RegExp | undefined {
  const ranges = [escapeNonAscii && '\\u0080-\\uffff', escapeLineSeparators && '\\u2028\\u2029', escapeSlashes && '/'];
  return ranges.some(Boolean) ? new RegExp(`[${ranges.filter(Boolean).join('')}]`, 'g') : undefined;
}

function escapeCharacter(character: string): string {
  return character === '/' ? '\\/' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function base64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
}

/** What is written before the first and each later member of a container, and before its end. */
interface Spacing {
  first: string;
  later: string;
  last: string;
  indentation: string;
}

export class JsonFormatter implements Formatter<string> {
  readonly #layout: Layout;
  readonly #extraEscapes: RegExp | undefined;
  readonly #nonFinite: JsonFormatOptions['nonFinite'];
  readonly #terminator: string;
  readonly #enclosing: Spacing[] = [];
  #spacing: Spacing = { first: '', later: '', last: '', indentation: '' };
  #follows: 'start' | 'key' | 'value' = 'start';
  #output = '';

  /** `terminator` follows each outermost value. */
  constructor(options: JsonFormatOptions, terminator = '') {
    this.#layout = layoutOf(options.pretty);
    this.#extraEscapes = extraEscapes(options);
    this.#nonFinite = options.nonFinite ?? 'error';
    this.#terminator = terminator;
  }

  get length(): number {
    return this.#output.length;
  }

  take(): string {
    const output = this.#output;
    this.#output = '';
    return output;
  }

  startObject(): void {
    this.#open('{', false);
  }

  key(name: string): void {
    this.#output += `${this.#separator()}"${this.#escape(name)}"${this.#layout.keySeparator}`;
    this.#follows = 'key';
  }

  endObject(): void {
    this.#close('}');
  }

  startArray(): void {
    this.#open('[', this.#layout.inlineArrays);
  }

  endArray(): void {
    this.#close(']');
  }

  scalar(value: Scalar): void {
    this.#endValue(this.#separator() + this.#format(value));
  }

  async *textInPieces(pieces: AsyncIterable<string>): AsyncGenerator<void, void> {
    this.#output += `${this.#separator()}"`;
    for await (const piece of pieces) {
      this.#output += this.#escape(piece);
      yield;
    }
    this.#endValue('"');
  }

  bytesInPieces(pieces: AsyncIterable<Uint8Array>): AsyncIterable<void, void> {
    return this.textInPieces(base64Pieces(pieces));
  }

  refusal(value: number | Decimal): string | undefined {
    if (typeof value !== 'number' || Number.isFinite(value) || this.#nonFinite !== 'error') return undefined;
    return `JSON has no ${value}; choose a stand-in with the non-finite option`;
  }

  end(): void {}

  #separator(): string {
    if (this.#follows === 'key') return '';
    return this.#follows === 'start' ? this.#spacing.first : this.#spacing.later;
  }

  #open(bracket: string, isInline: boolean): void {
    this.#output += this.#separator() + bracket;
    this.#follows = 'start';
    this.#enclosing.push(this.#spacing);
    const { indent, lineBreak, itemSeparator, inlineSeparator } = this.#layout;
    const outer = this.#spacing.indentation;
    const first = lineBreak + outer + indent;
    this.#spacing = isInline
      ? { first: '', later: inlineSeparator, last: '', indentation: outer }
      : { first, later: itemSeparator + first, last: lineBreak + outer, indentation: outer + indent };
  }

  #close(bracket: string): void {
    const space = this.#follows === 'start' ? '' : this.#spacing.last;
    this.#spacing = this.#enclosing.pop() ?? this.#spacing;
    this.#endValue(space + bracket);
  }

  #endValue(text: string): void {
    this.#output += this.#enclosing.length === 0 ? text + this.#terminator : text;
    this.#follows = 'value';
  }

  #escape(text: string): string {
    const escaped = NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
    return this.#extraEscapes ? escaped.replace(this.#extraEscapes, escapeCharacter) : escaped;
  }

  #format(value: Scalar): string {
    if (typeof value === 'string') return `"${this.#escape(value)}"`;
    if (typeof value === 'number') return this.#formatNumber(value);
    if (value instanceof Decimal) return value.text;
    return value instanceof Uint8Array ? `"${this.#escape(base64(value))}"` : String(value);
  }

  #formatNumber(value: number): string {
    if (Object.is(value, -0)) return '-0';
    if (Number.isFinite(value) || this.#nonFinite === 'literal') return String(value);
    return this.#nonFinite === 'string' ? `"${value}"` : 'null';
  }
}

async function* base64Pieces(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let rest: Uint8Array = new Uint8Array();
  for await (const piece of pieces) {
    const bytes = Buffer.concat([rest, piece]);
    const wholeLength = bytes.length - (bytes.length % 3);
    yield base64(bytes.subarray(0, wholeLength));
    rest = bytes.subarray(wholeLength);
  }
  yield base64(rest);
}
