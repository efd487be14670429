import { parseValue, readValue, readValues, type SequenceOptions, type SingleOptions, type Syntax } from '../read.ts';
import { chunksOf, type Source } from '../source.ts';
import type { WalkOptions } from '../values/walker.ts';
import { type DestinationOptions, type Values, writeValue, writeValuesTo } from '../write.ts';
import { type SmileFormatOptions, SmileFormatter } from './formatter.ts';
import { type SmileParseOptions, SmileParser } from './parser.ts';

/**
 * Options for `parseSmile` and `readSmile`.
 * @example
 * const options: SmileReadOptions = { requireHeader: false };
 */
export interface SmileReadOptions<Value = unknown> extends SmileParseOptions, SingleOptions<Uint8Array, Value> {}
/**
 * Options for `readSmileValues`.
 * @example
 * const options: SmileSequenceOptions = { items: true };
 */
export interface SmileSequenceOptions<Value = unknown> extends SmileParseOptions, SequenceOptions<Value> {}
/**
 * Options for the SMILE writers.
 * @example
 * const options: SmileWriteOptions = { sharedValues: false, endMarker: true };
 */
export interface SmileWriteOptions extends SmileFormatOptions, WalkOptions {}

function smileSyntax(options: SmileParseOptions): Syntax<Uint8Array> {
  return {
    createParser: (sink, count) => new SmileParser(sink, count, options),
    join: (chunks) => new Uint8Array(Buffer.concat(chunks)),
  };
}

/**
 * Reads one value from bytes.
 * @example
 * parseSmile(writeSmile({ count: 2 })); // { count: 2 }
 */
export function parseSmile<Value = unknown>(input: Uint8Array, options: SmileReadOptions<Value> = {}): NoInfer<Value> {
  return parseValue(smileSyntax(options), input, options);
}

/**
 * Reads one value from a stream.
 * @example
 * const report = await readSmile(createReadStream('report.smile'));
 */
export function readSmile<Value = unknown>(
  source: Source<Uint8Array>,
  options: SmileReadOptions<Value> = {},
): Promise<NoInfer<Value>> {
  return readValue(smileSyntax(options), chunksOf(source), options);
}

/**
 * Lazily reads values that follow each other, also across headers and end markers.
 * @example
 * for await (const page of readSmileValues(createReadStream('pages.smile'))) console.log(page);
 */
export function readSmileValues<Value = unknown>(
  source: Source<Uint8Array>,
  options: SmileSequenceOptions<Value> = {},
): AsyncGenerator<NoInfer<Value>, void> {
  return readValues(smileSyntax(options), chunksOf(source), options);
}

/**
 * Writes one value as bytes.
 * @example
 * await writeFile('report.smile', writeSmile(report));
 */
export function writeSmile(value: unknown, options: SmileWriteOptions = {}): Uint8Array<ArrayBuffer> {
  return writeValue('smile', new SmileFormatter(options), value, options);
}

/**
 * Writes one value to a stream, with backpressure.
 * @example
 * await writeSmileTo(createWriteStream('report.smile'), report);
 */
export function writeSmileTo(
  destination: NodeJS.WritableStream,
  value: unknown,
  options: SmileWriteOptions & DestinationOptions = {},
): Promise<void> {
  return writeSmileValuesTo(destination, [value], options);
}

/**
 * Writes values one after another, under one header.
 * @example
 * await writeSmileValuesTo(createWriteStream('pages.smile'), report.pages);
 */
export function writeSmileValuesTo(
  destination: NodeJS.WritableStream,
  values: Values,
  options: SmileWriteOptions & DestinationOptions = {},
): Promise<void> {
  return writeValuesTo('smile', new SmileFormatter(options), destination, values, options);
}
