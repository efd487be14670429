import { parseValue, readValue, readValues, type SequenceOptions, type SingleOptions, type Syntax } from '../read.ts';
import type { Source } from '../source.ts';
import { decode } from '../values/decode.ts';
import type { WalkOptions } from '../values/walker.ts';
import { type DestinationOptions, type Values, writeValue, writeValuesTo } from '../write.ts';
import { characterChunks, charactersOf } from '../text-stream.ts';
import { type JsonFormatOptions, JsonFormatter } from './formatter.ts';
import { parseNatively, writeNatively } from './native.ts';
import { JsonParser } from './parser.ts';
import type { WordOptions } from './words.ts';

export interface JsonReadOptions<Value = unknown> extends WordOptions, SingleOptions<string, Value> {}
export interface JsonSequenceOptions<Value = unknown> extends WordOptions, SequenceOptions<Value> {}
export interface JsonWriteOptions extends JsonFormatOptions, WalkOptions {}

function jsonSyntax({ bigDecimal, allowNonFinite }: WordOptions): Syntax<string> {
  return {
    createParser: (sink, count) => new JsonParser(sink, count, { bigDecimal, allowNonFinite }),
    join: (chunks) => chunks.join(''),
  };
}

/** Reads one value from text or bytes. */
export function parseJson<Value = unknown>(
  input: string | Uint8Array,
  options: JsonReadOptions<Value> = {},
): NoInfer<Value> {
  const text = charactersOf(input);
  const changesValues = options.keyFn ?? options.valueFn ?? options.arrayFn ?? options.bigDecimal;
  const value = changesValues ? undefined : parseNatively(text);
  return value === undefined ? parseValue(jsonSyntax(options), text, options) : decode(value, options.schema);
}

/** Reads one value from a stream. */
export function readJson<Value = unknown>(
  source: Source,
  options: JsonReadOptions<Value> = {},
): Promise<NoInfer<Value>> {
  return readValue(jsonSyntax(options), characterChunks(source), options);
}

/** Reads JSON Lines, or any values that follow each other, only as far as they are asked for. */
export function readJsonValues<Value = unknown>(
  source: Source,
  options: JsonSequenceOptions<Value> = {},
): AsyncGenerator<NoInfer<Value>, void> {
  return readValues(jsonSyntax(options), characterChunks(source), options);
}

export function writeJson(value: unknown, options: JsonWriteOptions = {}): string {
  const { pretty = false, keyFn, valueFn, encoders, escapeNonAscii, escapeLineSeparators, escapeSlashes } = options;
  const isPlain = !(keyFn || valueFn || encoders || escapeNonAscii || escapeLineSeparators || escapeSlashes);
  const text = isPlain && typeof pretty === 'boolean' ? writeNatively(value, pretty) : undefined;
  return text ?? Buffer.from(writeValue('json', new JsonFormatter(options), value, options).buffer).toString();
}

/** Writes one value no faster than the destination takes it. */
export async function writeJsonTo(
  destination: NodeJS.WritableStream,
  value: unknown,
  options: JsonWriteOptions & DestinationOptions = {},
): Promise<void> {
  await writeValuesTo('json', new JsonFormatter(options), destination, [value], options);
}

/** Writes JSON Lines. */
export async function writeJsonValuesTo(
  destination: NodeJS.WritableStream,
  values: Values,
  options: Omit<JsonWriteOptions, 'pretty'> & DestinationOptions = {},
): Promise<void> {
  await writeValuesTo('json', new JsonFormatter({ ...options, pretty: false }, '\n'), destination, values, options);
}
