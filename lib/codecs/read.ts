// Reading one value or a sequence, shared by JSON and SMILE.
import type { z } from 'zod';
import { ReadError } from './errors.ts';
import { ItemUnwrapper } from './sequence.ts';
import { CHUNK_LENGTH, type Parser, type TokenSink } from './tokens.ts';
import { type BuildOptions, ValueBuilder } from './values/builder.ts';
import { decode } from './values/decode.ts';

export interface Syntax<Chunk> {
  createParser(sink: TokenSink, count: 'one' | 'many'): Parser<Chunk>;
  join(chunks: Chunk[]): Chunk;
}

interface ValueOptions<Value> extends BuildOptions {
  /** Checks the value, and brings back the Dates, URLs (`z.instanceof(URL)`), Sets and other types that it describes. */
  schema?: z.ZodType<Value>;
}

export interface SingleOptions<Chunk, Value> extends ValueOptions<Value> {
  /** What input without a value gives. Without this key, even set to undefined, such input is an error. */
  emptyValue?: unknown;
  /** Gets what follows the value. Without it, that is an error. */
  onTrailing?: (remainder: Chunk, value: unknown) => void;
}

export interface SequenceOptions<Value> extends ValueOptions<Value> {
  /** Give the items of an outermost array one at a time, in place of the array. */
  items?: boolean;
}

type TextOrBytes = string | Uint8Array;

function finishValue<Chunk extends TextOrBytes, Value>(
  parser: Parser<Chunk>,
  { values }: ValueBuilder,
  remainder: Chunk | undefined,
  options: SingleOptions<Chunk, Value>,
): Value {
  if (remainder === undefined) parser.end();
  else if (options.onTrailing) options.onTrailing(remainder, values[0]);
  else throw new ReadError('trailing-data', 'more data follows the value', parser.position(), remainder);
  if (values.length > 0) return decode(values[0], options.schema);
  if ('emptyValue' in options) return decode(options.emptyValue, options.schema);
  throw new ReadError('empty-input', 'the input holds no value', parser.position());
}

export function parseValue<Chunk extends TextOrBytes, Value>(
  syntax: Syntax<Chunk>,
  input: Chunk,
  options: SingleOptions<Chunk, Value>,
): Value {
  const builder = new ValueBuilder(options);
  const parser = syntax.createParser(builder, 'one');
  return finishValue(parser, builder, parser.push(input), options);
}

export async function readValue<Chunk extends TextOrBytes, Value>(
  syntax: Syntax<Chunk>,
  chunks: AsyncIterable<Chunk>,
  options: SingleOptions<Chunk, Value>,
): Promise<Value> {
  const builder = new ValueBuilder(options);
  const parser = syntax.createParser(builder, 'one');
  const rest: Chunk[] = [];
  let restLength = 0;
  for await (const chunk of chunks) {
    const unread = rest.length > 0 ? chunk : parser.push(chunk);
    if (unread === undefined) continue;
    rest.push(unread);
    restLength += unread.length;
    // The stream may never end, and an error needs only the start of the remainder.
    if (!options.onTrailing && restLength >= CHUNK_LENGTH) break;
  }
  return finishValue(parser, builder, rest.length > 0 ? syntax.join(rest) : undefined, options);
}

/** Feeds chunks to a parser. It yields after each, and before it throws, so that the caller can take what was read. */
export async function* feed<Chunk>(parser: Parser<Chunk>, chunks: AsyncIterable<Chunk>): AsyncGenerator<void, void> {
  try {
    for await (const chunk of chunks) yield void parser.push(chunk);
    yield parser.end();
  } catch (error) {
    yield;
    throw error;
  }
}

export async function* readValues<Chunk, Value>(
  syntax: Syntax<Chunk>,
  chunks: AsyncIterable<Chunk>,
  options: SequenceOptions<Value>,
): AsyncGenerator<Value, void> {
  const builder = new ValueBuilder(options);
  const parser = syntax.createParser(options.items ? new ItemUnwrapper(builder) : builder, 'many');
  for await (const _pause of feed(parser, chunks)) {
    for (const value of builder.values.splice(0)) yield decode(value, options.schema);
  }
}
