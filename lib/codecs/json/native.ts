// `JSON.parse` and `JSON.stringify` are several times faster than any code of ours, so they do the work whenever
// they would give the same answer.
import { MAX_DEPTH, MAX_NUMBER_LENGTH, MAX_VALUE_LENGTH } from '../limits.ts';
import { WRITE_SELF } from '../values/encoders.ts';

/** Samples are half as long as the limit, so a number over the limit fills at least one of them. */
const NUMBER_SAMPLE_LENGTH = MAX_NUMBER_LENGTH / 2;
const ALL_NUMBER = new RegExp(`[\\d.eE+-]{${NUMBER_SAMPLE_LENGTH}}`, 'y');
const NESTING_SAMPLE = { every: 50_000, length: 1000, maxLevels: 30 };

function mayHoldOverlongNumber(text: string): boolean {
  for (let index = 0; index < text.length; index += NUMBER_SAMPLE_LENGTH) {
    ALL_NUMBER.lastIndex = index;
    if (ALL_NUMBER.test(text)) return true;
  }
  return false;
}

/** `JSON.parse` would spend seconds on millions of levels before they could be refused. */
function mayNestTooDeep(text: string): boolean {
  for (let index = 0; index < text.length; index += NESTING_SAMPLE.every) {
    const sample = text.slice(index, index + NESTING_SAMPLE.length);
    const count = (brackets: RegExp): number => sample.match(brackets)?.length ?? 0;
    if (count(/[[{]/g) - count(/[\]}]/g) > NESTING_SAMPLE.maxLevels) return true;
  }
  return false;
}

function isPlainNumber(value: number): boolean {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && !Object.is(value, -0);
}

/** Whether a value is within the limits, needs no encoder, and has no integer that may have lost digits. */
function isPlainData(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return isPlainNumber(value);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean' || value === undefined;
  if (value === null) return true;
  if (depth === MAX_DEPTH) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item !== 'string' && !isPlainData(item, depth + 1)) return false;
    return value.constructor === Array;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype || WRITE_SELF in value) return false;
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    if (typeof field !== 'string' && !isPlainData(field, depth + 1)) return false;
  }
  return true;
}

/** Undefined if our own parser must read the text, if only to explain what is wrong with it. */
export function parseNatively(text: string): unknown {
  if (text.length > MAX_VALUE_LENGTH || mayHoldOverlongNumber(text) || mayNestTooDeep(text)) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return isPlainData(value, 0) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if our own writer must write the value. */
export function writeNatively(value: unknown, pretty: boolean): string | undefined {
  return isPlainData(value, 0) ? JSON.stringify(value, null, pretty ? 2 : undefined) : undefined;
}
