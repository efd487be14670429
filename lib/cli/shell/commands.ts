import type { Arity } from '../../contracts/constraints/contract.ts';
import { BROWSERS } from '../../contracts/request/defaults.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { checkInput, quoted } from '../../contracts/input-problems.ts';
import { nearestWord } from '../../text/nearest-word.ts';
import { browserSchema } from '../../contracts/request/page-settings.ts';
import { readSwaps } from '../swap-files.ts';
import { countOf } from '../../text/figures.ts';
import { type Paint, safeText, tableLines } from '../../text/terminal.ts';
import {
  countAnswer,
  explainAnswer,
  openAnswer,
  pagesAnswer,
  shotAnswer,
  swapAnswer,
  unusedAnswer,
  whereAnswer,
} from './answers.ts';
import type { OpenPage, OpenPages } from './open-pages.ts';
import { shotFolder } from './screenshot-folder.ts';

export interface Shell {
  pages: OpenPages;
  paint: Paint;
  /** Where `shot` puts its pictures. */
  shotsPath: string;
  /** Aborted by Ctrl-C. */
  signal: AbortSignal;
  exit(): void;
}

export interface ShellCommand {
  synopsis: string;
  help: string;
  arities: Arity[];
  /** What its arguments are, for completion. A selector is the rest of the line, spaces and all. */
  takes?: 'selector' | 'file' | 'stylesheet' | 'page' | 'browser' | 'command';
  /** Resolves with the lines to print. */
  run(shell: Shell, ...args: string[]): string[] | Promise<string[]>;
}

export const SHELL_COMMANDS: Record<string, ShellCommand> = {
  open: {
    synopsis: 'URL...',
    help: 'open pages, HTML files or a folder, or load them again',
    arities: [{ atLeast: 1 }],
    takes: 'file',
    run: async ({ pages, signal, paint }, ...names) => openAnswer(await pages.open(names, signal), pages.list, paint),
  },
  pages: {
    synopsis: '',
    help: 'list the open pages',
    arities: [0],
    run: ({ pages, paint }) => pagesAnswer(pages.list, paint),
  },
  close: {
    synopsis: '[PAGE...]',
    help: 'close pages by their number or URL, or all of them',
    arities: [{ atLeast: 0 }],
    takes: 'page',
    async run({ pages }, ...names) {
      const closing = [...new Set(names.length > 0 ? names.map((name) => pageNamed(name, pages.list)) : pages.list)];
      await pages.close(closing);
      return [`Closed ${countOf(closing.length, 'page')}.`];
    },
  },
  count: {
    synopsis: 'SELECTOR',
    help: 'count its matches on each page and on all',
    arities: [1],
    takes: 'selector',
    run: async ({ pages, signal, paint }, selector) =>
      countAnswer(await pages.ask({ selectors: [selector] }, signal), paint),
  },
  where: {
    synopsis: 'SELECTOR',
    help: 'show the path and opening tag of its matches',
    arities: [1],
    takes: 'selector',
    run: async ({ pages, signal, paint }, selector) =>
      whereAnswer(await pages.ask({ selectors: [selector] }, signal), paint),
  },
  explain: {
    synopsis: 'SELECTOR',
    help: 'say which declarations on its matches win, lose or do nothing',
    arities: [1],
    takes: 'selector',
    run: async ({ pages, signal, paint }, selector) =>
      explainAnswer(await pages.ask({ selectors: [selector], explain: true }, signal), paint),
  },
  shot: {
    synopsis: 'SELECTOR',
    help: 'save screenshots with its matches outlined',
    arities: [1],
    takes: 'selector',
    async run({ pages, signal, paint, shotsPath }, selector) {
      const { store, fileOf } = shotFolder(shotsPath, selector);
      return shotAnswer(await pages.ask({ selectors: [selector] }, signal, store), fileOf, paint);
    },
  },
  unused: {
    synopsis: '[TEXT]',
    help: 'list unused selectors, or all with TEXT in them or in their file name',
    arities: [0, 1],
    takes: 'selector',
    run: async ({ pages, signal, paint }, text?: string) =>
      unusedAnswer(await pages.ask({ selectors: [] }, signal), text, paint),
  },
  swap: {
    synopsis: '[OLD=]NEW...',
    help: 'show what changes with this CSS file or folder, or Sass or Less entry',
    arities: [{ atLeast: 1 }],
    takes: 'stylesheet',
    async run({ pages, signal, paint }, ...names) {
      // Standard input has the commands.
      if (names.some((name) => /(^|=)-$/.test(name)))
        throw new CheckCssError('invalid-request', 'swap takes files, and not "-".');
      return swapAnswer(await pages.ask({ selectors: [], swaps: await readSwaps(names, { signal }) }, signal), paint);
    },
  },
  browser: {
    synopsis: 'NAME',
    help: `switch to another browser: ${BROWSERS.join(', ')}`,
    arities: [1],
    takes: 'browser',
    async run({ pages, signal, paint }, name) {
      const browser = checkInput(browserSchema, name.toLowerCase());
      const report = await pages.useBrowser(browser, signal);
      return [`Using ${browser}.`, ...(report ? openAnswer(report, pages.list, paint) : [])];
    },
  },
  echo: {
    synopsis: '[WORD...]',
    help: 'print the words',
    arities: [{ atLeast: 0 }],
    run: (_shell, ...words) => [safeText(words.join(' '))],
  },
  help: {
    synopsis: '[COMMAND]',
    help: 'explain a command, or list them all',
    arities: [0, 1],
    takes: 'command',
    run: (_shell, name?: string) => helpLines(name === undefined ? Object.keys(SHELL_COMMANDS) : [name]),
  },
  exit: {
    synopsis: '',
    help: 'leave the shell, as Ctrl-D does',
    arities: [0],
    run(shell) {
      shell.exit();
      return [];
    },
  },
};

export function commandNamed(name: string): ShellCommand {
  const command = Object.hasOwn(SHELL_COMMANDS, name) ? SHELL_COMMANDS[name] : undefined;
  if (command) return command;
  const nearest = name === 'quit' ? 'exit' : nearestWord(name, Object.keys(SHELL_COMMANDS));
  const cure = nearest ? `Did you mean "${nearest}"?` : 'Type help for the list.';
  throw new CheckCssError('invalid-request', `Unknown command ${quoted(name)}. ${cure}`);
}

export function helpLines(names: string[]): string[] {
  const rows = names.map((name) => ['', `${name} ${commandNamed(name).synopsis}`.trimEnd(), commandNamed(name).help]);
  return tableLines(rows, 'lll');
}

/** By its number in the list, its URL, or an ending that only one URL has. */
function pageNamed(name: string, pages: readonly OpenPage[]): OpenPage {
  const withSuffix = pages.filter(({ url }) => [name, `${name}/`].some((end) => url.endsWith(end)));
  const exact = /^\d+$/.test(name) ? pages[Number(name) - 1] : pages.find(({ url }) => url === name);
  const page = exact ?? (withSuffix.length === 1 && !/^\d+$/.test(name) ? withSuffix[0] : undefined);
  if (page) return page;
  throw new CheckCssError('invalid-request', `${quoted(name)} is not one open page. Type pages for their numbers.`);
}
