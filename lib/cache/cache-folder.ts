import { lstatSync, mkdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The user's cache folder, or else (on Lambda, say) a private one in the temp folder. Throws if neither will do. */
export function cacheFolder(): string {
  const userId = process.getuid?.();
  const home = process.env.HOME || process.env.USERPROFILE || '/dev/null';
  const caches = process.env.XDG_CACHE_HOME || path.join(home, '.cache');
  const folders = [path.join(caches, 'check-css'), path.join(os.tmpdir(), `check-css-cache-${userId}`)];
  for (const folder of folders) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const found = lstatSync(folder);
      // Windows has neither user ids nor these modes.
      const isPrivate = userId === undefined || (found.uid === userId && (found.mode & 0o022) === 0);
      if (found.isDirectory() && isPrivate) return folder;
    } catch {
      // The next one may do.
    }
  }
  throw new Error(`neither ${folders.join(' nor ')} is a folder that you alone can write to`);
}
