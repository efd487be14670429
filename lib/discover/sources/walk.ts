// Lists the files below a folder.
import { type Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError } from '../../contracts/errors.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { projectPath, realPath, statOf } from '../file-paths.ts';
import { whyUnreadable } from '../read-file.ts';

const RUN_FOLDER = runKeys.folder.slice(0, -1);
const RUN_ENTRIES: string[] = [RUN_FOLDER, runKeys.report, runKeys.htmlReport];

export interface Filter {
  /** Whether a file is listed, or a folder entered. */
  takes(file: string, isFolder: boolean): boolean;
  /** The filter for what is in a folder, if the names in it may change the rules. */
  within?(folder: string, names: string[]): Promise<Filter>;
}

export interface WalkState {
  /** Gets the folders that could not be listed, each with the reason. */
  unreadable: Set<string>;
  signal?: AbortSignal;
}

export function throwIfStopped(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new CheckCssError('cancelled', 'The run was stopped while its sources were being read.');
}

/** Symbolic links are followed, and each real folder is entered once. What a run has written is left out. */
export async function* walk(
  folder: string,
  outer: Filter,
  state: WalkState,
  visited: Set<string> = new Set(),
): AsyncGenerator<string> {
  throwIfStopped(state.signal);
  let entries: Dirent[];
  try {
    const real = realPath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    entries = await readdir(folder, { withFileTypes: true });
  } catch (thrown) {
    state.unreadable.add(`${projectPath(folder)} (${whyUnreadable(thrown)})`);
    return;
  }
  const names = entries.map(({ name }) => name);
  const filter = (await outer.within?.(folder, names)) ?? outer;
  const runEntries = names.includes(RUN_FOLDER) ? RUN_ENTRIES : [];
  // Links come last, so that a folder with two names goes by its real one.
  entries.sort((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()) || (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const file = path.join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? statOf(file) : entry;
    if (!kind || runEntries.includes(entry.name) || !filter.takes(file, kind.isDirectory())) continue;
    if (kind.isFile()) yield file;
    else if (kind.isDirectory()) yield* walk(file, filter, state, visited);
  }
}
