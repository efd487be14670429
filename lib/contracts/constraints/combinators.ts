import { isDeepStrictEqual } from 'node:util';
import { CheckCssError } from '../errors.ts';
import { type Condition, holds, type Predicate } from './condition.ts';

/** Joins two booleans into a boolean, or two conditions into a predicate. */
export interface Connective {
  (p: boolean, q: boolean): boolean;
  <Values extends unknown[]>(p: NoInfer<Condition<Values>>, q: NoInfer<Condition<Values>>): Predicate<Values>;
}

type Operand = boolean | Condition<unknown[]>;

/** `combine` evaluates operands lazily, like `&&`, so that one operand may assume the other's outcome. */
function connective(combine: (p: () => boolean, q: () => boolean) => boolean): Connective {
  return ((p: Operand, q: Operand) => {
    const predicate = (...values: unknown[]): boolean => {
      const lazy = (operand: Operand) => () => (typeof operand === 'boolean' ? operand : holds(operand, values));
      return combine(lazy(p), lazy(q));
    };
    return typeof p === 'boolean' && typeof q === 'boolean' ? predicate() : predicate;
  }) as Connective;
}

/**
 * If the first holds, the second must.
 * @example
 * implies(false, false); // true
 * const hasNoLargeFraction = implies<[number]>((n) => n > 100, Number.isInteger);
 */
export const implies: Connective = connective((p, q) => !p() || q());
/**
 * If the second holds, the first must: the converse of `implies`.
 * @example impliedBy(false, true); // false
 */
export const impliedBy: Connective = connective((p, q) => !q() || p());
/**
 * Both hold, or neither does.
 * @example iff(false, false); // true
 */
export const iff: Connective = connective((p, q) => p() === q());
/**
 * Exactly one of the two holds.
 * @example xor(true, true); // false
 */
export const xor: Connective = connective((p, q) => p() !== q());
/**
 * The first holds, and the second does not.
 * @example except(true, false); // true
 */
export const except: Connective = connective((p, q) => p() && !q());

/**
 * Applies a condition to the argument at an index, counted from 0, instead of the first.
 * @example argument(1, notEq(0))(10, 0); // false
 */
export function argument(index: number, condition: Condition<[unknown]>): Predicate<unknown[]> {
  return (...values) => holds(condition, [values[index]]);
}

/**
 * Deep equality.
 * @example eq([1, 2])([1, 2]); // true
 */
export function eq(expected: unknown): (value: unknown) => boolean {
  return (value) => value === expected || isDeepStrictEqual(value, expected);
}

/**
 * The opposite of `eq`.
 * @example notEq(0)(5); // true
 */
export function notEq(unwanted: unknown): (value: unknown) => boolean {
  return (value) => !eq(unwanted)(value);
}

type Numeric = number | bigint | { valueOf(): number };

function numberOf(value: unknown): number | bigint {
  const primitive: unknown = value instanceof Object ? value.valueOf() : value;
  return typeof primitive === 'number' || typeof primitive === 'bigint' ? primitive : NaN;
}

/**
 * Numeric equality, whatever the types.
 * @example numEq(1)(1n); // true
 */
export function numEq(expected: Numeric): (value: unknown) => boolean {
  return (value) => numberOf(value) <= numberOf(expected) && numberOf(value) >= numberOf(expected);
}

/**
 * A range that includes both ends. With a step, it holds only the numbers that whole steps from `start` reach.
 * @example const evenDigits: Range = { start: 0, end: 8, step: 2 };
 */
export interface Range {
  start: number;
  end: number;
  step?: number;
}

/** The rounding error allowed, as a fraction of a step: three steps of 0.1 must reach 0.3. */
const STEP_TOLERANCE = 1e-9;

function isRange(choice: unknown): choice is Range {
  return choice instanceof Object && 'start' in choice && 'end' in choice;
}

function inRange({ start, end, step }: Range): (value: unknown) => boolean {
  if (step === 0) throw new CheckCssError('invalid-request', 'The step of a range cannot be 0.');
  const [min, max] = step !== undefined && step < 0 ? [end, start] : [start, end];
  return (value) => {
    const number = numberOf(value);
    if (!(number >= min && number <= max)) return false;
    const steps = step === undefined ? 0 : (Number(number) - start) / step;
    return Math.abs(steps - Math.round(steps)) <= STEP_TOLERANCE;
  };
}

/**
 * The value is one of these values, or lies in one of these ranges.
 * @example within('auto', { start: 1, end: 64 })(8); // true
 */
export function within(...choices: (Range | NonNullable<unknown> | null | undefined)[]): (value: unknown) => boolean {
  const tests = choices.map((choice) => (isRange(choice) ? inRange(choice) : eq(choice)));
  return (value) => tests.some((test) => test(value));
}

/**
 * The value is an object, Map or Set with no keys but these.
 * @example whitelist(['width', 'height'])({ width: 1, depth: 2 }); // false
 */
export function whitelist(keys: readonly unknown[] | ReadonlySet<unknown>): (value: unknown) => boolean {
  const allowed = new Set(keys);
  return (value) => {
    if (typeof value !== 'object' || value === null) return false;
    const present: unknown[] = value instanceof Map || value instanceof Set ? [...value.keys()] : Object.keys(value);
    return present.every((key) => allowed.has(key));
  };
}
