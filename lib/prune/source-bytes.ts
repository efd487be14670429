// Carries cuts in a stylesheet's text over to its bytes, so that what stays is never encoded anew.
import { legacyHookDecode, TextDecoder } from '@exodus/bytes/encoding.js';
import type { Stylesheet } from '../contracts/stylesheet.ts';
import { type Cut, keptRanges, withoutCuts } from './cuts.ts';

/** No decoder holds back more bytes than this before it gives a character. */
const MAX_SEQUENCE = 4;

export function sourceBytes({ text, source }: Stylesheet): Buffer {
  return source ? Buffer.from(source.base64, 'base64') : Buffer.from(text);
}

/** Turns rising offsets in the text into offsets in the bytes. */
function byteOffsetFinder(bytes: Uint8Array, encoding: string): (offset: number) => number {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const hasMark = encoding.startsWith('utf-') && decoder.decode(bytes.subarray(0, MAX_SEQUENCE)).startsWith('\uFEFF');
  let [decodedLength, byteOffset] = [hasMark ? -1 : 0, 0];
  return (offset) => {
    while (decodedLength < offset && byteOffset < bytes.length) {
      const step = Math.max(1, offset - decodedLength - MAX_SEQUENCE);
      decodedLength += decoder.decode(bytes.subarray(byteOffset, (byteOffset += step)), { stream: true }).length;
    }
    return byteOffset;
  };
}

/** Undefined if the bytes left would read as something else than the text left, as in an encoding with shift states. */
export function bytesWithoutCuts(stylesheet: Stylesheet, cuts: readonly Cut[]): Buffer | undefined {
  const { text, source } = stylesheet;
  const pruned = withoutCuts(text, cuts);
  if (!source) return Buffer.from(pruned);
  const bytes = sourceBytes(stylesheet);
  const byteOffsetOf = byteOffsetFinder(bytes, source.encoding);
  const byteCuts = cuts.map(([start, end]): Cut => [byteOffsetOf(start), byteOffsetOf(end)]);
  const left = Buffer.concat(keptRanges(byteCuts, 0, bytes.length).map((range) => bytes.subarray(...range)));
  return legacyHookDecode(left, source.encoding) === pruned ? left : undefined;
}
