import { CheckCssError } from '../contracts/errors.ts';
import { CHUNK_LENGTH } from './tokens.ts';

/** Input that is at hand, or arrives in chunks: a Node Readable, a web stream or any iterable. */
export type Source<Chunk extends string | Uint8Array = string | Uint8Array> =
  | Chunk
  | Iterable<Chunk>
  | AsyncIterable<Chunk>;

/** For callers without types, who would otherwise get an error from deep inside. */
export function checkedBytes(input: unknown): Uint8Array {
  if (input instanceof Uint8Array) return input;
  const type = input instanceof Object ? input.constructor.name : typeof input;
  throw new CheckCssError('invalid-request', `The input must be a Uint8Array, or text if it is JSON, not ${type}.`);
}

/** Long chunks are cut, so that a reader that is lazy stays so. Bytes are copied, since a source may reuse them. */
export async function* chunksOf<Chunk extends string | Uint8Array>(source: Source<Chunk>): AsyncGenerator<Chunk> {
  const isWhole = typeof source === 'string' || source instanceof Uint8Array;
  for await (const given of (isWhole ? [source] : source) as AsyncIterable<unknown>) {
    const chunk = typeof given === 'string' ? given : checkedBytes(given);
    for (let start = 0; start < chunk.length; start += CHUNK_LENGTH) {
      const end = start + CHUNK_LENGTH;
      yield (typeof chunk === 'string' ? chunk.slice(start, end) : Buffer.from(chunk.subarray(start, end))) as Chunk;
    }
  }
}
