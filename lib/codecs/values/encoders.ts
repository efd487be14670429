import { Decimal } from '../decimal.ts';
import { type Path, WriteError } from '../errors.ts';
import { type DateFormat, formatDate } from './date-format.ts';
import { Streamed } from './streamed.ts';

/**
 * An object with a method of this name is written as what the method returns. It takes precedence over `toJSON`.
 * @example
 * writeJson({ [WRITE_SELF]: () => 10n }); // '10'
 */
export const WRITE_SELF: unique symbol = Symbol.for('check-css.writeSelf');

/**
 * Tells an encoder which format is being written, and where the value is.
 * @example
 * writeJson({ a: /x/ }, { fallback: (value, { path }: EncodeContext) => path.join('.') }); // '{"a":"a"}'
 */
export interface EncodeContext {
  readonly format: 'json' | 'smile';
  readonly path: Path;
  readonly dateFormat: DateFormat | undefined;
}

/**
 * Returns what to write in a value's place. That is encoded in turn.
 * @example
 * const encodeRegExp: Encoder<RegExp> = ({ source, flags }) => ({ source, flags });
 */
export type Encoder<Value = unknown> = (value: Value, context: EncodeContext) => unknown;

/**
 * An object that says how it is written.
 * @example
 * const price: SelfWriting = { [WRITE_SELF]: () => new Decimal('1.50') };
 */
export interface SelfWriting {
  [WRITE_SELF](context: EncodeContext): unknown;
}

/** Encoders by the prototype of their class. */
export type Encoders = ReadonlyMap<unknown, Encoder<never>>;

const identity: Encoder = (value) => value;

function encodeDate(date: Date, context: EncodeContext): unknown {
  if (Number.isNaN(date.getTime())) throw new WriteError('unwritable-value', 'it is an invalid Date', context.path);
  return formatDate(date, context.dateFormat);
}

export const BUILT_IN_ENCODERS: Encoders = new Map<unknown, Encoder<never>>([
  [Date.prototype, encodeDate],
  [URL.prototype, (url: URL) => url.href],
  [Set.prototype, (set: Set<unknown>) => [...set]],
  [Symbol.prototype, (symbol: symbol) => symbol.description ?? ''],
  [ArrayBuffer.prototype, (buffer: ArrayBuffer) => new Uint8Array(buffer)],
  [Map.prototype, identity],
  [BigInt.prototype, identity],
  [Decimal.prototype, identity],
  [Uint8Array.prototype, identity],
]);

const writeSelf: Encoder<SelfWriting> = (value, context) => value[WRITE_SELF](context);
const callToJson: Encoder<{ toJSON(key: string): unknown }> = (value, context) =>
  value.toJSON(String(context.path.at(-1) ?? ''));

/** The `toJSON` of these is ignored, or it would take the place of an encoder that was removed. */
const BUILT_IN_TO_JSON = new Set<unknown>([Date.prototype, URL.prototype, Buffer.prototype]);

function hasOwnMethod(holder: object, name: PropertyKey): boolean {
  return Object.hasOwn(holder, name) && typeof Reflect.get(holder, name) === 'function';
}

/** The nearest way to encode a value along its prototype chain. */
export function findEncoder(value: unknown, encoders: Encoders): Encoder | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value !== 'object') return encoders.get(Object.getPrototypeOf(value)) as Encoder | undefined;
  for (let holder: object | null = value; holder; holder = Reflect.getPrototypeOf(holder)) {
    const added = encoders.get(holder);
    if (added) return added as Encoder;
    if (hasOwnMethod(holder, WRITE_SELF)) return writeSelf as Encoder;
    if (hasOwnMethod(holder, 'toJSON') && !BUILT_IN_TO_JSON.has(holder)) return callToJson as Encoder;
  }
  return undefined;
}

/** Whether a value is a JSON primitive, an array, a plain object or a stream. */
export function needsNoEncoder(value: unknown): boolean {
  if (typeof value !== 'object') return !['bigint', 'symbol', 'function'].includes(typeof value);
  if (value === null || Array.isArray(value) || value instanceof Streamed) return true;
  // Not compared with `Object.prototype`, so that objects from another realm count too.
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null || Symbol.asyncIterator in value;
}

/** What the walker can write, once an encoder has let it through. */
export function isWritable(value: unknown): boolean {
  const isExtra = typeof value === 'bigint' || [Map, Decimal, Uint8Array].some((type) => value instanceof type);
  return isExtra || needsNoEncoder(value);
}

export function refuseUnknown(value: unknown, { path }: EncodeContext): never {
  const type = (Object(value) as object).constructor?.name || 'nameless class';
  const cure = 'add an encoder to a codec, give it a toJSON method, or pass a fallback';
  throw new WriteError('unwritable-value', `there is no encoder for its type, ${type}; ${cure}`, path);
}
