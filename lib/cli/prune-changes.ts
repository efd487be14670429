// Finds the project of a stored run, and what has changed in it since.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileRecordSchema } from '../contracts/results/file-record.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { changedFiles, changeLines, type StylesheetStakes } from '../prune/changed-files.ts';
import { checksumsIn } from '../run/file-record.ts';
import { readStored } from '../store/read-stored.ts';

/**
 * A line for each kind of change. A run without a record has none. Undefined if the project is nowhere to be found, as
 * when only the run was handed on.
 */
export async function changesSince(
  run: StoredRun,
  runFolder: string,
  stakes: StylesheetStakes,
): Promise<string[] | undefined> {
  const record = await readStored(run.store, runKeys.files, fileRecordSchema);
  if (!record) return [];
  const here = process.cwd();
  const { workingFolder = here, request } = run;
  const aroundRun = path.resolve(
    runFolder,
    path.relative(path.resolve(workingFolder, request.path ?? '.'), workingFolder),
  );
  const holdsMost = (folder: string): boolean =>
    2 * record.files.filter(([file]) => existsSync(path.resolve(folder, file))).length >= record.files.length;
  const holdsAny = (folder: string): boolean =>
    [...record.sites, ...record.files.map(([file]) => file)].some(
      (file) => file !== '.' && existsSync(path.resolve(folder, file)),
    );
  // The project may have been copied or moved, with its run or without.
  const folders = [here, aroundRun, workingFolder].filter((folder) => existsSync(folder));
  const project = folders.find(holdsMost) ?? folders.findLast(holdsAny);
  if (project === undefined) return undefined;
  // Sources and the rules of git are looked up from the working folder.
  process.chdir(project);
  try {
    return changeLines(changedFiles(record.files, await checksumsIn(record, request.followSymlinks), stakes));
  } finally {
    process.chdir(here);
  }
}
