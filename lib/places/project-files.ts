// The files of the project on this machine.
import { statOf } from '../discover/file-paths.ts';
import { readTextIfAny } from '../discover/read-file.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

export const isFile = (file: string): boolean => statOf(file)?.isFile() ?? false;

/** Undefined if the file is missing, unreadable or too large. A place is a help, so that is no error. */
export function readProjectFile(file: string): string | undefined {
  const found = statOf(file);
  return found?.isFile() && found.size <= MAX_FILE_BYTES ? readTextIfAny(file) : undefined;
}
