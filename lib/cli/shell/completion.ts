import { readdir } from 'node:fs/promises';
import { BROWSERS } from '../../contracts/request/defaults.ts';
import { SHELL_COMMANDS, type ShellCommand } from './commands.ts';
import type { OpenPages } from './open-pages.ts';

/** The class that is being typed at the end of a selector, or the place for one. */
const CLASS_START = /(?:\.(?:\\.?|[\w\u0080-\uffff-])*|(?<=[\s(,>+~]))$/;

/** As `CSS.escape` does. Control characters cannot reach the terminal this way either. */
function classSelector(name: string): string {
  const asCode = (character: string): string => `\\${character.codePointAt(0)?.toString(16)} `;
  const escaped = name.replace(/(?<=^-?)\d|\p{Cc}|[^\w\u0080-\uffff-]|^-$/gu, (character) =>
    /[\d\p{Cc}]/u.test(character) ? asCode(character) : `\\${character}`,
  );
  return `.${escaped}`;
}

async function filesNear(word: string, ending: RegExp): Promise<string[]> {
  const folder = /^.*[\\/]/.exec(word)?.[0] ?? '';
  const entries = await readdir(folder || '.', { withFileTypes: true }).catch(() => []);
  return entries
    .filter((entry) => !entry.name.startsWith('.') && (entry.isDirectory() || ending.test(entry.name)))
    .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
}

async function choicesFor(kind: ShellCommand['takes'], word: string, pages: OpenPages): Promise<readonly string[]> {
  if (kind === 'command') return Object.keys(SHELL_COMMANDS).map((name) => `${name} `);
  if (kind === 'browser') return BROWSERS;
  if (kind === 'file') return filesNear(word, /\.x?html?$/i);
  // A partial cannot be swapped.
  if (kind === 'stylesheet') return filesNear(word, /\.(css|less)$|^[^_].*\.s[ac]ss$/i);
  if (kind === 'page') return pages.list.map(({ url }) => url);
  if (kind === undefined) return [];
  return (await Promise.all(pages.list.map(({ tabs }) => tabs.classes()))).flat().map(classSelector);
}

/** The ways to finish the last word of a line, and that word, as readline wants them. */
export async function complete(line: string, pages: OpenPages): Promise<[string[], string]> {
  const name = /^\s*(\S+)\s/.exec(line)?.[1];
  const kind = name === undefined ? 'command' : SHELL_COMMANDS[name]?.takes;
  const word = (kind === 'selector' ? CLASS_START : kind === 'stylesheet' ? /[^\s=]*$/ : /\S*$/).exec(line)?.[0];
  if (word === undefined) return [[], ''];
  const choices = new Set(await choicesFor(kind, word, pages));
  return [[...choices].filter((choice) => choice.startsWith(word)).sort(), word];
}
