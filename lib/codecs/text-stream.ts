// Decodes bytes as they arrive. Unlike `decodeText` it never sees the whole input, so it guesses windows-1252 only on
// request, and refuses UTF-8 that becomes invalid later.
import { isAscii, isUtf8 } from 'node:buffer';
import { windows1252toString } from '@exodus/bytes/single-byte.js';
import { ReadError } from './errors.ts';
import { checkedBytes, chunksOf, type Source } from './source.ts';
import { BYTE_ORDER_MARKS, decodeUtf32, unicodeEncodingOf } from './text.ts';

/** JSON and shell scripts start with ASCII or a byte-order mark, so four bytes tell their encoding. */
const HEAD_LENGTH = 4;

/** `ascii` lasts until the first other character, which decides between UTF-8 and windows-1252. */
type Encoding = NonNullable<ReturnType<typeof unicodeEncodingOf>> | 'ascii' | 'windows-1252';

function sequenceLength(leadByte: number): number {
  if (leadByte < 0xc0) return 1;
  if (leadByte < 0xe0) return 2;
  return leadByte < 0xf0 ? 3 : 4;
}

function validUtf8Length(bytes: Buffer): number {
  // Most often only the last character is cut.
  for (let end = bytes.length; end > bytes.length - 4 && end >= 0; end--)
    if (isUtf8(bytes.subarray(0, end))) return end;
  let end = 0;
  const next = (): number => end + sequenceLength(bytes.readUInt8(end));
  while (isUtf8(bytes.subarray(end, next()))) end = next();
  return end;
}

class CharacterDecoder {
  readonly #onWindows1252: (() => void) | undefined;
  #encoding: Encoding | undefined;
  #rest: Buffer = Buffer.alloc(0);
  #offset = 0;

  constructor(onWindows1252?: () => void) {
    this.#onWindows1252 = onWindows1252;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    const given = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    this.#rest = this.#rest.length > 0 ? Buffer.concat([this.#rest, given]) : given;
    if (!this.#encoding && this.#rest.length < HEAD_LENGTH && !isLast) return '';
    this.#encoding ??=
      unicodeEncodingOf(this.#rest.subarray(0, HEAD_LENGTH)) ?? (this.#onWindows1252 ? 'ascii' : 'utf-8');
    const text = this.#takeText(isLast);
    // The error is thrown by the next call, so that the valid text before it is read first.
    if (text !== '' && !isLast) return text;
    if (this.#rest.length < (isLast ? 1 : 4)) return text;
    const problem = `this is not ${this.#encoding.toUpperCase()}; save the text again as UTF-8`;
    throw new ReadError('invalid-json', problem, { format: 'text', offset: this.#offset });
  }

  #takeText(isLast: boolean): string {
    const bytes = this.#rest;
    switch (this.#encoding) {
      case 'utf-8':
        return this.#take(validUtf8Length(bytes)).toString();
      case 'windows-1252':
        return windows1252toString(this.#take(bytes.length));
      case 'utf-16le':
        return this.#take(bytes.length - (bytes.length % 2)).toString('utf16le');
      case 'utf-16be':
        return Buffer.from(this.#take(bytes.length - (bytes.length % 2)))
          .swap16()
          .toString('utf16le');
      case 'utf-32le':
      case 'utf-32be':
        return decodeUtf32(this.#take(bytes.length - (bytes.length % 4)), this.#encoding === 'utf-32le');
      default:
        return this.#takeAscii(isLast);
    }
  }

  #takeAscii(isLast: boolean): string {
    const bytes = this.#rest;
    if (isAscii(bytes)) return this.#take(bytes.length).toString();
    const start = bytes.findIndex((byte) => byte >= 0x80);
    const end = start + sequenceLength(bytes.readUInt8(start));
    if (end > bytes.length && !isLast) return this.#take(start).toString();
    this.#encoding = isUtf8(bytes.subarray(start, end)) ? 'utf-8' : 'windows-1252';
    if (this.#encoding === 'windows-1252') this.#onWindows1252?.();
    return this.#takeText(isLast);
  }

  #take(length: number): Buffer {
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    this.#offset += length;
    return taken;
  }
}

export function charactersOf(input: string | Uint8Array): string {
  return (typeof input === 'string' ? input : new CharacterDecoder().decode(checkedBytes(input), true)).replace(
    BYTE_ORDER_MARKS,
    '',
  );
}

export async function* characterChunks(source: Source, onWindows1252?: () => void): AsyncGenerator<string> {
  const decoder = new CharacterDecoder(onWindows1252);
  let isAtStart = true;
  const withoutMarks = (text: string): string => {
    const kept = isAtStart ? text.replace(BYTE_ORDER_MARKS, '') : text;
    isAtStart &&= kept === '';
    return kept;
  };
  for await (const chunk of chunksOf(source)) {
    yield withoutMarks(typeof chunk === 'string' ? chunk : decoder.decode(chunk, false));
  }
  yield withoutMarks(decoder.decode(new Uint8Array(), true));
}
