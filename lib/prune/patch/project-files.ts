import { readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { CheckCssError } from '../../contracts/errors.ts';
import { withSlashes } from '../../discover/file-paths.ts';

const MAX_PROJECT_ENTRIES = 500_000;

export const projectName = (folder: string, file: string): string => withSlashes(path.relative(folder, file));

/** `main` for `main.3fa9.min.css` and for `main.scss`. */
export const stemOf = (file: string): string => path.basename(file).replace(/\..*/, '');

/** The real path of a file, or undefined if there is no such file. */
export function realFile(file: string): string | undefined {
  try {
    return statSync(file).isFile() ? realpathSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** Leaves out `node_modules`, hidden folders and symbolic links. */
export function listProject(folder: string, fileName: RegExp): string[] {
  const [folders, files] = [[folder], [] as string[]];
  let entryCount = 0;
  for (const current of folders) {
    let entries;
    try {
      entries = readdirSync(current, { withFileTypes: true });
    } catch {
      continue;
    }
    if ((entryCount += entries.length) > MAX_PROJECT_ENTRIES) {
      const message = `${folder} holds more than ${MAX_PROJECT_ENTRIES} files. Audit and prune from the project's own folder.`;
      throw new CheckCssError('path-unusable', message);
    }
    for (const entry of entries) {
      const { name } = entry;
      if (entry.isFile() && fileName.test(name)) files.push(path.join(current, name));
      if (entry.isDirectory() && name !== 'node_modules' && name[0] !== '.') folders.push(path.join(current, name));
    }
  }
  return files.sort();
}
