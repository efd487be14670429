// Windows refuses to move or remove a file while a virus scanner, an indexer or a reader has it open, which is soon over.
import { renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCodeOf } from '../contracts/errors.ts';

const IN_USE_CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** About ten seconds in all. */
const PAUSES_MS = [10, 20, 50, 100, 200, 500, 1000, 2000, 3000, 3000];

/** For `rm`, which tries again by itself. */
export const REMOVE_WITH_RETRIES = { recursive: true, force: true, maxRetries: 10 };

/** Throws the error again if waiting will not help. */
function pauseMsAfter(thrown: unknown, retryCount: number): number {
  const isInUse = process.platform === 'win32' && IN_USE_CODES.includes(systemCodeOf(thrown) ?? '');
  const pauseMs = isInUse ? PAUSES_MS[retryCount] : undefined;
  if (pauseMs === undefined) throw thrown;
  return pauseMs;
}

export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (let retryCount = 0; ; retryCount++) {
    try {
      return await rename(from, to);
    } catch (thrown) {
      await sleep(pauseMsAfter(thrown, retryCount));
    }
  }
}

export function renameWithRetriesSync(from: string, to: string): void {
  for (let retryCount = 0; ; retryCount++) {
    try {
      return renameSync(from, to);
    } catch (thrown) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMsAfter(thrown, retryCount));
    }
  }
}
