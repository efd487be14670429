// JSON and SMILE meet here. A parser or the value walker sends tokens; a formatter or the value builder takes them.
import type { Decimal } from './decimal.ts';
import type { Position } from './errors.ts';
import type { ByteOutput } from './output.ts';

export type Scalar = string | number | bigint | boolean | null | Decimal | Uint8Array;

export interface TokenSink {
  startObject(): void;
  key(name: string): void;
  endObject(): void;
  startArray(): void;
  endArray(): void;
  scalar(value: Scalar): void;
}

/** Reads input that may be cut anywhere. */
export interface Parser<Chunk> {
  /** A parser for a single value stops where more input follows it, and returns the rest of the chunk. */
  push(chunk: Chunk): Chunk | undefined;
  end(): void;
  position(): Position;
}

export interface Formatter extends TokenSink {
  readonly output: ByteOutput;
  /** Writes one string from its pieces, and pauses after each so that the output can be taken. */
  textInPieces(pieces: AsyncIterable<string>): AsyncIterable<void, void>;
  bytesInPieces(pieces: AsyncIterable<Uint8Array>): AsyncIterable<void, void>;
  /** Why a scalar cannot be written in this format, if it cannot. */
  refusal(value: number | Decimal): string | undefined;
  end(): void;
}

/**
 * Streams are cut, and output is handed on, in chunks of about this length.
 * @limit other The `remainder` in a stream's error: cut soon after length {CHUNK_LENGTH}. `onTrailing` gets it all.
 */
export const CHUNK_LENGTH = 64 * 1024;
