import { createInterface } from 'node:readline/promises';
import { Readable } from 'node:stream';
import { characterChunks } from '../../codecs/text-stream.ts';
import { printMessage, warnOfWindows1252 } from '../output.ts';
import { complete } from './completion.ts';
import { addToHistory, MAX_HISTORY_LINES, readHistory } from './history.ts';
import type { OpenPages } from './open-pages.ts';

export interface Input {
  /** Prompts for each line when it is wanted, and ends when `stop` is aborted. */
  lines: AsyncIterable<string>;
  close(): void;
}

/** A script from a pipe or a file, in any usual encoding. */
export function scriptInput(stop: AbortSignal): Input {
  // Read errors reach the loop over the lines. This handler only swallows the error from closing the stream early.
  const input = Readable.from(characterChunks(process.stdin, warnOfWindows1252)).on('error', () => {});
  const reader = createInterface({ input, crlfDelay: Infinity, signal: stop });
  const lines = reader[Symbol.asyncIterator]();
  return { lines, close: () => void process.stdin.destroy() };
}

/** `interrupt` stops the running command, and returns whether there was one. */
export function terminalInput(pages: OpenPages, stop: AbortSignal, interrupt: () => boolean): Input {
  const reader = createInterface({
    input: process.stdin,
    output: process.stderr,
    signal: stop,
    history: readHistory(),
    historySize: MAX_HISTORY_LINES,
    removeHistoryDuplicates: true,
    completer: (line) => complete(line, pages),
  });
  let isOpen = true;
  reader.on('close', () => (isOpen = false));
  reader.on('line', addToHistory);
  reader.on('SIGINT', () => {
    if (interrupt()) return;
    const hint = reader.line === '' ? '  (type exit or press Ctrl-D to leave)' : '';
    reader.write(null, { ctrl: true, name: 'e' });
    reader.write(null, { ctrl: true, name: 'u' });
    if (hint) printMessage(hint);
    reader.prompt();
  });
  const typed = reader[Symbol.asyncIterator]();

  async function* lines(): AsyncGenerator<string> {
    for (;;) {
      reader.setPrompt(`${pages.browsers.join('+')}> `);
      if (isOpen) reader.prompt(true);
      const next = await typed.next();
      if (next.done) return printMessage('');
      yield next.value;
    }
  }
  printMessage('Start with: open URL. Type help for the commands; Tab completes them, and classes too.');
  return { lines: lines(), close: () => reader.close() };
}
