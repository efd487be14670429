import { z } from 'zod';

/** What `parse-args` takes: the words after the program's name. */
export const commandLineSchema = z.strictObject({ argv: z.array(z.string()).max(1_000_000) });

export const parsedArgumentsSchema = z.object({
  command: z.string(),
  /** Parsed and checked, under the request's keys, with defaults filled in. An invalid option keeps its default. */
  options: z.record(z.string(), z.unknown()),
  /** The keys of the options that were set on the command line, as opposed to defaults. */
  given: z.array(z.string()),
  arguments: z.array(z.string()),
  /** The command's help text. */
  summary: z.string(),
  errors: z.array(z.string()),
});
export type ParsedArguments = z.infer<typeof parsedArgumentsSchema>;
