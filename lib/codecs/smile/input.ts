import { limitError, type Position, ReadError } from '../errors.ts';
import { MAX_VALUE_LENGTH } from '../limits.ts';
import { END_OF_STRING } from './format.ts';
import { packedLength, unpackSevenBit } from './packing.ts';
import { decodeUtf8 } from './utf8.ts';

/** Thrown when a token runs past the bytes so far. The token is read again from its start when more have come. */
export const CUT_SHORT = new Error('The token is cut short.');

const MAX_VARINT_BYTES = 10;
/** Seven bytes hold 48 bits, which a double holds exactly. */
const MAX_EXACT_VARINT_BYTES = 7;

const floatView = new DataView(new ArrayBuffer(8));

/** The bytes that have arrived, and the readers for the parts of a token. */
export class SmileInput {
  #bytes: Buffer = Buffer.alloc(0);
  #index = 0;
  #tokenStart = 0;
  /** The offset of `#bytes` in the whole input. */
  #offset = 0;
  /** Chunks are joined only once they can finish the token, or a long one would be copied over and over. */
  #waiting: Uint8Array[] = [];
  #waitingLength = 0;
  #missing: number | 'end-of-string' = 0;
  #declaredLength: number | undefined;

  get isAtEnd(): boolean {
    return this.#index === this.#bytes.length;
  }

  /** Returns whether there is enough to read on. */
  add(chunk: Uint8Array): boolean {
    this.#waiting.push(chunk);
    this.#waitingLength += chunk.length;
    if (this.#missing === 'end-of-string' && !chunk.includes(END_OF_STRING)) {
      this.#checkLength(this.#waitingLength);
      return false;
    }
    if (typeof this.#missing === 'number' && this.#waitingLength < this.#missing) return false;
    this.#bytes =
      this.isAtEnd && this.#waiting.length === 1
        ? Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
        : Buffer.concat([this.rest(), ...this.#waiting]);
    this.#offset += this.#index;
    this.#waiting = [];
    this.#index = this.#tokenStart = this.#waitingLength = this.#missing = 0;
    return true;
  }

  rest(): Uint8Array {
    return new Uint8Array(this.#bytes.subarray(this.#index));
  }

  startToken(): number {
    this.#tokenStart = this.#index;
    this.#declaredLength = undefined;
    return this.byte();
  }

  rewindToken(): void {
    this.#index = this.#tokenStart;
  }

  /** Where the latest token starts. */
  position(): Position {
    return { format: 'SMILE', offset: this.#offset + this.#tokenStart };
  }

  fail(problem: string): never {
    throw new ReadError('invalid-smile', problem, this.position());
  }

  failAtEnd(): never {
    if (this.#declaredLength === undefined) this.fail('the input ends inside a value');
    const problem = `a value declares ${this.#declaredLength} bytes, which is more than the input holds`;
    throw new ReadError('length-past-end', problem, this.position());
  }

  byte(): number {
    return this.#bytes[this.#skip(1)] as number;
  }

  /** An unsigned integer in groups of seven bits, ended by a marked group of six. */
  varint(): number | bigint {
    let value: number | bigint = 0;
    for (let count = 1; count <= MAX_VARINT_BYTES; count++) {
      const byte = this.byte();
      if (byte >= 0xc0) break;
      const [base, digit] = byte < 0x80 ? [0x80, byte] : [0x40, byte & 0x3f];
      value =
        count <= MAX_EXACT_VARINT_BYTES ? Number(value) * base + digit : BigInt(value) * BigInt(base) + BigInt(digit);
      if (byte >= 0x80) return value;
    }
    return this.fail('a number is damaged');
  }

  /** A signed integer of at most this many bits, with its sign in the lowest bit. */
  zigzag(bitCount: 32 | 64): number | bigint {
    const value = this.varint();
    if (value >= 2 ** bitCount) this.fail(`a ${bitCount}-bit integer has more bits than that`);
    if (typeof value === 'number') return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
    return (value >> 1n) ^ -(value & 1n);
  }

  float(bitCount: 32 | 64): number {
    let bits = 0n;
    for (const group of this.#take(Math.ceil(bitCount / 7))) bits = (bits << 7n) | BigInt(group & 0x7f);
    floatView.setBigUint64(0, BigInt.asUintN(64, bits));
    return bitCount === 64 ? floatView.getFloat64(0) : floatView.getFloat32(4);
  }

  length(): number {
    return (this.#declaredLength = Number(this.varint()));
  }

  rawBytes(byteLength: number): Uint8Array {
    this.#checkLength(byteLength);
    return new Uint8Array(this.#take(byteLength));
  }

  sevenBitBytes(byteLength: number): Uint8Array {
    this.#checkLength(byteLength);
    const packed = this.#take(packedLength(byteLength));
    if (packed.some((group) => group >= 0x80)) this.fail('7-bit data holds an 8-bit byte');
    return unpackSevenBit(packed, byteLength);
  }

  text(byteLength: number): string {
    const start = this.#skip(byteLength);
    return decodeUtf8(this.#bytes, start, start + byteLength) ?? this.fail('a string is not UTF-8');
  }

  textToMarker(): string {
    const end = this.#bytes.indexOf(END_OF_STRING, this.#index);
    if (end < 0) this.#waitFor('end-of-string');
    this.#checkLength(end - this.#index);
    const text = this.text(end - this.#index);
    this.#index++;
    return text;
  }

  #take(count: number): Uint8Array {
    return this.#bytes.subarray(this.#skip(count), this.#index);
  }

  /** Advances by `count` bytes, and returns the index where they start. */
  #skip(count: number): number {
    const start = this.#index;
    if (start + count > this.#bytes.length) this.#waitFor(start + count - this.#bytes.length);
    this.#index += count;
    return start;
  }

  #waitFor(missing: number | 'end-of-string'): never {
    this.#missing = missing;
    throw CUT_SHORT;
  }

  #checkLength(byteLength: number): void {
    if (byteLength > MAX_VALUE_LENGTH) throw limitError('value-too-long', this.position());
  }
}
