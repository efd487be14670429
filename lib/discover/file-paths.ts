// Paths on this machine: what is at one, and how a report writes it.
import { realpathSync, type Stats, statSync } from 'node:fs';
import path from 'node:path';

/** Undefined if nothing is there, or if it cannot be reached. */
export function statOf(file: string | Buffer): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

export const isFile = (file: string | Buffer): boolean => statOf(file)?.isFile() ?? false;

/**
 * The one spelling of a path that exists. Unlike Node's own `realpathSync`, the system's also gives the case that is on
 * disk, and on Windows resolves short names and substituted drives.
 */
export const realPath = (file: string): string => realpathSync.native(file);

/** The real path of a file, or undefined if there is no such file. */
export function realFile(file: string): string | undefined {
  try {
    return statSync(file).isFile() ? realPath(file) : undefined;
  } catch {
    return undefined;
  }
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/**
 * The spelling of the working folder that holds a file. On Windows it may be a junction, a short name or in another
 * case, and a real path then starts with another.
 */
function workingFolderAround(file: string): string | undefined {
  const asEntered = process.cwd();
  if (isWithin(asEntered, file)) return asEntered;
  const real = realPath('.');
  return isWithin(real, file) ? real : undefined;
}

export const isInWorkingFolder = (file: string): boolean => workingFolderAround(path.resolve(file)) !== undefined;

/** Relative to the working folder, with `/`. */
export function projectPath(file: string): string {
  const absolute = path.resolve(file);
  return withSlashes(path.relative(workingFolderAround(absolute) ?? '.', absolute));
}

/** Where the file system ignores case, `Buttons.less` may be `buttons.less` on disk. */
export function withCaseOnDisk(file: string): string {
  const real = projectPath(realFile(file) ?? file);
  return real.toLowerCase() === file.toLowerCase() ? real : file;
}
