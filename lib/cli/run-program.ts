import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';

const PASSED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function whyNotStarted(program: string, thrown: unknown): string {
  const code = systemCodeOf(thrown);
  if (code === 'EACCES') return 'it is not executable. Name its interpreter before it, or use chmod +x.';
  if (code !== 'ENOENT') return `${messageOf(thrown)}.`;
  return /[\s=]/.test(program)
    ? `there is no such program. No shell reads the command, so for one write -- sh -c '...'.`
    : 'there is no such program. Check its name and PATH, or put npx before it.';
}

/** Runs the user's program on our terminal. Resolves with its exit status as a shell gives it: 128 + N after signal N. */
export async function runProgram([program = '', ...args]: string[], env: Record<string, string>): Promise<number> {
  try {
    const child = spawn(program, args, { stdio: 'inherit', env: { ...process.env, ...env } });
    for (const signal of PASSED_SIGNALS) {
      // A terminal sends Ctrl-C to the program itself, and test runners take a second one as an order to quit at once.
      const comesFromTerminal = signal === 'SIGINT' && isatty(0);
      process.on(signal, () => comesFromTerminal || child.kill(signal));
    }
    return await new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('exit', (status, signal) => resolve(signal ? 128 + constants.signals[signal] : (status ?? 0)));
    });
  } catch (thrown) {
    throw new CheckCssError('invalid-request', `Cannot start ${quoted(program)}: ${whyNotStarted(program, thrown)}`);
  }
}
