// Applies cuts in a stylesheet's text to its original bytes, so that what stays is never re-encoded.
import { legacyHookDecode, TextDecoder } from '@exodus/bytes/encoding.js';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { type Cut, keptRanges, withoutCuts } from './cuts.ts';

/** No decoder holds back more bytes than this before it gives a character. */
const MAX_SEQUENCE_BYTES = 4;

export function sourceBytes({ text, source }: Stylesheet): Buffer {
  return source ? Buffer.from(source.base64, 'base64') : Buffer.from(text);
}

/** Converts text offsets to byte offsets. They must be asked for in increasing order, since it decodes only once. */
function byteOffsetFinder(bytes: Uint8Array, encoding: string): (offset: number) => number {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const hasByteOrderMark =
    encoding.startsWith('utf-') && decoder.decode(bytes.subarray(0, MAX_SEQUENCE_BYTES)).startsWith('\uFEFF');
  let [decodedLength, byteOffset] = [hasByteOrderMark ? -1 : 0, 0];
  return (offset) => {
    while (decodedLength < offset && byteOffset < bytes.length) {
      const step = Math.max(1, offset - decodedLength - MAX_SEQUENCE_BYTES);
      decodedLength += decoder.decode(bytes.subarray(byteOffset, (byteOffset += step)), { stream: true }).length;
    }
    return byteOffset;
  };
}

export function bytesWithoutCuts(bytes: Buffer, byteCuts: readonly Cut[]): Buffer {
  return Buffer.concat(keptRanges(byteCuts, 0, bytes.length).map((range) => bytes.subarray(...range)));
}

/** Undefined if the remaining bytes would not decode to the remaining text, as can happen in ISO-2022-JP. */
export function toByteCuts(text: string, bytes: Buffer, encoding: string, cuts: readonly Cut[]): Cut[] | undefined {
  if (cuts.length === 0) return [];
  const byteOffsetOf = byteOffsetFinder(bytes, encoding);
  const byteCuts = cuts.map(([start, end]): Cut => [byteOffsetOf(start), byteOffsetOf(end)]);
  const remaining = legacyHookDecode(bytesWithoutCuts(bytes, byteCuts), encoding);
  return remaining === withoutCuts(text, cuts) ? byteCuts : undefined;
}
