import { CheckCssError } from '../contracts/errors.ts';
import { CHUNK_LENGTH } from './tokens.ts';

/** Input that is at hand, or arrives in chunks: a Node Readable, a web stream or any iterable. */
export type Source<Chunk extends string | Uint8Array = string | Uint8Array> =
  | Chunk
  | Iterable<Chunk>
  | AsyncIterable<Chunk>;

/** Long chunks are cut, so that a reader that is lazy stays so. Bytes are copied, since a source may reuse them. */
export async function* chunksOf<Chunk extends string | Uint8Array>(source: Source<Chunk>): AsyncGenerator<Chunk> {
  const isWhole = typeof source === 'string' || source instanceof Uint8Array;
  for await (const chunk of (isWhole ? [source] : source) as AsyncIterable<unknown>) {
    if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
      throw new CheckCssError('invalid-request', `The input must give text or bytes, but it gave ${typeof chunk}s.`);
    }
    for (let start = 0; start < chunk.length; start += CHUNK_LENGTH) {
      const end = start + CHUNK_LENGTH;
      yield (typeof chunk === 'string' ? chunk.slice(start, end) : Buffer.from(chunk.subarray(start, end))) as Chunk;
    }
  }
}
