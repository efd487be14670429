import { Decimal } from '../decimal.ts';
import type { Formatter, Scalar } from '../tokens.ts';
import { END_OF_CONTENT, END_OF_STRING, FLAG, KEY, SIGNATURE, TABLE_SIZE, VALUE } from './format.ts';
import { SmileOutput } from './output.ts';
import { bigintToBytes } from './packing.ts';
import { encodeUtf8 } from './utf8.ts';

export interface SmileFormatOptions {
  /** Write a key that was seen before as a reference to it. Default true. */
  sharedNames?: boolean;
  /** The same for strings of up to 64 bytes. Default true. */
  sharedValues?: boolean;
  /** Write bytes as they are. That is smaller than 7-bit form, but they may then look like markers. */
  rawBinary?: boolean;
  /** Close the output with the byte 0xFF. */
  endMarker?: boolean;
}

const MAX_SHORT_BYTES = 64;
const MAX_SHORT_UNICODE_KEY_BYTES = 56;
const SHORT_VALUE_REFERENCES = 31;
const SHORT_KEY_REFERENCES = 64;

const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);
const isInt32 = (value: number): boolean => (value | 0) === value;
const zigzag32 = (value: number): number => ((value << 1) ^ (value >> 31)) >>> 0;

/** From this length, a V8 substring keeps its whole parent string in memory, so it is copied. */
const MIN_SLICE_LENGTH = 13;
const detached = (text: string): string => (text.length < MIN_SLICE_LENGTH ? text : ` ${text}`.slice(1));

/** The strings that a reader will have in its table, by index. */
class SharedStrings {
  indexes = new Map<string, number>();
  #count = 0;

