const FIRST_CAPACITY = 1024;
/** Up to this length, a loop copies text faster than a call into Node does. */
const SHORT_TEXT_LENGTH = 64;

/** A lookup table by character code, with 1 for each member. */
type AsciiSet = Uint8Array;

export function asciiSetWithout(excluded: RegExp): AsciiSet {
  return Uint8Array.from({ length: 0x80 }, (_, code) => Number(!excluded.test(String.fromCharCode(code))));
}

const ASCII = new Uint8Array(0x80).fill(1);

/** A growing buffer. Collecting bytes takes half the time that joining strings does. */
export class ByteOutput {
  #bytes = Buffer.allocUnsafe(FIRST_CAPACITY);
  length = 0;

  take(): Uint8Array<ArrayBuffer> {
    const taken = new Uint8Array(this.#bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  byte(value: number): void {
    this.#reserve(1);
    this.#bytes[this.length++] = value;
  }

  bytes(values: Uint8Array): void {
    this.#reserve(values.length);
    this.#bytes.set(values, this.length);
    this.length += values.length;
  }

  /** As UTF-8. */
  text(text: string): void {
    if (text === '' || this.copyShortText(text, ASCII)) return;
    this.#reserve(Buffer.byteLength(text));
    this.length += this.#bytes.write(text, this.length);
  }

  /** Writes nothing, and returns false, unless the text is short and all in the set. */
  copyShortText(text: string, allowed: AsciiSet): boolean {
    if (text.length > SHORT_TEXT_LENGTH) return false;
    this.#reserve(text.length);
    const bytes = this.#bytes;
    const start = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80 || allowed[code] === 0) return false;
      bytes[start + index] = code;
    }
    this.length += text.length;
    return true;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const grown = Buffer.allocUnsafe(Math.max(this.#bytes.length * 2, this.length + count));
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}
