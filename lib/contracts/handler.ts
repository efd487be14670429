import type { z } from 'zod';
import { problemsWith } from './constraints/condition.ts';
import { constrained } from './constraints/enforce.ts';
import { ContractViolation } from './constraints/violation.ts';
import { CheckCssError } from './errors.ts';
import { listProblems } from './input-problems.ts';
import type { Invocation } from './invocation.ts';

/** A contract that fails inside a handler is a fault in check-css, whether it blames the caller or the function. */
function rethrowAsInternal(error: unknown): never {
  throw error instanceof ContractViolation ? new CheckCssError('internal', error.message, { cause: error }) : error;
}

/** Keeps the problems and drops the value, which may hold a password. */
function withoutValue(error: unknown): never {
  if (!(error instanceof ContractViolation)) throw error;
  throw new CheckCssError('internal', `${error.functionName} gave a bad result: ${listProblems(error.problems)}`);
}

/** As a precondition, the schema would go through the input a second time, and that may be a whole report. */
function parsedOrRefused<Input extends z.ZodType>(input: Input, event: unknown): z.output<Input> {
  try {
    return input.parse(event);
  } catch {
    throw new CheckCssError('invalid-request', listProblems(problemsWith(input, [event]) ?? []));
  }
}

/** Wraps a handler so that its input and output are checked. Bad input is the caller's fault, bad output ours. */
export function checkedHandler<Input extends z.ZodType, Output extends z.ZodType, Context extends Invocation>(
  { name, input, output }: { name: string; input: Input; output: Output },
  handle: (event: z.output<Input>, context: Partial<Context>) => Promise<z.output<Output>>,
): (event: z.input<Input>, context?: Partial<Context>) => Promise<z.output<Output>> {
  const checked = constrained(name, { post: { output } }, async (event: z.input<Input>, context: Partial<Context>) =>
    handle(parsedOrRefused(input, event), context).catch(rethrowAsInternal),
  );
  return (event, context = {}) => checked(event, context).catch(withoutValue);
}
