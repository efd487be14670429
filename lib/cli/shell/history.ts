import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { withoutCredentials } from '../../contracts/page-url.ts';

export const MOST_HISTORY_LINES = 1000;

function historyFile(): string {
  const folder = process.env.XDG_STATE_HOME || path.join(os.homedir(), '.local', 'state');
  return path.join(folder, 'check-css', 'history');
}

/** The newest line first, as readline has it. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean).reverse();
  } catch {
    return [];
  }
}

/** Reads the file first, so that two shells keep each other's lines. */
export function addToHistory(line: string): void {
  if (line.trim() === '') return;
  const kept = /^\s*open\s/.test(line) ? line.replace(/[^\s"']+/g, withoutCredentials) : line;
  const lines = [kept, ...readHistory().filter((earlier) => earlier !== kept)].slice(0, MOST_HISTORY_LINES);
  try {
    mkdirSync(path.dirname(historyFile()), { recursive: true });
    writeFileSync(historyFile(), `${lines.reverse().join('\n')}\n`, { mode: 0o600 });
  } catch {
    // The shell is of use without a history, as in a home folder that cannot be written.
  }
}
