import { rmSync } from 'node:fs';
import { link, mkdir, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { openTempFolder } from '../browser/engines/temp-folder.ts';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { folderStore } from './folder-store.ts';

const LOCK_NAME = 'check-css-run.lock';
const HEARTBEAT_MS = 10_000;
/** A lock this old is left over, even if its process id is in use again. */
const STALE_AFTER_MS = 120_000;

export interface RunFolder {
  store: Store;
  release(): void;
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (thrown) {
    return systemCodeOf(thrown) === 'EPERM';
  }
}

async function takeLock(folder: string): Promise<() => void> {
  const lock = path.join(folder, LOCK_NAME);
  for (;;) {
    const failure = await writeFile(lock, `${process.pid}\n`, { flag: 'wx' }).catch((thrown: unknown) => thrown);
    if (failure === undefined) break;
    // A full disk still makes the file.
    if (systemCodeOf(failure) === 'ENOSPC') await rm(lock, { force: true });
    if (systemCodeOf(failure) !== 'EEXIST') throw failure;
    const [holder, found] = await Promise.all([readFile(lock, 'utf8'), stat(lock)]).catch(() => []);
    if (holder === undefined || !found) continue;
    const ageMs = Date.now() - found.mtimeMs;
    // An empty lock is being written right now, unless the disk was full.
    const isHeld = holder === '' ? ageMs < 1000 : ageMs < STALE_AFTER_MS && isRunning(Number(holder));
    if (isHeld)
      throw new CheckCssError(
        'path-unusable',
        `Another run is using ${folder}. Wait for it, or choose another --path.`,
      );
    await breakLock(lock, found.ino);
  }
  const heartbeat = setInterval(() => void utimes(lock, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  function release(): void {
    clearInterval(heartbeat);
    process.off('exit', release);
    rmSync(lock, { force: true });
  }
  process.on('exit', release);
  return release;
}

/** Of two runs that find the same stale lock, only one may remove it: the other would remove the winner's. */
async function breakLock(lock: string, staleInode: number): Promise<void> {
  const claim = `${lock}.${staleInode}`;
  const failure = await link(lock, claim).catch(systemCodeOf);
  const claimed = await stat(claim).catch(() => undefined);
  if (failure === 'EEXIST' && claimed && Date.now() - claimed.ctimeMs < 1000) return;
  // Without hard links, as on FAT, there is no claim to check.
  if (claimed?.ino === staleInode || (failure !== undefined && failure !== 'ENOENT')) await rm(lock, { force: true });
  await rm(claim, { force: true });
}

async function refuseForeignReports(store: Store, folder: string): Promise<void> {
  for (const key of [runKeys.report, runKeys.htmlReport]) {
    const start = (await store.get(key))?.subarray(0, 2000);
    if (!start || /"formatVersion"[^]*"complete"|content="check-css"/.test(Buffer.from(start).toString())) continue;
    const message = `${path.join(folder, key)} is not from check-css, and would be overwritten. Choose another --path.`;
    throw new CheckCssError('path-unusable', message);
  }
}

/** The folder that a run has to itself: the user's, locked, or else a temporary one. */
export async function openRunFolder(folder: string | undefined): Promise<RunFolder> {
  try {
    if (folder === undefined) {
      const temp = openTempFolder();
      const cure = `Free some space in ${os.tmpdir()}, or keep the run elsewhere with --path`;
      return { store: folderStore(temp.folder, cure), release: temp.clean };
    }
    await mkdir(folder, { recursive: true });
    const store = folderStore(folder);
    await refuseForeignReports(store, folder);
    return { store, release: await takeLock(folder) };
  } catch (thrown) {
    if (thrown instanceof CheckCssError) throw thrown;
    const why = /EEXIST|ENOTDIR/.test(systemCodeOf(thrown) ?? '') ? 'a file is in the way' : messageOf(thrown);
    throw new CheckCssError(
      'path-unusable',
      `Cannot keep the run in ${folder ?? os.tmpdir()}: ${why}. Choose another --path.`,
    );
  }
}
