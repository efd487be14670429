import type { z } from 'zod';
import type { ParsedArguments } from '../contracts/request/command-line.ts';
import { explain, quoted } from '../contracts/input-problems.ts';
import { hasScheme, parseWebUrl } from '../urls/page-url.ts';
import { helpFor } from './help.ts';
import { OPTION_SCHEMAS } from './option-schemas.ts';
import { splitArgv } from './split-argv.ts';
import { type CommandName, USAGES } from './usage/index.ts';
import type { CommandUsage } from './usage/usage.ts';

function argumentErrors(command: CommandName, positionals: string[]): string[] {
  const {
    argumentCount: [min, max],
    synopsis,
  }: CommandUsage = USAGES[command];
  if (positionals.length < min) return [`An argument is missing: check-css ${command} ${synopsis}`];
  if (positionals.length > max)
    return [`Unexpected argument ${quoted(positionals[max] ?? '')}: check-css ${command} ${synopsis}`];
  // A word without a scheme may be a file, which only the machine that runs the audit can check.
  const isBadUrl = (word: string): boolean => hasScheme(word) && !/^file:/i.test(word) && !parseWebUrl(word);
  return command === 'audit'
    ? positionals.filter(isBadUrl).map((word) => `${quoted(word)} is no http or https URL`)
    : [];
}

export function parseCommandLine(argv: string[]): ParsedArguments {
  const { command, known, values, positionals, errors } = splitArgv(argv);
  const { help = false, version = false, ...typed } = values;
  const schema: z.ZodObject = OPTION_SCHEMAS[command];

  const problems = explain(schema, typed).map(({ field, message }) => ({ key: /^\w*/.exec(field)?.[0], message }));
  const flagOf = (key: string | undefined): string => `--${known.find((option) => option.key === key)?.flag ?? key}`;
  const valid = Object.fromEntries(
    Object.entries(typed).filter(([key]) => !problems.some((problem) => problem.key === key)),
  );
  return {
    command,
    options: { ...(schema.safeParse(valid).data ?? valid), help, version },
    given: Object.keys(valid),
    arguments: positionals,
    summary: helpFor(command),
    errors: [
      ...errors,
      ...problems.map(({ key, message }) => `${flagOf(key)}: ${message}`),
      ...argumentErrors(command, positionals),
    ],
  };
}
