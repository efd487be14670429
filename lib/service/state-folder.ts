import { mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The user's folder for what outlasts a run: the service's key, and the shell's history. It is made if need be. */
export function stateFolder(): string {
  const folder = path.join(process.env.XDG_STATE_HOME || path.join(os.homedir(), '.local', 'state'), 'check-css');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}
