import { type Condition, problemsWith } from './condition.ts';
import { type AnyContract, type AnyFunction, type Clause, type ContractOf, fitsArity } from './contract.ts';
import { ContractViolation, type ViolationDetails } from './violation.ts';

type Callable = (this: unknown, ...args: unknown[]) => unknown;
type LooseClause = Clause<unknown[]>;
type Stage = ViolationDetails['stage'];

interface GuardedFunction {
  functionName: string;
  /** True for a callback: the guarded function supplies its arguments, and the caller is responsible for its result. */
  isBlameSwapped: boolean;
}

function violation(
  { functionName, isBlameSwapped }: GuardedFunction,
  details: Omit<ViolationDetails, 'functionName' | 'blame'>,
): ContractViolation {
  const blame = (details.stage === 'precondition') === isBlameSwapped ? 'function' : 'caller';
  return new ContractViolation({ functionName, blame, ...details });
}

function check(
  target: GuardedFunction,
  stage: Stage,
  conditions: Record<string, Condition<unknown[]>> = {},
  values: unknown[],
): void {
  for (const [name, condition] of Object.entries(conditions)) {
    const problems = problemsWith(condition, values);
    if (!problems) continue;
    const isAboutFirst = stage === 'postcondition' || typeof condition !== 'function' || values.length === 1;
    throw violation(target, { stage, condition: name, value: isAboutFirst ? values[0] : values, problems });
  }
}

function clausesFor(target: GuardedFunction, { clauses }: AnyContract, args: unknown[]): LooseClause[] {
  const all: LooseClause[] = clauses;
  const applicable = all.filter(({ arity }) => arity === undefined || fitsArity(arity, args.length));
  if (applicable.length > 0) return applicable;
  const counts = all.map(({ arity }) => (typeof arity === 'object' ? `at least ${arity.atLeast}` : arity));
  const condition = `takes ${counts.join(' or ')} arguments`;
  throw violation(target, { stage: 'precondition', condition, value: args, problems: [] });
}

function guardCallbacks(target: GuardedFunction, clauses: LooseClause[], args: unknown[]): unknown[] {
  return args.map((value, index) => {
    const contracts = clauses.flatMap(({ callbacks }) => callbacks?.[index] ?? []);
    if (contracts.length === 0 || value === undefined) return value;
    const argument = `argument ${index + 1}`;
    if (typeof value !== 'function') {
      throw violation(target, { stage: 'precondition', condition: `${argument} is a function`, value, problems: [] });
    }
    const functionName = `${argument} of ${target.functionName}`;
    return guard({ functionName, isBlameSwapped: !target.isBlameSwapped }, value as Callable, contracts);
  });
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return value instanceof Object && 'then' in value && typeof value.then === 'function';
}

function guard(target: GuardedFunction, fn: Callable, contracts: AnyContract[]): Callable {
  function call(this: unknown, ...args: unknown[]): unknown {
    const clauses = contracts.flatMap((each) => clausesFor(target, each, args));
    for (const { pre } of clauses) check(target, 'precondition', pre, args);
    const checked = (result: unknown): unknown => {
      for (const { post } of clauses) check(target, 'postcondition', post, [result, ...args]);
      return result;
    };
    const result = fn.apply(this, guardCallbacks(target, clauses, args));
    return isThenable(result) ? result.then(checked) : checked(result);
  }
  // An async function rejects and never throws, also for a precondition.
  async function callAsync(this: unknown, ...args: unknown[]): Promise<unknown> {
    return call.apply(this, args);
  }
  const guarded = Object.assign(fn.constructor.name === 'AsyncFunction' ? callAsync : call, fn);
  return Object.defineProperties(guarded, { name: { value: target.functionName }, length: { value: fn.length } });
}

export function enforce<Fn extends AnyFunction>(functionName: string, fn: Fn, contracts: AnyContract[]): Fn {
  return guard({ functionName, isBlameSwapped: false }, fn as unknown as Callable, contracts) as unknown as Fn;
}

/**
 * Wraps a function so that every call is checked. For a promise, the resolved value is checked.
 * @example
 * const sqrt = withConstraints(Math.sqrt, contract({ pre: { 'is not negative': (n) => n >= 0 } }));
 * sqrt(-1); // throws a ContractViolation
 */
export function withConstraints<Fn extends AnyFunction>(fn: Fn, ...contracts: ContractOf<Fn>[]): Fn {
  return enforce(fn.name || 'anonymous', fn, contracts);
}

/**
 * Defines a function together with its name and the clauses of its contract.
 * @example
 * const half = constrained('half', { pre: { 'is even': (n) => n % 2 === 0 } }, (n: number) => n / 2);
 * half(3); // throws a ContractViolation
 */
export function constrained<Args extends unknown[], Result>(
  name: string,
  clauses: NoInfer<Clause<Args, Awaited<Result>> | Clause<Args, Awaited<Result>>[]>,
  fn: (...args: Args) => Result,
): (...args: Args) => Result {
  return enforce(name, fn, [{ clauses: [clauses].flat() }]);
}
