import path from 'node:path';
import { CheckCssError } from '../../contracts/errors.ts';
import { withSlashes } from '../../discover/file-paths.ts';
import { walkProject } from '../../places/walk-project.ts';

/** @limit pruning Files and folders in a patched project: {MAX_PROJECT_ENTRIES}. */
const MAX_PROJECT_ENTRIES = 500_000;

export const projectName = (folder: string, file: string): string => withSlashes(path.relative(folder, file));

/** `main` for `main.3fa9.min.css` and for `main.scss`. */
export const stemOf = (file: string): string => path.basename(file).replace(/\..*/, '');

export function listProject(folder: string, fileName: RegExp): string[] {
  const files: string[] = [];
  let entryCount = 0;
  for (const { folder: current, entries } of walkProject(folder)) {
    if ((entryCount += entries.length) > MAX_PROJECT_ENTRIES) {
      const message = `${folder} holds more than ${MAX_PROJECT_ENTRIES} files. Audit and prune from the project's own folder.`;
      throw new CheckCssError('path-unusable', message);
    }
    for (const entry of entries)
      if (entry.isFile() && fileName.test(entry.name)) files.push(path.join(current, entry.name));
  }
  return files.sort();
}
