import { lstat, readFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { folderStore } from '../store/folder-store.ts';
import type { PrunedSheet } from './prune-run.ts';

/** Never overwrites, since an existing file could be a source. Every path is checked before any file is written. */
export async function writePruned(sheets: PrunedSheet[], folder: string): Promise<void> {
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
  const store = folderStore(folder);
  for (const { path: key, pruned } of missing) await store.put(key, pruned);
}
