// The files of the project on this machine, by paths that are relative to the working folder and written with `/`.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../../codecs/text.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

export function projectPath(file: string): string {
  return path.relative('.', file).split(path.sep).join('/');
}

function sizeOf(file: string): number | undefined {
  try {
    const found = statSync(file);
    return found.isFile() ? found.size : undefined;
  } catch {
    return undefined;
  }
}

export const isFile = (file: string): boolean => sizeOf(file) !== undefined;

/** Undefined if the file is missing, unreadable or too large. A place is a help, so that is no error. */
export function readProjectFile(file: string): string | undefined {
  try {
    return (sizeOf(file) ?? Infinity) > MAX_FILE_BYTES ? undefined : decodeText(readFileSync(file));
  } catch {
    return undefined;
  }
}