  add(text: string): void {
    if (this.#count === TABLE_SIZE) {
      // V8 links a cleared Map's table to the next one, which would keep each alive until a full collection.
      this.indexes = new Map();
      this.#count = 0;
    }
    // A reference that ended in 0xFE or 0xFF would look like a marker, so those places are never referred to.
    if ((this.#count & 0xff) < 0xfe) this.indexes.set(detached(text), this.#count);
    this.#count++;
  }
}

export class SmileFormatter implements Formatter {
  readonly output = new SmileOutput();
  readonly #names: SharedStrings | undefined;
  readonly #values: SharedStrings | undefined;
  readonly #rawBinary: boolean;
  readonly #endMarker: boolean;

  constructor({ sharedNames = true, sharedValues = true, rawBinary = false, endMarker = false }: SmileFormatOptions) {
    this.#names = sharedNames ? new SharedStrings() : undefined;
    this.#values = sharedValues ? new SharedStrings() : undefined;
    this.#rawBinary = rawBinary;
    this.#endMarker = endMarker;
    const flags =
      (sharedNames ? FLAG.sharedNames : 0) | (sharedValues ? FLAG.sharedValues : 0) | (rawBinary ? FLAG.rawBinary : 0);
    this.output.bytes(Uint8Array.of(...SIGNATURE, flags));
  }

  startObject(): void {
    this.output.byte(VALUE.startObject);
  }

  key(name: string): void {
    if (name === '') return this.output.byte(KEY.empty);
    const index = this.#names?.indexes.get(name);
    if (index === undefined) {
      this.#text(name, KEY, MAX_SHORT_UNICODE_KEY_BYTES, KEY.long);
      this.#names?.add(name);
    } else if (index < SHORT_KEY_REFERENCES) this.output.byte(KEY.shortReference + index);
    else this.#longReference(KEY.longReference, index);
  }

  endObject(): void {
    this.output.byte(KEY.endObject);
  }

  startArray(): void {
    this.output.byte(VALUE.startArray);
  }

  endArray(): void {
    this.output.byte(VALUE.endArray);
  }

  scalar(value: Scalar): void {
    if (typeof value === 'string') this.#string(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') this.output.byte(value ? VALUE.true : VALUE.false);
    else if (typeof value === 'bigint') this.#bigint(value);
    else if (value === null) this.output.byte(VALUE.null);
    else if (value instanceof Decimal) this.#decimal(value);
    else this.#binary(value);
  }

  async *textInPieces(pieces: AsyncIterable<string>): AsyncGenerator<void, void> {
    this.output.byte(VALUE.longUnicode);
    for await (const piece of pieces) yield this.output.bytes(encodeUtf8(piece));
    this.output.byte(END_OF_STRING);
  }

  /** SMILE puts the length before the bytes, so they have to be held. */
  async *bytesInPieces(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<void, void> {
    const held: Uint8Array[] = [];
    for await (const piece of pieces) held.push(piece);
    yield this.#binary(Buffer.concat(held));
  }

  refusal(value: number | Decimal): string | undefined {
    if (typeof value === 'number' || isInt32(value.toParts().scale)) return undefined;
    return `the exponent of ${value.text} does not fit in the 32 bits that SMILE has for it`;
  }

  end(): void {
    if (this.#endMarker) this.output.byte(END_OF_CONTENT);
  }

  #string(text: string): void {
    if (text === '') return this.output.byte(VALUE.emptyString);
    const index = text.length <= MAX_SHORT_BYTES ? this.#values?.indexes.get(text) : undefined;
    if (index === undefined) {
      if (this.#text(text, VALUE, MAX_SHORT_BYTES, VALUE.longUnicode, VALUE.longAscii)) this.#values?.add(text);
    } else if (index < SHORT_VALUE_REFERENCES) this.output.byte(index + 1);
    else this.#longReference(VALUE.longReference, index);
  }

  /** Returns whether the text was short enough for its token to give its length. */
  #text(
    text: string,
    { shortAscii, shortUnicode }: typeof KEY | typeof VALUE,
    maxShortUnicodeBytes: number,
    longUnicode: number,
    longAscii = longUnicode,
  ): boolean {
    const output = this.output;
    const bytes = isAscii(text) ? undefined : encodeUtf8(text);
    const isShort = bytes ? bytes.length <= maxShortUnicodeBytes : text.length <= MAX_SHORT_BYTES;
    if (bytes) {
      output.byte(isShort ? shortUnicode + bytes.length - 2 : longUnicode);
      output.bytes(bytes);
    } else {
      output.byte(isShort ? shortAscii + text.length - 1 : longAscii);
      output.text(text);
    }
    if (!isShort) output.byte(END_OF_STRING);
    return isShort;
  }

  #longReference(token: number, index: number): void {
    this.output.byte(token + (index >> 8));
    this.output.byte(index & 0xff);
  }

  #number(value: number): void {
    const output = this.output;
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) {
      output.byte(VALUE.float64);
      output.double(value);
    } else if (!isInt32(value)) this.#bigint(BigInt(value));
    else if (value >= -16 && value <= 15) output.byte(VALUE.smallInteger + zigzag32(value));
    else {
      output.byte(VALUE.int32);
      output.varint(zigzag32(value));
    }
  }

  #bigint(value: bigint): void {
    if (isInt32(Number(value))) return this.#number(Number(value));
    const isInt64 = BigInt.asIntN(64, value) === value;
    this.output.byte(isInt64 ? VALUE.int64 : VALUE.bigInteger);
    if (isInt64) this.output.bigVarint((value << 1n) ^ (value >> 63n));
    else this.output.sevenBitBytes(bigintToBytes(value));
  }

  #decimal(value: Decimal): void {
    // A BigDecimal has no negative zero.
    if (/^-0(\.0+)?(e|$)/i.test(value.text)) return this.#number(-0);
    const { unscaled, scale } = value.toParts();
    this.output.byte(VALUE.bigDecimal);
    this.output.varint(zigzag32(scale));
    this.output.sevenBitBytes(bigintToBytes(unscaled));
  }

  #binary(bytes: Uint8Array): void {
    this.output.byte(this.#rawBinary ? VALUE.rawBinary : VALUE.sevenBitBinary);
    if (!this.#rawBinary) return this.output.sevenBitBytes(bytes);
    this.output.varint(bytes.length);
    this.output.bytes(bytes);
  }
}
