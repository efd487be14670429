import { CheckCssError } from '../contracts/errors.ts';
import { CHUNK_LENGTH } from './tokens.ts';

/**
 * Input as one piece or in chunks: a Node Readable, a web stream or any iterable.
 * @example
 * const source: Source = createReadStream('report.json');
 */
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

/** Splits long chunks, so that a lazy reader stays lazy. Bytes are copied, since a source may reuse its buffer. */
export async function* chunksOf<Chunk extends string | Uint8Array>(source: Source<Chunk>): AsyncGenerator<Chunk> {
  const isWhole = typeof source === 'string' || source instanceof Uint8Array;
  for await (const item of (isWhole ? [source] : source) as AsyncIterable<unknown>) {
    const chunk = typeof item === 'string' ? item : checkedBytes(item);
    for (let start = 0; start < chunk.length; start += CHUNK_LENGTH) {
      const end = start + CHUNK_LENGTH;
      yield (typeof chunk === 'string' ? chunk.slice(start, end) : Buffer.from(chunk.subarray(start, end))) as Chunk;
    }
  }
}
