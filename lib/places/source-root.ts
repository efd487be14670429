// `lessc` and gulp write a map's paths from the folder of the sources, and do not say which folder that is.
import path from 'node:path';
import { isFile } from '../discover/file-paths.ts';
import { walkProject } from './walk-project.ts';

/**
 * Source places are optional, so the search gives up quietly.
 * @limit reports Folders searched for a source map's files: {MAX_SEARCHED_FOLDERS}.
 */
const MAX_SEARCHED_FOLDERS = 2000;

function nearestFolders(): string[] {
  const folders: string[] = [];
  for (const { folder } of walkProject('.')) if (folders.push(folder) === MAX_SEARCHED_FOLDERS) break;
  return folders;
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
  const roots = nearestFolders().filter((folder) => {
    if (!isFile(path.join(folder, largest.name))) return false;
    const fitting = sources.filter(({ name, isFitBy }) => isFitBy(path.join(folder, name)));
    return ruleCountOf(fitting) > ruleCountOf(sources) / 2;
  });
  return roots.length === 1 ? roots[0] : undefined;
}
