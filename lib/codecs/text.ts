import { isUtf8 } from 'node:buffer';
import { windows1252toString } from '@exodus/bytes/single-byte.js';

const SAMPLE_BYTES = 4096;
export const BYTE_ORDER_MARKS = /^\uFEFF+/;

/**
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise
 * windows-1252. The mark is dropped, and line ends stay as they are.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = unicodeEncodingOf(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (!encoding) return decodeLegacy(bytes);
  const text = encoding.startsWith('utf-32')
    ? decodeUtf32(bytes, encoding === 'utf-32le')
    : new TextDecoder(encoding).decode(bytes);
  return text.replace(BYTE_ORDER_MARKS, '');
}

/** The encoding that the first bytes give away, by a byte-order mark or by the zeros around ASCII characters. */
export function unicodeEncodingOf(
  bytes: Uint8Array,
): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | undefined {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(0xff, 0xfe)) return startsWith(0xff, 0xfe, 0, 0) ? 'utf-32le' : 'utf-16le';
  if (startsWith(0xfe, 0xff)) return 'utf-16be';
  if (startsWith(0, 0) && bytes.length % 4 === 0) return 'utf-32be';
  if (bytes[1] === 0 && bytes[2] === 0 && bytes[3] === 0) return 'utf-32le';

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => !byte && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= sample.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

export function splitLines(text: string, maxLines?: number): string[] {
  return text.split(/\r\n|[\n\r\u0085\u2028\u2029]/, maxLines);
}

/**
 * Decodes windows-1252, which Node 20's own decoder mistakes for Latin-1. If most runs of non-ASCII bytes are valid
 * UTF-8, the text is UTF-8 with some windows-1252 pasted in, and each run is decoded by itself.
 */
function decodeLegacy(bytes: Uint8Array): string {
  const raw = Buffer.from(bytes).toString('latin1');
  let utf8Majority = 0;
  const mixed = raw.replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, 'latin1');
    utf8Majority += isUtf8(runBytes) ? 1 : -1;
    return isUtf8(runBytes) ? runBytes.toString() : windows1252toString(runBytes);
  });
  return utf8Majority >= 0 ? mixed : windows1252toString(bytes);
}

export function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const codePoint = view.getUint32(offset, littleEndian);
    text += codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : '\uFFFD';
  }
  return text;
}
