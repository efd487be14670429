import type { Condition } from './condition.ts';

/**
 * A number of arguments: an exact count, or a minimum.
 * @example const oneOrMore: Arity = { atLeast: 1 };
 */
export type Arity = number | { atLeast: number };

export function fitsArity(arity: Arity, count: number): boolean {
  return typeof arity === 'number' ? count === arity : count >= arity.atLeast;
}

export type AnyFunction = (...args: never) => unknown;

/**
 * The preconditions and postconditions for calls with one arity.
 * @example const clause: Clause<[number], number> = { arity: 1, pre: { 'is not negative': (n) => n >= 0 } };
 */
export interface Clause<Args extends unknown[] = unknown[], Result = unknown> {
  /** Without it, the clause applies to every call. */
  arity?: Arity;
  /** By name, what the arguments must satisfy. */
  pre?: Record<string, Condition<Args>>;
  /** By name, what the result must satisfy. A predicate gets the result, then the arguments. */
  post?: Record<string, Condition<[Result, ...Args]>>;
  /** By position, contracts for arguments that are functions. They are checked on each call. */
  callbacks?: Record<number, AnyContract>;
}

/**
 * The clauses that a function must satisfy. `contract` makes one.
 * @example const keepsSign: Contract<[number], number> = contract({ post: { 'same sign': (out, n) => out * n >= 0 } });
 */
export interface Contract<Args extends unknown[], Result> {
  readonly clauses: Clause<Args, Result>[];
}

export interface AnyContract {
  readonly clauses: object[];
}

export type ContractOf<Fn> = Fn extends (...args: infer Args) => infer Result ? Contract<Args, Awaited<Result>> : never;

/**
 * A call must fit the arity of at least one clause, and satisfy every clause that it fits. The types come from the
 * function that the contract is written for, or from the type arguments.
 * @example const positive = contract<[number], number>({ pre: { 'is positive': (n) => n > 0 } });
 */
export function contract<Args extends unknown[] = unknown[], Result = unknown>(
  first: NoInfer<Clause<Args, Result>>,
  ...others: NoInfer<Clause<Args, Result>>[]
): Contract<Args, Result> {
  return { clauses: [first, ...others] };
}
