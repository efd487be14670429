import { type Dirent, readdirSync } from 'node:fs';
import path from 'node:path';

/**
 * Each folder of a project with its entries, the nearest first. Leaves out `node_modules`, hidden folders, symbolic
 * links and what cannot be read.
 */
export function* walkProject(root: string): Generator<{ folder: string; entries: Dirent[] }> {
  const folders = [root];
  for (const folder of folders) {
    let entries;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      continue;
    }
    yield { folder, entries };
    for (const entry of entries) {
      if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.push(path.join(folder, entry.name));
    }
  }
}
