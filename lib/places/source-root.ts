// `lessc` and gulp write a map's paths from the folder of the sources, and do not say which folder that is.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { isFile } from './project-files.ts';

/** A place is a help, so the search gives up quietly. */
const MAX_SEARCHED_FOLDERS = 2000;

function* projectFolders(): Generator<string> {
  const folders = ['.'];
  for (const [index, folder] of folders.entries()) {
    if (index === MAX_SEARCHED_FOLDERS) return;
    yield folder;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.push(path.join(folder, entry.name));
      }
    } catch {
      continue;
    }
  }
}

export interface RelativeSource {
  name: string;
  /** The number of rules that the map places in it. */
  ruleCount: number;
  isFitBy(file: string): boolean;
}

/** The one folder of the project in which most of a map's rules find their sources. */
export function findSourceRoot(sources: RelativeSource[]): string | undefined {
  const [largest] = sources.toSorted((a, b) => b.ruleCount - a.ruleCount);
  if (!largest) return undefined;
  const ruleCountOf = (some: RelativeSource[]): number => some.reduce((sum, { ruleCount }) => sum + ruleCount, 0);
  const roots = [...projectFolders()].filter((folder) => {
    if (!isFile(path.join(folder, largest.name))) return false;
    const fitting = sources.filter(({ name, isFitBy }) => isFitBy(path.join(folder, name)));
    return ruleCountOf(fitting) > ruleCountOf(sources) / 2;
  });
  return roots.length === 1 ? roots[0] : undefined;
}
