import { Decimal } from '../decimal.ts';
import { type Path, WriteError } from '../errors.ts';
import { MAX_DEPTH } from '../limits.ts';
import { CHUNK_LENGTH, type Formatter, type Scalar } from '../tokens.ts';
import type { DateFormat } from './date-format.ts';
import {
  BUILT_IN_ENCODERS,
  type EncodeContext,
  type Encoder,
  type Encoders,
  findEncoder,
  isWritable,
  needsNoEncoder,
  refuseUnknown,
} from './encoders.ts';
import { type FieldOptions, OMIT } from './fields.ts';
import { bytePieces, Streamed, textPieces } from './streamed.ts';

export interface WalkOptions extends FieldOptions {
  /** Default `iso`. */
  dateFormat?: DateFormat;
  /** Encodes a value that has no encoder. The default throws an error that names the path. */
  fallback?: Encoder;
  /** Set by a codec. */
  encoders?: Encoders;
}

/** A container that is being written. */
interface Frame {
  /** The value before it was encoded: an encoder may return a new container each time round a cycle. */
  original: unknown;
  /** Undefined for an array. */
  keys: string[] | undefined;
  values: unknown[];
  index: number;
}

const MAX_ENCODER_STEPS = 100;

/** Turns values into tokens. It keeps its own stack, so that it can pause for a slow reader or a streamed field. */
export class ValueWalker implements EncodeContext {
  readonly format: EncodeContext['format'];
  readonly dateFormat: DateFormat | undefined;
  readonly #formatter: Formatter;
  readonly #fields: FieldOptions;
  readonly #fallback: Encoder;
  readonly #encoders: Encoders;
  readonly #frames: Frame[] = [];
  /** A streamed field that must be written before the walk goes on. */
  #stream: Streamed | undefined;

  constructor(format: EncodeContext['format'], formatter: Formatter, options: WalkOptions) {
    const { keyFn, valueFn, dateFormat, fallback = refuseUnknown, encoders = BUILT_IN_ENCODERS } = options;
    this.format = format;
    this.dateFormat = dateFormat;
    this.#formatter = formatter;
    this.#fields = { keyFn, valueFn };
    this.#fallback = fallback;
    this.#encoders = encoders;
  }

  get path(): Path {
    return this.#frames.map(({ keys, index }) => keys?.[index] ?? index);
  }

  writeAtOnce(value: unknown): void {
    this.#write(value, this.#encode(value));
    while (this.#frames.length > 0 && !this.#stream) this.#step();
    if (this.#stream) this.#fail('it is a stream, which only the functions that write to a stream can wait for');
  }

  /** Pauses whenever there is a chunk of output to take. */
  async *writeInSteps(value: unknown): AsyncGenerator<void, void> {
    const depth = this.#frames.length;
    this.#write(value, this.#encode(value));
    for (;;) {
      if (this.#stream) yield* this.#writeStream(this.#stream);
      if (this.#formatter.output.length >= CHUNK_LENGTH) yield;
      if (this.#frames.length === depth) return;
      this.#step();
    }
  }

  async *#writeStream(stream: Streamed): AsyncGenerator<void, void> {
    this.#stream = undefined;
    if (stream.kind === 'text') return yield* this.#formatter.textInPieces(textPieces(stream.source, this.path));
    if (stream.kind === 'bytes') return yield* this.#formatter.bytesInPieces(bytePieces(stream.source, this.path));
    const frame = this.#open(stream, undefined, []);
    for await (const item of stream.source) {
      frame.index++;
      yield* this.writeInSteps(item);
    }
    this.#close(frame);
  }

  #step(): void {
    const frame = this.#frames[this.#frames.length - 1] as Frame;
    if (++frame.index >= frame.values.length) return this.#close(frame);
    const member = frame.values[frame.index];
    const key = frame.keys?.[frame.index];
    if (key === undefined) return this.#write(member, this.#encode(member));

    const { keyFn, valueFn } = this.#fields;
    const chosen = valueFn ? valueFn(key, member) : member;
    const encoded = chosen === OMIT ? undefined : this.#encode(chosen);
    if (encoded === undefined) return;
    this.#formatter.key(keyFn ? keyFn(key) : key);
    this.#write(chosen, encoded);
  }

  #encode(original: unknown): unknown {
    const isSimple = typeof original === 'string' || typeof original === 'number' || typeof original === 'boolean';
    if (isSimple && this.#encoders === BUILT_IN_ENCODERS) return original;
    let value = original;
    let previous: Encoder | undefined;
    for (let step = 0; step < MAX_ENCODER_STEPS; step++) {
      if (value === OMIT) return undefined;
      const encoder = findEncoder(value, this.#encoders);
      // An encoder may return its own type, as one that rounds numbers does.
      if (encoder ? encoder === previous && isWritable(value) : needsNoEncoder(value)) return value;
      value = (encoder ?? this.#fallback)(value, this);
      previous = encoder;
    }
    return this.#fail('its encoders never arrive at a value that can be written');
  }

  #write(original: unknown, value: unknown): void {
    if (typeof value === 'number' || value instanceof Decimal) {
      const refusal = this.#formatter.refusal(value);
      if (refusal) this.#fail(refusal);
      this.#formatter.scalar(value);
    } else if (typeof value !== 'object' || value === null || value instanceof Uint8Array) {
      this.#formatter.scalar((value ?? null) as Scalar);
    } else if (Array.isArray(value)) this.#open(original, undefined, value);
    else if (value instanceof Map)
      this.#open(original, this.#keysOf(value), [...(value as Map<unknown, unknown>).values()]);
    else if (value instanceof Streamed) this.#stream = value;
    else if (Symbol.asyncIterator in value) this.#stream = new Streamed(value as AsyncIterable<unknown>, 'text');
    else this.#open(original, Object.keys(value), Object.values(value));
  }

  #keysOf(map: Map<unknown, unknown>): string[] {
    return Array.from(map.keys(), (original) => {
      const key = typeof original === 'string' ? original : this.#encode(original);
      const isText = ['string', 'number', 'bigint', 'boolean'].includes(typeof key) || key instanceof Decimal;
      return isText ? String(key) : this.#fail('a key of this Map cannot be written as a string');
    });
  }

  #open(original: unknown, keys: string[] | undefined, values: unknown[]): Frame {
    if (this.#frames.some((frame) => frame.original === original)) {
      throw new WriteError('circular-value', 'it contains itself', this.path);
    }
    if (this.#frames.length === MAX_DEPTH) {
      throw new WriteError('nesting-too-deep', `it is nested more than ${MAX_DEPTH} levels deep`, this.path);
    }
    const frame = { original, keys, values, index: -1 };
    this.#frames.push(frame);
    if (keys) this.#formatter.startObject();
    else this.#formatter.startArray();
    return frame;
  }

  #close({ keys }: Frame): void {
    this.#frames.pop();
    if (keys) this.#formatter.endObject();
    else this.#formatter.endArray();
  }

  #fail(problem: string): never {
    throw new WriteError('unwritable-value', problem, this.path);
  }
}
