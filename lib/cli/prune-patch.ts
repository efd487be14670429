// The part of `prune` that `--patch` adds.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { JudgedDefinition } from '../contracts/results/report.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { makePatch, projectFolderOf } from '../prune/patch/make-patch.ts';
import { failsToCompile, patchLines } from '../prune/patch/text.ts';
import { checkPatchPath, writePatch } from '../prune/patch/write-patch.ts';
import type { PrunedSheet } from '../prune/prune-run.ts';
import { type Paint, safeText } from '../text/terminal.ts';
import { EXIT } from './command.ts';
import { printText } from './output.ts';

const MAX_LEFT_PLACES_ON_TERMINAL = 20;

/** Writes the patch, prints what is in it, and gives the exit status. */
type PatchWriter = (
  run: StoredRun,
  sheets: PrunedSheet[],
  dropped: JudgedDefinition[],
  paint: Paint,
) => Promise<number>;

const shellWord = (word: string): string => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function applyCommand(file: string, folder: string): string {
  if (folder === realpathSync('.')) return `git apply ${shellWord(file.replace(/^-/, './-'))}`;
  return `git -C ${shellWord(folder)} apply ${shellWord(path.resolve(file))}`;
}

/** Refuses a file that is in the way at once, before anything else is written. */
export async function patchWriter(file: string): Promise<PatchWriter> {
  await checkPatchPath(file);
  return async (run, sheets, dropped, paint) => {
    const folder = projectFolderOf(run);
    const patch = await makePatch(run, sheets, folder, dropped);
    await writePatch(failsToCompile(patch) ? [] : patch.edits, file);
    const maxLeftPlaces = process.stdout.isTTY ? MAX_LEFT_PLACES_ON_TERMINAL : Infinity;
    const lines = patchLines(patch, { applyCommand: safeText(applyCommand(file, folder)), maxLeftPlaces, paint });
    await printText(`${lines.join('\n')}\n`);
    if (failsToCompile(patch)) return EXIT.gateFailed;
    return patch.refusals.length > 0 ? EXIT.incomplete : EXIT.done;
  };
}
