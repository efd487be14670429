import { lstat, readFile, rm, rmdir } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { statOf } from '../discover/file-paths.ts';
import { folderStore } from '../store/folder-store.ts';
import type { PrunedSheet } from './prune-run.ts';

/** The sheets that are not in the folder yet. Nothing is ever overwritten, since an existing file could be a source. */
export async function checkOutPaths(sheets: PrunedSheet[], folder: string): Promise<PrunedSheet[]> {
  const missing: PrunedSheet[] = [];
  for (const sheet of sheets) {
    const file = path.join(folder, sheet.path);
    const found = await lstat(file).catch((thrown: unknown) => {
      if (systemCodeOf(thrown) === 'ENOENT') return undefined;
      throw new CheckCssError('path-unusable', `Cannot write ${file}: ${messageOf(thrown)}. Choose another --out.`);
    });
    if (!found) missing.push(sheet);
    else if (!found.isFile() || !sheet.pruned.equals(await readFile(file))) {
      throw new CheckCssError('path-unusable', `${file} exists, and prune overwrites nothing. Choose an empty --out.`);
    }
  }
  return missing;
}

function missingFoldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file || statOf(folder) ? [] : [folder, ...missingFoldersAbove(folder)];
}

/** Writes all files or none. They are also taken back if `writeRest` fails. */
export async function writePruned(
  sheets: PrunedSheet[],
  folder: string,
  writeRest?: () => Promise<void>,
): Promise<void> {
  const missing = await checkOutPaths(sheets, folder);
  const files = missing.map((sheet) => path.resolve(folder, sheet.path));
  const newFolders = [...new Set(files.flatMap(missingFoldersAbove))].sort((a, b) => b.length - a.length);
  const store = folderStore(folder, 'Free some space, and prune again');
  try {
    for (const { path: key, pruned } of missing) await store.put(key, pruned);
    await writeRest?.();
  } catch (thrown) {
    for (const file of files) await rm(file, { force: true }).catch(() => {});
    for (const each of newFolders) await rmdir(each).catch(() => {});
    throw thrown;
  }
}
