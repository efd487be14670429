import { tableLines } from '../text/terminal.ts';
import { type CommandName, USAGES } from './usage/index.ts';
import type { CommandUsage, OptionUsage } from './usage/usage.ts';

const FOOTER = `An option marked * can be repeated. Results go to standard output, and messages to standard error.
Exit status: 0 done, 1 a gate failed, 2 bad usage or input, 3 incomplete.`;

function optionRow({ flag, letter, value, repeatable, help }: OptionUsage): string[] {
  return [`  ${letter ? `-${letter},` : '   '} --${flag}${value ? ` ${value}` : ''}${repeatable ? ' *' : ''}`, help];
}

/** The help of `audit` is also the program's, so it lists the other commands. */
export function helpFor(command: CommandName): string {
  const { synopsis, description, options, examples }: CommandUsage = USAGES[command];
  const isMain = command === 'audit';
  const others = Object.entries(isMain ? USAGES : {}).filter(([name]) => name !== command) as [string, CommandUsage][];
  const sections = {
    Examples: examples.map((example) => `  ${example}`),
    ...Object.fromEntries(
      Object.entries(options).map(([heading, list]) => [heading, tableLines(list.map(optionRow), 'll')]),
    ),
    'Other commands, each with its own --help': tableLines(
      others.map(([name, usage]) => [`  check-css ${name}`, usage.description]),
      'll',
    ),
  };
  return [
    `${description}.\n\nUsage: check-css ${isMain ? '[audit]' : command} ${synopsis}`,
    ...Object.entries(sections).flatMap(([heading, lines]) =>
      lines.length > 0 ? [`${heading}:\n${lines.join('\n')}`] : [],
    ),
    ...(isMain ? [FOOTER] : []),
  ].join('\n\n');
}
