import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withoutUrlSecrets } from '../../urls/page-url.ts';
import { stateFolder } from '../../service/state-folder.ts';

/** @limit other Shell history: the last {MAX_HISTORY_LINES} lines. */
export const MAX_HISTORY_LINES = 1000;
const ANY_WORD = /[^\s"']+/g;
/** Outside `open`, only words with a scheme lose their credentials, since any other could be a selector. */
const FULL_URL = /https?:\/\/[^\s"']+/gi;

const historyFile = (): string => path.join(stateFolder(), 'history');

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
  const entry = line.replace(/^\s*open\s/.test(line) ? ANY_WORD : FULL_URL, withoutUrlSecrets);
  const lines = [entry, ...readHistory().filter((earlier) => earlier !== entry)].slice(0, MAX_HISTORY_LINES);
  try {
    writeFileSync(historyFile(), `${lines.reverse().join('\n')}\n`, { mode: 0o600 });
  } catch {
    // The shell is of use without a history, as in a home folder that cannot be written.
  }
}
