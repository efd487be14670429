// Needs no schema, so that help is printed at once.
import { parseArgs } from 'node:util';
import { messageOf } from '../contracts/errors.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { type CommandName, isCommandName, USAGES } from './usage/index.ts';
import type { CommandUsage, OptionUsage } from './usage/usage.ts';

const COMMON_OPTIONS: OptionUsage[] = [
  { flag: 'help', letter: 'h', key: 'help', help: '' },
  { flag: 'version', letter: 'V', key: 'version', help: '' },
];

export interface SplitArgv {
  command: CommandName;
  known: OptionUsage[];
  /** The typed options' values, by key, not yet checked. */
  values: Record<string, unknown>;
  positionals: string[];
  errors: string[];
}

/** Splits GNU-style arguments by their command's usage, and goes on after each mistake. */
export function splitArgv(argv: string[]): SplitArgv {
  const [first, ...rest] = argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv;
  const [command, words]: [CommandName, string[]] = isCommandName(first)
    ? [first, rest]
    : ['audit', first === undefined ? [] : [first, ...rest]];
  const usage: CommandUsage = USAGES[command];
  const known = [...Object.values(usage.options).flat(), ...COMMON_OPTIONS];
  const options = Object.fromEntries(
    known.map(({ flag, letter, value }) => [
      flag,
      { type: value ? 'string' : 'boolean', ...(letter && { short: letter }) } as const,
    ]),
  );
  const isOption = (word: string): boolean =>
    known.some(
      ({ flag, letter }) => word.split('=')[0] === `--${flag}` || (letter !== undefined && word === `-${letter}`),
    );

  const [positionals, errors]: [string[], string[]] = [[], []];
  const valuesByOption = new Map<OptionUsage, unknown[]>();

  function addOption(name: string, rawName: string, text: string | undefined): void {
    const option = known.find(({ flag }) => flag === name);
    if (!option) {
      const nearest =
        rawName.startsWith('--') &&
        nearestWord(
          name,
          known.map(({ flag }) => flag),
        );
      errors.push(`Unknown option ${rawName}${nearest ? `: did you mean --${nearest}?` : ''}`);
    } else if (option.value && text === undefined) errors.push(`${rawName} needs a value: ${rawName} ${option.value}`);
    else if (!option.value && text !== undefined) errors.push(`${rawName} takes no value`);
    else {
      try {
        const value = text === undefined ? !name.startsWith('no-') : (option.parse ?? String)(text);
        valuesByOption.set(option, [...(valuesByOption.get(option) ?? []), value]);
      } catch (thrown) {
        errors.push(`--${name}: ${messageOf(thrown)}`);
      }
    }
  }

  function read(args: string[]): void {
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') positionals.push(token.value);
      if (token.kind !== 'option') continue;
      // In `-s -p out` the selector is missing: `-p` is the next option, not the value of `-s`.
      const isNextOption = token.inlineValue === false && isOption(token.value);
      // `parseArgs` leaves the `=` of `-s=--brand` in the value.
      const isShortWithValue = token.inlineValue === true && !token.rawName.startsWith('--');
      const text = isShortWithValue ? token.value.replace(/^=/, '') : token.value;
      addOption(token.name, token.rawName, isNextOption ? undefined : text);
      if (isNextOption) return read(args.slice(token.index + 1));
    }
  }
  read(words);

  const values = [...valuesByOption].map(
    ([{ key, repeatable, collect }, all]) => [key, repeatable ? (collect?.(all) ?? all) : all.at(-1)] as const,
  );
  return { command, known, values: Object.fromEntries(values), positionals, errors };
}
