import type { z } from 'zod';
import type { ParsedArguments } from '../contracts/command-line.ts';
import { explain, quoted } from '../contracts/explain.ts';
import { hasScheme, parseWebUrl } from '../urls/page-url.ts';
import { helpFor } from './help.ts';
import { OPTION_SCHEMAS } from './option-schemas.ts';
import { splitArgv } from './split-argv.ts';
import { type CommandName, USAGES } from './usage/index.ts';
import type { CommandUsage } from './usage/usage.ts';

function argumentErrors(command: CommandName, positionals: string[]): string[] {
  const {
    argumentCount: [least, most],
    synopsis,
  }: CommandUsage = USAGES[command];
  if (positionals.length < least) return [`An argument is missing: check-css ${command} ${synopsis}`];
  if (positionals.length > most)
    return [`Unexpected argument ${quoted(positionals[most] ?? '')}: check-css ${command} ${synopsis}`];
  // Whether any other word is a file, only the machine that runs the audit can say.
  const isBadUrl = (word: string): boolean => hasScheme(word) && !/^file:/i.test(word) && !parseWebUrl(word);
  return command === 'audit'
    ? positionals.filter(isBadUrl).map((word) => `${quoted(word)} is no http or https URL`)
    : [];
}

export function parseCommandLine(argv: string[]): ParsedArguments {
  const { command, known, values, positionals, errors } = splitArgv(argv);
  const { help = false, version = false, ...given } = values;
  const schema: z.ZodObject = OPTION_SCHEMAS[command];

  const problems = explain(schema, given).map(({ field, message }) => ({ key: /^\w*/.exec(field)?.[0], message }));
  const flagOf = (key: string | undefined): string => `--${known.find((option) => option.key === key)?.flag ?? key}`;
  const good = Object.fromEntries(
    Object.entries(given).filter(([key]) => !problems.some((problem) => problem.key === key)),
  );
  return {
    command,
    options: { ...(schema.safeParse(good).data ?? good), help, version },
    given: Object.keys(good),
    arguments: positionals,
    summary: helpFor(command),
    errors: [
      ...errors,
      ...problems.map(({ key, message }) => `${flagOf(key)}: ${message}`),
      ...argumentErrors(command, positionals),
    ],
  };
}
