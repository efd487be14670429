// Keeps a second run out of a folder. The lock file holds the process id, so a killed run's lock is taken over at once.
import { rmSync } from 'node:fs';
import { link, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, systemCodeOf } from '../contracts/errors.ts';
import { isRunning } from '../threads/is-running.ts';

const LOCK_NAME = 'check-css-run.lock';
const HEARTBEAT_MS = 10_000;
/** A lock this old is left over, even if its process id is in use again. */
const STALE_AFTER_MS = 120_000;

/** Returns the function that releases the lock. Throws if a live run holds it. */
export async function lockFolder(folder: string): Promise<() => void> {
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
    await removeStaleLock(lock, found.ino);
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
async function removeStaleLock(lock: string, staleInode: number): Promise<void> {
  const claim = `${lock}.${staleInode}`;
  const failure = await link(lock, claim).catch(systemCodeOf);
  const claimed = await stat(claim).catch(() => undefined);
  if (failure === 'EEXIST' && claimed && Date.now() - claimed.ctimeMs < 1000) return;
  // Without hard links, as on FAT, there is no claim to check.
  if (claimed?.ino === staleInode || (failure !== undefined && failure !== 'ENOENT')) await rm(lock, { force: true });
  await rm(claim, { force: true });
}
