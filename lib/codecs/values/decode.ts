import type { z } from 'zod';
import { checkInput } from '../../contracts/input-problems.ts';
import { Decimal, NUMBER_PATTERN } from '../decimal.ts';

type Schema = z.core.$ZodType;

const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
/** `new Date` would also take "chapter 1", and reads a time without a zone in the machine's own. */
const ISO_DATE = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function mapFields(value: unknown, schemaOf: (key: string) => Schema | undefined): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, revive(field, schemaOf(key))]));
}

function reviveDate(value: unknown): unknown {
  if (typeof value === 'number') return new Date(value);
  const day = typeof value === 'string' ? ISO_DATE.exec(value)?.[1] : undefined;
  // The 30th of February would roll over into March.
  return day && new Date(day).getUTCDate() === Number(day.slice(-2)) ? new Date(value as string) : value;
}

function reviveInstance(value: unknown, type: unknown): unknown {
  if (type === Date) return reviveDate(value);
  if (type === Decimal)
    return typeof value === 'number' || typeof value === 'bigint' ? new Decimal(String(value)) : value;
  if (type === Buffer && value instanceof Uint8Array) return Buffer.from(value);
  if (typeof value !== 'string') return value;
  if (type === URL) return URL.canParse(value) ? new URL(value) : value;
  if ((type !== Uint8Array && type !== Buffer) || !BASE64.test(value)) return value;
  return type === Buffer ? Buffer.from(value, 'base64') : new Uint8Array(Buffer.from(value, 'base64'));
}

/** A Map's keys were all written as strings. */
function reviveKey(key: string, schema: Schema): unknown {
  const revived = revive(key, schema);
  if (accepts(schema, revived)) return revived;
  if (key === 'true' || key === 'false') return key === 'true';
  if (!NUMBER_PATTERN.test(key)) return key;
  return schema._zod.def.type === 'bigint' && /^-?\d+$/.test(key) ? BigInt(key) : revive(Number(key), schema);
}

function accepts(schema: Schema, value: unknown): boolean {
  return (schema as z.ZodType).safeParse(value).success;
}

/**
 * Undoes the built-in encoders where the schema asks for their types: for `z.date()`, an ISO string becomes a Date. A
 * value that does not fit is left as it is, for the schema to refuse.
 */
function revive(value: unknown, schema: Schema | null | undefined): unknown {
  if (!schema) return value;
  const { def, bag } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'date':
      return reviveDate(value);
    case 'custom':
      return reviveInstance(value, 'Class' in bag ? bag.Class : undefined);
    case 'bigint':
      return Number.isSafeInteger(value) ? BigInt(value as number) : value;
    case 'number':
      // A large double is written as its digits, and so comes back as a BigInt.
      return value instanceof Decimal || (typeof value === 'bigint' && String(Number(value)) === String(value))
        ? Number(value)
        : value;
    case 'symbol':
      return typeof value === 'string' ? Symbol.for(value) : value;
    case 'array':
      return Array.isArray(value) ? value.map((item) => revive(item, def.element)) : value;
    case 'tuple':
      return Array.isArray(value) ? value.map((item, index) => revive(item, def.items[index] ?? def.rest)) : value;
    case 'set':
      if (!Array.isArray(value) && !(value instanceof Set)) return value;
      return new Set(Array.from(value, (item) => revive(item, def.valueType)));
    case 'map':
      if (!isRecord(value)) return value;
      return new Map(
        Object.entries(value).map(([key, item]) => [reviveKey(key, def.keyType), revive(item, def.valueType)]),
      );
    case 'object':
      return mapFields(value, (key) => (Object.hasOwn(def.shape, key) ? def.shape[key] : def.catchall));
    case 'record':
      return mapFields(value, () => def.valueType);
    case 'union':
      for (const option of def.options) {
        const revived = revive(value, option);
        if (accepts(option, revived)) return revived;
      }
      return value;
    case 'intersection':
      return revive(revive(value, def.left), def.right);
    case 'lazy':
      return revive(value, def.getter());
    case 'pipe':
      return revive(value, def.in);
    default:
      return 'innerType' in def ? revive(value, def.innerType) : value;
  }
}

export function decode<Value>(value: unknown, schema: z.ZodType<Value> | undefined): Value {
  return schema ? checkInput(schema, revive(value, schema)) : (value as Value);
}
