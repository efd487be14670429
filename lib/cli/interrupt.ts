import { EXIT } from './command.ts';
import { printMessage } from './output.ts';

/** npm passes on a Ctrl-C that the terminal has already sent us, so one key press can arrive twice. */
const REPEAT_AFTER_MS = 1000;

/** Aborted by Ctrl-C or a request to terminate, so that the command can end tidily. A second Ctrl-C ends it at once. */
export function interruptSignal(message: string): AbortSignal {
  const controller = new AbortController();
  let firstAtMs = 0;
  function interrupt(): void {
    if (controller.signal.aborted) {
      if (performance.now() - firstAtMs > REPEAT_AFTER_MS) process.exit(EXIT.incomplete);
      return;
    }
    firstAtMs = performance.now();
    printMessage(process.stderr.isTTY ? `\n${message}` : message);
    controller.abort();
  }
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, interrupt);
  return controller.signal;
}
