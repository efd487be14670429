import { parseValue, readValue, readValues, type SequenceOptions, type SingleOptions, type Syntax } from '../read.ts';
import { chunksOf, type Source } from '../source.ts';
import type { WalkOptions } from '../values/walker.ts';
import { type DestinationOptions, type Values, writeValue, writeValuesTo } from '../write.ts';
import { type SmileFormatOptions, SmileFormatter } from './formatter.ts';
import { type SmileParseOptions, SmileParser } from './parser.ts';

export interface SmileReadOptions<Value = unknown> extends SmileParseOptions, SingleOptions<Uint8Array, Value> {}
export interface SmileSequenceOptions<Value = unknown> extends SmileParseOptions, SequenceOptions<Value> {}
export interface SmileWriteOptions extends SmileFormatOptions, WalkOptions {}

function smileSyntax(options: SmileParseOptions): Syntax<Uint8Array> {
  return {
    createParser: (sink, count) => new SmileParser(sink, count, options),
    join: (chunks) => new Uint8Array(Buffer.concat(chunks)),
  };
}

/** Reads one value from bytes. */
export function parseSmile<Value = unknown>(input: Uint8Array, options: SmileReadOptions<Value> = {}): NoInfer<Value> {
  return parseValue(smileSyntax(options), input, options);
}

/** Reads one value from a stream. */
export function readSmile<Value = unknown>(
  source: Source<Uint8Array>,
  options: SmileReadOptions<Value> = {},
): Promise<NoInfer<Value>> {
  return readValue(smileSyntax(options), chunksOf(source), options);
}

/** Reads values that follow each other, also across headers and end markers, only as far as they are asked for. */
export function readSmileValues<Value = unknown>(
  source: Source<Uint8Array>,
  options: SmileSequenceOptions<Value> = {},
): AsyncGenerator<NoInfer<Value>, void> {
  return readValues(smileSyntax(options), chunksOf(source), options);
}

export function writeSmile(value: unknown, options: SmileWriteOptions = {}): Uint8Array<ArrayBuffer> {
  return writeValue('smile', new SmileFormatter(options), value, options);
}

/** Writes one value no faster than the destination takes it. */
export function writeSmileTo(
  destination: NodeJS.WritableStream,
  value: unknown,
  options: SmileWriteOptions & DestinationOptions = {},
): Promise<void> {
  return writeSmileValuesTo(destination, [value], options);
}

/** Writes values one after another, under one header. */
export function writeSmileValuesTo(
  destination: NodeJS.WritableStream,
  values: Values,
  options: SmileWriteOptions & DestinationOptions = {},
): Promise<void> {
  return writeValuesTo('smile', new SmileFormatter(options), destination, values, options);
}
