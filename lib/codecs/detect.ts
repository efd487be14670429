// Detects a stream's format by reading ahead, and then replays the stream from its start.
import { ReadError } from './errors.ts';
import { characterChunks } from './text-stream.ts';
import { JsonParser } from './json/parser.ts';
import { MAX_LOOKAHEAD_BYTES } from './limits.ts';
import { feed } from './read.ts';
import { TopLevelCounter } from './sequence.ts';
import { SIGNATURE } from './smile/format.ts';
import { SmileParser } from './smile/parser.ts';
import { chunksOf, type Source } from './source.ts';
import type { Parser, TokenSink } from './tokens.ts';

type Chunk = string | Uint8Array;

interface DetectOptions {
  allowNonFinite: boolean;
  onWindows1252: (() => void) | undefined;
}

/** JSON or SMILE input. `lookAhead` may be called any number of times, and then `read` once. */
export class DetectedInput {
  readonly #chunks: AsyncGenerator<Chunk>;
  readonly #ahead: Chunk[] = [];
  readonly #options: DetectOptions;

  constructor(source: Source, options: DetectOptions) {
    this.#chunks = chunksOf(source);
    this.#options = options;
  }

  /** Parses until `isEnough`, the end, a syntax error or the limit, and returns the count of top-level values. */
  async lookAhead(isEnough: (counter: TopLevelCounter) => boolean): Promise<TopLevelCounter> {
    const counter = new TopLevelCounter();
    const { steps } = await this.#parse(counter, this.#peek(), () => {});
    try {
      for await (const _pause of steps) if (isEnough(counter)) break;
    } catch (error) {
      // `read` will meet a syntax error again. An error of the stream itself happens only once, so it is thrown now.
      if (!(error instanceof ReadError)) throw error;
    }
    return counter;
  }

  read(sink: TokenSink): Promise<ParseInProgress> {
    return this.#parse(sink, this.#all(), this.#options.onWindows1252);
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }

  async #parse(sink: TokenSink, chunks: AsyncIterable<Chunk>, onWindows1252?: () => void): Promise<ParseInProgress> {
    if (await this.#isSmile()) {
      const parser = new SmileParser(sink, 'many', {});
      return { parser, steps: feed(parser, chunks as AsyncIterable<Uint8Array>) };
    }
    const parser = new JsonParser(sink, 'many', { bigDecimal: true, allowNonFinite: this.#options.allowNonFinite });
    return { parser, steps: feed(parser, characterChunks(chunks, onWindows1252)) };
  }

  /** No JSON starts with the colon that SMILE's header starts with. */
  async #isSmile(): Promise<boolean> {
    for await (const chunk of this.#peek()) return chunk[0] === SIGNATURE[0];
    return false;
  }

  async *#peek(): AsyncGenerator<Chunk> {
    for (let index = 0, length = 0; length < MAX_LOOKAHEAD_BYTES; index++) {
      if (index === this.#ahead.length) {
        const next = await this.#chunks.next();
        if (next.done) return;
        this.#ahead.push(next.value);
      }
      const chunk = this.#ahead[index] as Chunk;
      length += chunk.length;
      yield chunk;
    }
  }

  async *#all(): AsyncGenerator<Chunk> {
    yield* this.#ahead.splice(0);
    yield* this.#chunks;
  }
}

interface ParseInProgress {
  parser: Pick<Parser<unknown>, 'position'>;
  /** Pauses after each chunk. */
  steps: AsyncIterable<void>;
}
