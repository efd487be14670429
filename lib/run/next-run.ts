// A run that is to replace its own baseline is made beside it, and takes its place only once it has passed.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { realPath } from '../discover/file-paths.ts';
import { REMOVE_WITH_RETRIES, renameWithRetriesSync } from '../store/rename.ts';
import { openRunFolder } from './run-folder.ts';

const NEXT = 'next';
const REPLACED = 'check-css-run.replaced';

export interface NextRun {
  /** The folder to make the run in. */
  folder: string;
  /** Moves the finished run up, in place of the baseline. */
  replaceBaseline(): void;
  release(): void;
}

export const nextRunFolder = (folder: string): string => path.join(folder, runKeys.folder, NEXT);

export function isSameFolder(a: string, b: string): boolean {
  try {
    return realPath(a) === realPath(b);
  } catch {
    return false;
  }
}

/** Synchronous, so that no signal's handler can end the process between two moves. */
function moveUp(folder: string): void {
  const [runFiles, replaced] = [path.resolve(folder, runKeys.folder), path.resolve(folder, REPLACED)];
  rmSync(replaced, REMOVE_WITH_RETRIES);
  renameWithRetriesSync(runFiles, replaced);
  for (const key of [runKeys.folder, runKeys.htmlReport, runKeys.report])
    renameWithRetriesSync(path.resolve(replaced, NEXT, key), path.resolve(folder, key));
  rmSync(replaced, REMOVE_WITH_RETRIES);
}

/** Locks the baseline's folder. The next run is inside the baseline's own files, so any later run clears it away. */
export async function openNextRun(folder: string): Promise<NextRun> {
  const { release } = await openRunFolder(folder);
  return {
    folder: nextRunFolder(folder),
    replaceBaseline() {
      try {
        moveUp(folder);
      } catch (thrown) {
        throw new CheckCssError(
          'store-failed',
          `The baseline in ${folder} could not be replaced: ${messageOf(thrown)}`,
        );
      }
    },
    release,
  };
}
