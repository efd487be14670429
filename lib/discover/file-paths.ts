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

/** The real path of a file, or undefined if there is no such file. */
export function realFile(file: string): string | undefined {
  try {
    return statSync(file).isFile() ? realpathSync(file) : undefined;
  } catch {
    return undefined;
  }
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/** Relative to the working folder, with `/`. */
export const projectPath = (file: string): string => withSlashes(path.relative('.', file));
