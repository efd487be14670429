import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { toCheckCssError } from '../contracts/errors.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { looksLikeHost } from '../urls/page-url.ts';
import { type Command, type CommandCall, EXIT } from './command.ts';
import { helpFor } from '../args/help.ts';
import { print, printMessage, printText } from './output.ts';
import { splitArgv } from '../args/split-argv.ts';
import { type CommandName, isCommandName, USAGES } from '../args/usage/index.ts';

/** Each command is loaded only when it is run. */
const COMMANDS: { [Name in CommandName]: () => Promise<{ run: Command<Name> }> } = {
  audit: () => import('./commands/audit.ts'),
  report: () => import('./commands/report.ts'),
  diff: () => import('./commands/diff.ts'),
  prune: () => import('./commands/prune.ts'),
  record: () => import('./commands/record.ts'),
  start: () => import('./commands/start.ts'),
  stop: () => import('./commands/stop.ts'),
  fetch: () => import('./commands/fetch.ts'),
  doctor: () => import('./commands/doctor.ts'),
  encode: () => import('./commands/encode.ts'),
  shell: () => import('./commands/shell.ts'),
};

function isUnknownCommand(word: string): boolean {
  return /^\p{L}[\p{L}\d_-]*$/u.test(word) && !isCommandName(word) && !looksLikeHost(word) && !existsSync(word);
}

async function runCommand<Name extends CommandName>(command: Name, argv: string[]): Promise<number> {
  const { handler: parseArgs } = await import('../../functions/parse-args.ts');
  const {
    options: { help: _help, version: _version, ...options },
    given: explicitKeys,
    arguments: words,
    errors,
  } = await parseArgs({ argv });
  if (errors.length > 0) {
    printMessage([...errors, `See check-css ${command} --help`.replace(' audit', '')].join('\n'));
    return EXIT.badUsage;
  }
  const { run } = await COMMANDS[command]();
  return run({ options, explicitKeys, arguments: words } as CommandCall<Name>);
}

async function dispatch(argv: string[]): Promise<number> {
  const { command, values } = splitArgv(argv);
  const [first = ''] = argv;
  if (argv.length === 0 || values.help) await printText(`${helpFor(command)}\n`);
  else if (values.version) {
    const { version } = createRequire(import.meta.url)('check-css/package.json') as { version: string };
    await print(`${version}\n`);
  } else if (isUnknownCommand(first)) {
    const nearest = nearestWord(first, Object.keys(USAGES));
    printMessage(
      `${helpFor('audit')}\n\nUnknown command "${first}": it is no file or host either.${nearest ? ` Did you mean "${nearest}"?` : ''}`,
    );
    return EXIT.badUsage;
  } else return runCommand(command, argv);
  return EXIT.done;
}

/** Runs the command line, and resolves with the exit status. */
export async function main(argv: string[]): Promise<number> {
  try {
    return await dispatch(argv);
  } catch (thrown) {
    const error = toCheckCssError(thrown);
    const stack = error.code === 'internal' && error.cause instanceof Error ? error.cause.stack : undefined;
    printMessage(stack ? `This is a fault in check-css:\n${stack}` : error.message);
    return error.kind === 'usage' ? EXIT.badUsage : EXIT.incomplete;
  }
}
