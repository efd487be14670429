import { CheckCssError } from '../contracts/errors.ts';
import { safeText } from '../text/terminal.ts';
import { wrapped } from '../text/wrap.ts';

export function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
}

/** A terminal's width. A pipe has none, so its lines stay whole for the program that reads them. */
export function columnsOf(stream: NodeJS.WriteStream): number | undefined {
  return stream.isTTY ? stream.columns || 80 : undefined;
}

/** Writes a result to standard output. A reader that has gone, as after `| head`, is no error. */
export function print(content: string | Uint8Array): Promise<'written' | 'closed'> {
  return new Promise((resolve, reject) => {
    process.stdout.write(content, (error) => {
      const isClosed = error && 'code' in error && /EPIPE|DESTROYED/.test(String(error.code));
      if (!error || isClosed) resolve(error ? 'closed' : 'written');
      else reject(new CheckCssError('output-failed', `The output could not be written: ${error.message}`));
    });
  });
}

/** Writes text for a person to standard output. */
export function printText(text: string): Promise<'written' | 'closed'> {
  return print(wrapped(text, columnsOf(process.stdout)));
}

/** Writes a message to standard error. */
export function printMessage(message: string): void {
  process.stderr.write(`${wrapped(message.split('\n').map(safeText).join('\n'), columnsOf(process.stderr))}\n`);
}

export function printMessageLines(lines: string[]): void {
  if (lines.length > 0) printMessage(lines.join('\n'));
}

export function warnOfWindows1252(): void {
  printMessage('The input is not UTF-8, so it is read as windows-1252. If letters come out wrong, save it as UTF-8.');
}
