import { parseValue, readValue, readValues, type SequenceOptions, type SingleOptions, type Syntax } from '../read.ts';
import type { Source } from '../source.ts';
import { decode } from '../values/decode.ts';
import type { WalkOptions } from '../values/walker.ts';
import { type DestinationOptions, type Values, writeValue, writeValuesTo } from '../write.ts';
import { characterChunks, charactersOf } from '../text-stream.ts';
import { type JsonFormatOptions, JsonFormatter } from './formatter.ts';
import { parseNatively, writeNatively } from './native.ts';
import { JsonParser } from './parser.ts';
import type { LiteralOptions } from './literals.ts';

/**
 * Options for `parseJson` and `readJson`.
 * @example
 * const options: JsonReadOptions = { bigDecimal: true, emptyValue: null };
 */
export interface JsonReadOptions<Value = unknown> extends LiteralOptions, SingleOptions<string, Value> {}
/**
 * Options for `readJsonValues`.
 * @example
 * const options: JsonSequenceOptions = { items: true };
 */
export interface JsonSequenceOptions<Value = unknown> extends LiteralOptions, SequenceOptions<Value> {}
/**
 * Options for the JSON writers.
 * @example
 * const options: JsonWriteOptions = { pretty: true, dateFormat: 'epoch-ms' };
 */
export interface JsonWriteOptions extends JsonFormatOptions, WalkOptions {}

function jsonSyntax({ bigDecimal, allowNonFinite }: LiteralOptions): Syntax<string> {
  return {
    createParser: (sink, count) => new JsonParser(sink, count, { bigDecimal, allowNonFinite }),
    join: (chunks) => chunks.join(''),
  };
}

/**
 * Reads one value from text, or from bytes in UTF-8 or UTF-16. An integer from 2^53 up is a BigInt, and a number too
 * large for a double is a `Decimal`. `__proto__` is an ordinary key, and of a repeated key the last value stands.
 * @example
 * parseJson('{"id": 9007199254740993}'); // { id: 9007199254740993n }
 */
export function parseJson<Value = unknown>(
  input: string | Uint8Array,
  options: JsonReadOptions<Value> = {},
): NoInfer<Value> {
  const text = charactersOf(input);
  const changesValues = options.keyFn ?? options.valueFn ?? options.arrayFn ?? options.bigDecimal;
  const value = changesValues ? undefined : parseNatively(text);
  return value === undefined ? parseValue(jsonSyntax(options), text, options) : decode(value, options.schema);
}

/**
 * Reads one value from a stream.
 * @example
 * const report = await readJson(createReadStream('report.json'));
 */
export function readJson<Value = unknown>(
  source: Source,
  options: JsonReadOptions<Value> = {},
): Promise<NoInfer<Value>> {
  return readValue(jsonSyntax(options), characterChunks(source), options);
}

/**
 * Lazily reads JSON Lines, or any values that follow each other.
 * @example
 * for await (const page of readJsonValues(createReadStream('pages.jsonl'))) console.log(page);
 */
export function readJsonValues<Value = unknown>(
  source: Source,
  options: JsonSequenceOptions<Value> = {},
): AsyncGenerator<NoInfer<Value>, void> {
  return readValues(jsonSyntax(options), characterChunks(source), options);
}

/**
 * Writes one value as text.
 * @example
 * writeJson({ at: new Date(0), ids: new Set([1n]) }); // '{"at":"1970-01-01T00:00:00.000Z","ids":[1]}'
 */
export function writeJson(value: unknown, options: JsonWriteOptions = {}): string {
  const { pretty = false, keyFn, valueFn, encoders, escapeNonAscii, escapeLineSeparators, escapeSlashes } = options;
  const isPlain = !(keyFn || valueFn || encoders || escapeNonAscii || escapeLineSeparators || escapeSlashes);
  const text = isPlain && typeof pretty === 'boolean' ? writeNatively(value, pretty) : undefined;
  return text ?? Buffer.from(writeValue('json', new JsonFormatter(options), value, options).buffer).toString();
}

/**
 * Writes one value to a stream, with backpressure.
 * @example
 * await writeJsonTo(createWriteStream('report.json'), report, { pretty: true });
 */
export async function writeJsonTo(
  destination: NodeJS.WritableStream,
  value: unknown,
  options: JsonWriteOptions & DestinationOptions = {},
): Promise<void> {
  await writeValuesTo('json', new JsonFormatter(options), destination, [value], options);
}

/**
 * Writes JSON Lines to a stream.
 * @example
 * await writeJsonValuesTo(process.stdout, report.pages, { end: false });
 */
export async function writeJsonValuesTo(
  destination: NodeJS.WritableStream,
  values: Values,
  options: Omit<JsonWriteOptions, 'pretty'> & DestinationOptions = {},
): Promise<void> {
  await writeValuesTo('json', new JsonFormatter({ ...options, pretty: false }, '\n'), destination, values, options);
}
