// Decodes JSON, or the shell's commands, as they arrive. A stream cannot be weighed as a whole, as `decodeText` weighs
// a file, so what is not valid in the encoding that it starts in is refused.
import { windows1252toString } from '@exodus/bytes/single-byte.js';
import { ReadError } from './errors.ts';
import { checkedBytes, chunksOf, type Source } from './source.ts';

const BYTE_ORDER_MARKS = /^\uFEFF+/;

/** Such text starts with a byte-order mark or with ASCII, so two bytes declare its encoding (RFC 4627, section 3). */
function declaredBy([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

class StreamDecoder {
  readonly #onWindows1252: (() => void) | undefined;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  /** The bytes that are not yet text, such as the first half of a character. */
  #waiting: Uint8Array = new Uint8Array();
  #byteCount = 0;
  #characterCount = 0;
  #isWindows1252 = false;
  #fault: ReadError | undefined;

  constructor(onWindows1252?: () => void) {
    this.#onWindows1252 = onWindows1252;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    if (this.#fault) throw this.#fault;
    if (this.#isWindows1252) return windows1252toString(chunk);
    this.#waiting = this.#waiting.length > 0 ? Buffer.concat([this.#waiting, chunk]) : chunk;
    if (!this.#decoder && this.#waiting.length < 2 && !isLast) return '';
    const unseen = this.#decoder ? chunk : this.#waiting;
    this.#decoder ??= new TextDecoder(declaredBy(unseen), { fatal: true, ignoreBOM: true });
    const { encoding } = this.#decoder;
    try {
      return this.#taken(this.#decoder.decode(unseen, { stream: !isLast }), encoding);
    } catch {
      return this.#upToFault(encoding, isLast);
    }
  }

  /** The next call throws, so that the valid text before the fault is read first. */
  #upToFault(encoding: string, isLast: boolean): string {
    const [valid = ''] = new TextDecoder(encoding, { ignoreBOM: true }).decode(this.#waiting).split('\uFFFD', 1);
    this.#taken(valid, encoding);
    const wasAscii = encoding === 'utf-8' && this.#byteCount === this.#characterCount;
    if (wasAscii && this.#onWindows1252) {
      this.#onWindows1252();
      this.#isWindows1252 = true;
      return valid + windows1252toString(this.#waiting);
    }
    const problem = `this is not ${encoding.toUpperCase()}; save the text again as UTF-8`;
    this.#fault = new ReadError('invalid-json', problem, { format: 'text', offset: this.#byteCount });
    if (isLast) throw this.#fault;
    return valid;
  }

  #taken(text: string, encoding: string): string {
    const byteCount = encoding === 'utf-8' ? Buffer.byteLength(text) : 2 * text.length;
    this.#waiting = this.#waiting.subarray(byteCount);
    this.#byteCount += byteCount;
    this.#characterCount += text.length;
    return text;
  }
}

export function charactersOf(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : new StreamDecoder().decode(checkedBytes(input), true);
  return text.replace(BYTE_ORDER_MARKS, '');
}

/** With `onWindows1252`, a stream whose first character outside ASCII is not UTF-8 is read as windows-1252. */
export async function* characterChunks(source: Source, onWindows1252?: () => void): AsyncGenerator<string> {
  const decoder = new StreamDecoder(onWindows1252);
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
