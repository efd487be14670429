import type { Handler } from 'aws-lambda';
import { parseCommandLine } from '../lib/args/parse.ts';
import { commandLineSchema, parsedArgumentsSchema } from '../lib/contracts/request/command-line.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';

/**
 * Parses GNU-style argv into options and arguments. It reports every error at once, and never exits.
 * @example
 * const { options, given, arguments: pages } = await handler({ argv: ['-s', '.btn', 'dist'] });
 * // options.selectors is ['.btn'], given is ['selectors'], and pages is ['dist']
 */
export const handler = checkedHandler(
  { name: 'parse-args', input: commandLineSchema, output: parsedArgumentsSchema },
  async ({ argv }) => parseCommandLine(argv),
) satisfies Handler;
