// Which files of a named folder are the project's own: those that git tracks, and those that it would.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { isFile } from '../file-paths.ts';
import { isSkippedFolder } from './file-roles.ts';
import { foldersAbove, type IgnoreFiles, ignoreFilesOf, isGitIgnored, withIgnoreFileOf } from './gitignore.ts';
import type { Filter } from './walk.ts';

/** @limit evidence Listing files with git: {GIT_TIMEOUT_MS}, then ignored files are read too. */
const GIT_TIMEOUT_MS = 30_000;
const GIT_LIMITS = { timeout: GIT_TIMEOUT_MS, maxBuffer: 256 * 2 ** 20 };

/** Whether git tracks a file, or any file in a folder. */
type TrackedTest = (file: string) => boolean;

/** `.git` is a file in a submodule and in a worktree. A repository that tracks nothing yet has no index. */
function tracksFiles(root: string): boolean {
  return existsSync(path.join(root, '.git/index')) || isFile(path.join(root, '.git'));
}

async function trackedBelow(folder: string): Promise<TrackedTest> {
  // A repository's own settings may name a monitor, which is a program to run.
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z'];
  const listed = await promisify(execFile)('git', args, { cwd: folder, ...GIT_LIMITS }).catch(() => undefined);
  // If git cannot say, any file may be tracked. To read more is the safe side.
  if (!listed) return () => true;
  const tracked = new Set<string>();
  for (const file of listed.stdout.split('\0')) {
    for (let at = path.join(folder, file); at.length > folder.length && !tracked.has(at); at = path.dirname(at))
      tracked.add(at.normalize());
  }
  return (file) => tracked.has(file.normalize());
}

/** `onLeftOut` hears of each folder that is not entered. */
export async function projectFilter(base: string, onLeftOut: (folder: string) => void): Promise<Filter> {
  const filterOf = (rules: IgnoreFiles, isTracked: TrackedTest): Filter => ({
    takes(file, isFolder) {
      const isSkipped = isFolder && isSkippedFolder(path.basename(file));
      const isOwn = !isSkipped && (!isGitIgnored(rules, file, isFolder) || isTracked(file));
      // An ignored folder may be entered for the sake of one tracked file, and hold dependencies all the same.
      if (isFolder && (isSkipped || isGitIgnored(rules, file, true))) onLeftOut(file);
      return isOwn;
    },
    async within(folder, names) {
      if (folder === base) return filterOf(rules, isTracked);
      return filterOf(
        names.includes('.gitignore') ? withIgnoreFileOf(folder, rules) : rules,
        names.includes('.git') && tracksFiles(folder) ? await trackedBelow(folder) : isTracked,
      );
    },
  });
  const root = foldersAbove(base)[0] ?? base;
  return filterOf(ignoreFilesOf(base), tracksFiles(root) ? await trackedBelow(base) : (): boolean => false);
}
