import type { NON_FINITE_FORMS } from '../../contracts/request/defaults.ts';
import type { Decimal } from '../decimal.ts';
import { asciiSetWithout, ByteOutput } from '../output.ts';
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
  nonFinite?: (typeof NON_FINITE_FORMS)[number];
}

const QUOTE = 0x22;
const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;
const NEVER_ESCAPED = asciiSetWithout(new RegExp(`/|${NEEDS_ESCAPE.source}`));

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

export class JsonFormatter implements Formatter {
  readonly output = new ByteOutput();
  readonly #layout: Layout;
  readonly #extraEscapes: RegExp | undefined;
  readonly #nonFinite: JsonFormatOptions['nonFinite'];
  readonly #terminator: string;
  readonly #enclosing: Spacing[] = [];
  #spacing: Spacing = { first: '', later: '', last: '', indentation: '' };
  #follows: 'start' | 'key' | 'value' = 'start';

  /** `terminator` follows each outermost value. */
  constructor(options: JsonFormatOptions, terminator = '') {
    this.#layout = layoutOf(options.pretty);
    this.#extraEscapes = extraEscapes(options);
    this.#nonFinite = options.nonFinite ?? 'error';
    this.#terminator = terminator;
  }

  startObject(): void {
    this.#open('{', false);
  }

  key(name: string): void {
    this.#separate();
    this.#string(name);
    this.output.text(this.#layout.keySeparator);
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
    this.#separate();
    if (typeof value === 'string') this.#string(value);
    else if (typeof value === 'number') this.output.text(this.#formatNumber(value));
    else if (value instanceof Uint8Array) this.#string(base64(value));
    else this.output.text(String(value));
    this.#endValue();
  }

  async *textInPieces(pieces: AsyncIterable<string>): AsyncGenerator<void, void> {
    this.#separate();
    this.output.byte(QUOTE);
    for await (const piece of pieces) yield this.output.text(this.#escape(piece));
    this.output.byte(QUOTE);
    this.#endValue();
  }

  bytesInPieces(pieces: AsyncIterable<Uint8Array>): AsyncIterable<void, void> {
    return this.textInPieces(base64Pieces(pieces));
  }

  refusal(value: number | Decimal): string | undefined {
    if (typeof value !== 'number' || Number.isFinite(value) || this.#nonFinite !== 'error') return undefined;
    return `JSON has no ${value}; choose a stand-in with the non-finite option`;
  }

  end(): void {}

  #separate(): void {
    if (this.#follows !== 'key')
      this.output.text(this.#follows === 'start' ? this.#spacing.first : this.#spacing.later);
  }

  #open(bracket: string, isInline: boolean): void {
    this.#separate();
    this.output.text(bracket);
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
    if (this.#follows !== 'start') this.output.text(this.#spacing.last);
    this.output.text(bracket);
    this.#spacing = this.#enclosing.pop() ?? this.#spacing;
    this.#endValue();
  }

  #endValue(): void {
    if (this.#enclosing.length === 0) this.output.text(this.#terminator);
    this.#follows = 'value';
  }

  #escape(text: string): string {
    const escaped = NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
    return this.#extraEscapes ? escaped.replace(this.#extraEscapes, escapeCharacter) : escaped;
  }

  #string(text: string): void {
    this.output.byte(QUOTE);
    if (!this.output.copyShortText(text, NEVER_ESCAPED)) this.output.text(this.#escape(text));
    this.output.byte(QUOTE);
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
