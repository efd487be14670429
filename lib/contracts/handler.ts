import { z } from 'zod';
import { CheckCssError } from './errors.ts';
import { checkInput } from './explain.ts';
import type { Invocation } from './invocation.ts';

/** Wraps a handler so that its input and output are checked. Bad input is the caller's fault, bad output ours. */
export function checkedHandler<Input extends z.ZodType, Output extends z.ZodType, Context extends Invocation>(
  { name, input, output }: { name: string; input: Input; output: Output },
  handle: (event: z.output<Input>, context: Partial<Context>) => Promise<z.output<Output>>,
): (event: z.input<Input>, context?: Partial<Context>) => Promise<z.output<Output>> {
  return async (event, context = {}) => {
    const result = await handle(checkInput(input, event), context);
    const { error } = output.safeParse(result);
    if (error) throw new CheckCssError('internal', `${name} gave a bad result: ${z.prettifyError(error)}`);
    return result;
  };
}
