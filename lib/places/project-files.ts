// The files of the project on this machine.
import { isInWorkingFolder, statOf } from '../discover/file-paths.ts';
import { readTextIfAny } from '../discover/read-file.ts';
import { roleOf } from '../discover/sources/file-roles.ts';

const MAX_FILE_BYTES = 16 * 2 ** 20;

function isSmallFile(file: string): boolean {
  const found = statOf(file);
  return found !== undefined && found.isFile() && found.size <= MAX_FILE_BYTES;
}

/** Undefined if the file is missing, unreadable or too large. Source places are optional, so that is no error. */
export function readProjectFile(file: string): string | undefined {
  return isSmallFile(file) ? readTextIfAny(file) : undefined;
}

/** A file as GitHub's upload reads it. A stored run may name any path, so none outside the project is read, and no secret. */
export function readCheckout(file: string): string | undefined {
  const isAllowed = isInWorkingFolder(file) && roleOf(file) !== 'secret' && isSmallFile(file);
  return isAllowed ? readTextIfAny(file, (bytes) => bytes.toString()) : undefined;
}
