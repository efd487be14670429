import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';

/** Once our end of its pipe closes, it kills the process groups that it was told of and removes the folder. */
const WATCHDOG = `while read -r id; do ids="$ids -$id"; done
[ -z "$ids" ] || kill -9 $ids
rm -rf "$1" || { sleep 1; rm -rf "$1"; }`;

/** A temp folder, and the environment for processes in it. Neither the folder nor the processes outlive us, even after `kill -9`. */
export interface TempFolder {
  folder: string;
  env: NodeJS.ProcessEnv;
  /** The process must lead a process group of its own. */
  adopt(child: ChildProcess): void;
  clean(): void;
}

export function openTempFolder(): TempFolder {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-'));
  // A page that took over its browser must not find the role's credentials there.
  // Nor does a browser choose its own proxy.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^_?(AWS|LAMBDA|CHECK_CSS)_/.test(name) && !/_proxy$/i.test(name),
  );
  const children: ChildProcess[] = [];
  const watchdog = startWatchdog(folder);

  function clean(): void {
    process.off('exit', clean);
    for (const child of children.splice(0)) killGroup(child);
    watchdog?.kill('SIGKILL');
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    } catch {
      // Windows holds on to the files of a dying process, and clears its temp folder by itself.
    }
  }
  process.on('exit', clean);

  return {
    folder,
    env: { ...Object.fromEntries(inherited), TMPDIR: folder },
    adopt(child) {
      children.push(child);
      if (child.pid !== undefined) watchdog?.stdin?.write(`${child.pid}\n`);
    },
    clean,
  };
}

function startWatchdog(folder: string): ChildProcess | undefined {
  if (process.platform === 'win32') return undefined;
  const watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'watchdog', folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watchdog.on('error', () => {}).unref();
  (watchdog.stdin as Socket).on('error', () => {}).unref();
  return watchdog;
}

function killGroup(child: ChildProcess): void {
  try {
    if (process.platform === 'win32' || child.pid === undefined) child.kill('SIGKILL');
    else process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
