import type { z } from 'zod';
import { messageOf } from '../errors.ts';
import { explain, type Problem } from '../input-problems.ts';

/**
 * A test of a call's values. It is declared as a method, whose parameters TypeScript compares in both directions,
 * so that `(n: number) => boolean` is accepted where the values are `unknown`.
 * @example const isOrdered: Predicate<[number, number]> = (low, high) => low <= high;
 */
export type Predicate<Values extends unknown[]> = { test(...values: Values): boolean }['test'];

/**
 * A predicate, or a zod schema. A schema checks the first of the values that a predicate would get. Its defaults and
 * transforms do not reach the function. A condition that throws, or is async, does not hold.
 * @example const isName: Condition<[string]> = z.string().min(1);
 */
export type Condition<Values extends unknown[]> = Predicate<Values> | z.ZodType;

export function holds<Values extends unknown[]>(condition: Condition<Values>, values: Values): boolean {
  if (typeof condition !== 'function') return condition.safeParse(values[0]).success;
  const outcome: unknown = condition(...values);
  // A promise would otherwise pass, whatever it resolves to.
  if (outcome instanceof Promise) throw new TypeError('a condition cannot be async');
  return Boolean(outcome);
}

/** Undefined if the condition holds. A condition that throws counts as failed. */
export function problemsWith<Values extends unknown[]>(
  condition: Condition<Values>,
  values: Values,
): Problem[] | undefined {
  try {
    if (holds(condition, values)) return undefined;
    return typeof condition === 'function' ? [] : explain(condition, values[0]);
  } catch (error) {
    return [{ field: '', message: `the condition threw: ${messageOf(error)}` }];
  }
}
