import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import zlib from 'node:zlib';

/** Node has zstd from 22.15 on. */
const DECOMPRESSORS = new Map<string, (() => Transform) | undefined>([
  ['gzip', zlib.createUnzip],
  ['x-gzip', zlib.createUnzip],
  ['deflate', zlib.createUnzip],
  ['br', zlib.createBrotliDecompress],
  ['zstd', zlib.createZstdDecompress],
]);

export const canDecompress = (encoding: string): boolean => DECOMPRESSORS.get(encoding) !== undefined;

/** A response's body. Undefined if it is packed in a way that this Node cannot unpack. */
export function decompressed(response: IncomingMessage): Readable | undefined {
  const encoding = response.headers['content-encoding']?.trim().toLowerCase() ?? '';
  const isEmpty = response.headers['content-length'] === '0' || response.statusCode === 204;
  // As in browsers, a word that names no compression, such as `identity` or `utf-8`, is ignored.
  if (isEmpty || !DECOMPRESSORS.has(encoding)) return response;
  const decompressor = DECOMPRESSORS.get(encoding)?.();
  // The reader of the returned stream gets the pipeline's errors.
  return decompressor && pipeline(response, decompressor, () => {});
}
