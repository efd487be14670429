import { fitsArity } from '../../contracts/constraints/contract.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { commandNamed, helpLines, type Shell } from './commands.ts';

/** Quotes hold a word with spaces together. A backslash is an ordinary character, as in a Windows path. */
function wordsOf(text: string): string[] {
  return Array.from(
    text.matchAll(/"([^"]*)"(?!\S)|'([^']*)'(?!\S)|\S+/g),
    ([word, double, single]) => double ?? single ?? word,
  );
}

/** No selector starts with a quote, so quotes around one are a habit from other shells. */
function selectorOf(text: string): string[] {
  const selector = text.replace(/^(["'])(.*)\1$/s, '$2');
  return selector.trim() === '' ? [] : [selector];
}

/** Runs one line, and resolves with what to print. An empty line or a comment does nothing. */
export async function runLine(line: string, shell: Shell): Promise<string[]> {
  const [, name, rest = ''] = /^([^\s#]\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  if (name === undefined) return [];
  const command = commandNamed(name);
  const args = command.takes === 'selector' ? selectorOf(rest) : wordsOf(rest);
  if (command.arities.some((arity) => fitsArity(arity, args.length))) return command.run(shell, ...args);
  throw new CheckCssError('invalid-request', [`${name}: wrong number of args`, ...helpLines([name])].join('\n'));
}
