import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../../dist/command/bin.js', import.meta.url));

interface Options {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

/** Starts the built command. It is killed if it outlives the current test. */
export function startCommand(args: string[], { cwd, input = '', env }: Options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, ...env } });
  const [out, err]: Buffer[][] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(() => void child.kill());
  const ended = new Promise<{ exit: number | null; stdout: string; stderr: string; bytes: Buffer }>((resolve) => {
    child.on('close', (exit) => {
      const bytes = Buffer.concat(out);
      resolve({ exit, stdout: bytes.toString(), stderr: Buffer.concat(err).toString(), bytes });
    });
  });
  return { child, ended };
}

export const runCommand = (args: string[], options?: Options) => startCommand(args, options).ended;
