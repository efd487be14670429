import { Decimal } from '../decimal.ts';
import { limitError, type Position } from '../errors.ts';
import { MAX_DEPTH, MAX_NUMBER_LENGTH } from '../limits.ts';
import { checkedBytes } from '../source.ts';
import type { Parser, Scalar, TokenSink } from '../tokens.ts';
import { END_OF_CONTENT, FLAG, KEY, SIGNATURE, TABLE_SIZE, VALUE } from './format.ts';
import { CUT_SHORT, SmileInput } from './input.ts';
import { bytesToBigint } from './packing.ts';

export interface SmileParseOptions {
  /** Refuse input that does not start with the four-byte header. Default true. */
  requireHeader?: boolean;
}

const MAX_NUMBER_BYTES = Math.ceil((MAX_NUMBER_LENGTH * Math.log2(10)) / 8);

function smallestType(integer: number | bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

function share(table: string[] | undefined, text: string): string {
  if (table?.length === TABLE_SIZE) table.length = 0;
  table?.push(text);
  return text;
}

export class SmileParser implements Parser<Uint8Array> {
  readonly #input = new SmileInput();
  readonly #sink: TokenSink;
  readonly #count: 'one' | 'many';
  readonly #enclosing: ('array' | 'object')[] = [];
  #needsHeader: boolean;
  #expectsKey = false;
  #hasValue = false;
  /** Undefined where the header turns sharing off. */
  #names: string[] | undefined = [];
  #values: string[] | undefined;

  constructor(sink: TokenSink, count: 'one' | 'many', { requireHeader = true }: SmileParseOptions) {
    this.#sink = sink;
    this.#count = count;
    this.#needsHeader = requireHeader;
  }

  push(chunk: Uint8Array): Uint8Array | undefined {
    const input = this.#input;
    if (!input.add(checkedBytes(chunk))) return undefined;
    try {
      while (!input.isAtEnd) {
        const token = input.startToken();
        if (this.#expectsKey) this.#readKeyToken(token);
        else if (this.#enclosing.length > 0) this.#readValueToken(token);
        else if (token === END_OF_CONTENT && !this.#needsHeader) continue;
        else if (this.#count === 'many' || !this.#hasValue) this.#readOutermostToken(token);
        else {
          input.rewindToken();
          return input.rest();
        }
      }
    } catch (error) {
      if (error !== CUT_SHORT) throw error;
      input.rewindToken();
    }
    return undefined;
  }

  end(): void {
    if (!this.#input.isAtEnd) this.#input.failAtEnd();
    if (this.#enclosing.length > 0) this.#input.fail(`the input ends inside an ${this.#enclosing.at(-1)}`);
  }

  position(): Position {
    return this.#input.position();
  }

  #readOutermostToken(token: number): void {
    if (token === SIGNATURE[0] || this.#needsHeader) return this.#readHeader(token);
    this.#readValueToken(token);
    this.#hasValue = true;
  }

  #readHeader(token: number): void {
    const input = this.#input;
    if (token !== SIGNATURE[0] || input.byte() !== SIGNATURE[1] || input.byte() !== SIGNATURE[2]) {
      input.fail('expected the header, which starts with ":)" and a line feed');
    }
    const flags = input.byte();
    if (flags >> 4 !== 0) input.fail(`its format version is ${flags >> 4}, and only version 0 is known`);
    this.#names = flags & FLAG.sharedNames ? [] : undefined;
    this.#values = flags & FLAG.sharedValues ? [] : undefined;
    this.#needsHeader = false;
  }

  #readKeyToken(token: number): void {
    if (token === KEY.endObject) return this.#close();
    const name = this.#readKey(token);
    this.#expectsKey = false;
    this.#sink.key(name);
  }

  #readKey(token: number): string {
    const [input, names] = [this.#input, this.#names];
    if (token > KEY.lastShortUnicode) return this.#failAtToken(token, 'a key');
    if (token >= KEY.shortUnicode) return share(names, input.text(token - KEY.shortUnicode + 2));
    if (token >= KEY.shortAscii) return share(names, input.text(token - KEY.shortAscii + 1));
    if (token >= KEY.shortReference) return this.#lookUp(names, token - KEY.shortReference);
    if ((token & ~3) === KEY.longReference) return this.#lookUp(names, ((token & 3) << 8) | input.byte());
    if (token === KEY.long) return share(names, input.textToMarker());
    return token === KEY.empty ? '' : this.#failAtToken(token, 'a key');
  }

  #readValueToken(token: number): void {
    if (token === VALUE.startObject) return this.#open('object');
    if (token === VALUE.startArray) return this.#open('array');
    const container = this.#enclosing.at(-1);
    if (token === VALUE.endArray && container === 'array') return this.#close();
    const value = this.#readScalar(token);
    this.#expectsKey = container === 'object';
    this.#sink.scalar(value);
  }

  #open(container: 'array' | 'object'): void {
    if (this.#enclosing.push(container) > MAX_DEPTH) throw limitError('nesting-too-deep', this.position());
    this.#expectsKey = container === 'object';
    if (container === 'object') this.#sink.startObject();
    else this.#sink.startArray();
  }

  #close(): void {
    const container = this.#enclosing.pop();
    this.#expectsKey = this.#enclosing.at(-1) === 'object';
    if (container === 'object') this.#sink.endObject();
    else this.#sink.endArray();
  }

  #readScalar(token: number): Scalar {
    const [input, values] = [this.#input, this.#values];
    if (token > 0 && token < VALUE.emptyString) return this.#lookUp(values, token - 1);
    if (token >= VALUE.shortAscii && token < VALUE.longAscii) {
      if (token >= VALUE.smallInteger) return ((token & 0x1f) >> 1) ^ -(token & 1);
      return share(values, input.text((token & 0x3f) + (token >= VALUE.shortUnicode ? 2 : 1)));
    }
    if ((token & ~3) === VALUE.longReference) return this.#lookUp(values, ((token & 3) << 8) | input.byte());
    switch (token) {
      case VALUE.emptyString:
        return '';
      case VALUE.null:
        return null;
      case VALUE.false:
      case VALUE.true:
        return token === VALUE.true;
      case VALUE.int32:
      case VALUE.int64:
        return smallestType(input.zigzag(token === VALUE.int32 ? 32 : 64));
      case VALUE.bigInteger:
        return smallestType(this.#readBigInteger());
      case VALUE.float32:
      case VALUE.float64:
        return input.float(token === VALUE.float32 ? 32 : 64);
      case VALUE.bigDecimal: {
        const scale = Number(input.zigzag(32));
        return Decimal.fromParts(this.#readBigInteger(), scale);
      }
      case VALUE.longAscii:
      case VALUE.longUnicode:
        return input.textToMarker();
      case VALUE.sevenBitBinary:
        return input.sevenBitBytes(input.length());
      case VALUE.rawBinary:
        return input.rawBytes(input.length());
      default:
        return this.#failAtToken(token, 'a value');
    }
  }

  #readBigInteger(): bigint {
    const byteLength = this.#input.length();
    if (byteLength > MAX_NUMBER_BYTES) throw limitError('number-too-long', this.position());
    return bytesToBigint(this.#input.sevenBitBytes(byteLength));
  }

  #lookUp(table: string[] | undefined, index: number): string {
    return table?.[index] ?? this.#input.fail(`it refers to shared string ${index}, which has not been given`);
  }

  #failAtToken(token: number, expected: string): never {
    return this.#input.fail(`expected ${expected}, but found the byte 0x${token.toString(16).padStart(2, '0')}`);
  }
}
