import type { Handler } from 'aws-lambda';
import { parseCommandLine } from '../lib/args/parse.ts';
import { commandLineSchema, parsedArgumentsSchema } from '../lib/contracts/command-line.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';

/** GNU-style argv to options and arguments. It reports every error at once, and never exits. */
export const handler = checkedHandler(
  { name: 'parse-args', input: commandLineSchema, output: parsedArgumentsSchema },
  async ({ argv }) => parseCommandLine(argv),
) satisfies Handler;
