// Lambda keeps the temp folder when it restarts a process that ran out of time or memory, and lets a browser that
// crashes dump its core there. Nothing else would ever remove either.
import { readdir, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';

const CORE_DUMP = /^core\./;
const BROWSER_FOLDER = /^check-css-\w{6}$/;

let isFirstCall = true;

/** Call it before each try of a page: one dump can fill the folder. */
export async function sweepTempFolder(): Promise<void> {
  // Anywhere else, other programs share the folder.
  if (!process.env.LAMBDA_TASK_ROOT) return;
  const isLeftOver = (name: string): boolean => CORE_DUMP.test(name) || (isFirstCall && BROWSER_FOLDER.test(name));
  const names = (await readdir(os.tmpdir())).filter(isLeftOver);
  isFirstCall = false;
  for (const name of names) await rm(path.join(os.tmpdir(), name), { recursive: true, force: true });
}
