import { existsSync } from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { withSlashes } from '../file-paths.ts';
import { readTextIfAny } from '../read-file.ts';

/** The `.gitignore` files that apply in a folder, the nearest first. */
export type IgnoreFiles = { folder: string; rules: Ignore }[];

export function withIgnoreFileOf(folder: string, outer: IgnoreFiles): IgnoreFiles {
  const lines = readTextIfAny(path.join(folder, '.gitignore'))?.split(/\r\n?|\n/);
  // Without its rules more files are read, which is the safe side.
  if (!lines) return outer;
  return [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(lines) }, ...outer];
}

/** As in git, the nearest file that has a rule for the path decides. */
export function isGitIgnored(ignoreFiles: IgnoreFiles, file: string, isFolder: boolean): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const relative = withSlashes(path.relative(folder, file));
    const { ignored, unignored } = rules.test(isFolder ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The folders from the repository's root, or else from the working folder, down to the parent of `folder`. */
export function foldersAbove(folder: string): string[] {
  const above: string[] = [];
  for (let at = folder; !existsSync(path.join(at, '.git')); at = path.dirname(at)) {
    if (at === path.dirname(at)) return above.includes(process.cwd()) ? above.slice(above.indexOf(process.cwd())) : [];
    above.unshift(path.dirname(at));
  }
  return above;
}

/** The rules of a named folder. It was named on purpose, so none counts that leaves out the folder or all that is in it. */
export function ignoreFilesOf(folder: string): IgnoreFiles {
  const all = [...foldersAbove(folder), folder].reduce<IgnoreFiles>((outer, each) => withIgnoreFileOf(each, outer), []);
  return all.filter((ignoreFile) => !isGitIgnored([ignoreFile], path.join(folder, 'any-file'), false));
}
