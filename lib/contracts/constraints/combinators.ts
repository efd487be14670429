import { isDeepStrictEqual } from 'node:util';
import { CheckCssError } from '../errors.ts';
import { type Condition, holds, type Predicate } from './condition.ts';

/** Joins two booleans into a boolean, or two conditions into a predicate. */
export interface Connective {
  (p: boolean, q: boolean): boolean;
  <Values extends unknown[]>(p: NoInfer<Condition<Values>>, q: NoInfer<Condition<Values>>): Predicate<Values>;
}

type Operand = boolean | Condition<unknown[]>;

/** `combine` asks only for the operands that it needs, so one may rely on the other having held. */
function connective(combine: (p: () => boolean, q: () => boolean) => boolean): Connective {
  return ((p: Operand, q: Operand) => {
    const predicate = (...values: unknown[]): boolean => {
      const ask = (operand: Operand) => () => (typeof operand === 'boolean' ? operand : holds(operand, values));
      return combine(ask(p), ask(q));
    };
    return typeof p === 'boolean' && typeof q === 'boolean' ? predicate() : predicate;
  }) as Connective;
}

export const implies: Connective = connective((p, q) => !p() || q());
/** The converse of `implies`. */
export const impliedBy: Connective = connective((p, q) => !q() || p());
export const iff: Connective = connective((p, q) => p() === q());
export const xor: Connective = connective((p, q) => p() !== q());
/** The first, but not the second. */
export const except: Connective = connective((p, q) => p() && !q());

/** Checks the value at a position, counted from 0, in place of the first. */
export function argument(index: number, condition: Condition<[unknown]>): Predicate<unknown[]> {
  return (...values) => holds(condition, [values[index]]);
}

/** Deep equality. */
export function eq(expected: unknown): (value: unknown) => boolean {
  return (value) => value === expected || isDeepStrictEqual(value, expected);
}

export function notEq(unwanted: unknown): (value: unknown) => boolean {
  return (value) => !eq(unwanted)(value);
}

type Numeric = number | bigint | { valueOf(): number };

function numberOf(value: unknown): number | bigint {
  const primitive: unknown = value instanceof Object ? value.valueOf() : value;
  return typeof primitive === 'number' || typeof primitive === 'bigint' ? primitive : NaN;
}

/** Equality of amounts, whatever their types: 1 equals 1n. */
export function numEq(expected: Numeric): (value: unknown) => boolean {
  return (value) => numberOf(value) <= numberOf(expected) && numberOf(value) >= numberOf(expected);
}

/** Both ends belong to it. With a step, only the numbers that whole steps from `start` reach. */
export interface Range {
  start: number;
  end: number;
  step?: number;
}

/** In steps. Three steps of 0.1 must reach 0.3. */
const STEP_TOLERANCE = 1e-9;

function isRange(choice: unknown): choice is Range {
  return choice instanceof Object && 'start' in choice && 'end' in choice;
}

function inRange({ start, end, step }: Range): (value: unknown) => boolean {
  if (step === 0) throw new CheckCssError('invalid-request', 'The step of a range cannot be 0.');
  const [least, most] = step !== undefined && step < 0 ? [end, start] : [start, end];
  return (value) => {
    const number = numberOf(value);
    if (!(number >= least && number <= most)) return false;
    const steps = step === undefined ? 0 : (Number(number) - start) / step;
    return Math.abs(steps - Math.round(steps)) <= STEP_TOLERANCE;
  };
}

/** One of these values, or in one of these ranges. */
export function within(...choices: (Range | NonNullable<unknown> | null | undefined)[]): (value: unknown) => boolean {
  const tests = choices.map((choice) => (isRange(choice) ? inRange(choice) : eq(choice)));
  return (value) => tests.some((test) => test(value));
}

/** An object, Map or Set with no keys but these. */
export function whitelist(keys: readonly unknown[] | ReadonlySet<unknown>): (value: unknown) => boolean {
  const allowed = new Set(keys);
  return (value) => {
    if (typeof value !== 'object' || value === null) return false;
    const present: unknown[] = value instanceof Map || value instanceof Set ? [...value.keys()] : Object.keys(value);
    return present.every((key) => allowed.has(key));
  };
}
