// The part of `prune` that `--patch` adds.
import path from 'node:path';
import type { JudgedDefinition } from '../contracts/results/report.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { realPath, withSlashes } from '../discover/file-paths.ts';
import { makePatch, projectFolderOf } from '../prune/patch/make-patch.ts';
import type { Patch } from '../prune/patch/patch.ts';
import { checkLines, patchLines } from '../prune/patch/text.ts';
import { checkPatchPath, writePatch } from '../prune/patch/write-patch.ts';
import type { PrunedSheet } from '../prune/prune-run.ts';
import { shellWord } from '../text/shell-word.ts';
import { type Paint, safeText } from '../text/terminal.ts';
import { EXIT } from './command.ts';

const MAX_LEFT_PLACES_ON_TERMINAL = 20;

/** A patch that is made and compiled, and not yet on disk. */
export interface PreparedPatch {
  /** Why it must not be written. */
  failure?: { lines: string[]; cure: string; exit: number };
  write: () => Promise<void>;
  /** What to print once it is written, and the exit status then. */
  lines: string[];
  exit: number;
}

interface PatchRequest {
  run: StoredRun;
  sheets: PrunedSheet[];
  dropped: JudgedDefinition[];
  force: boolean;
  paint: Paint;
}

/** Windows takes `/` too, and no shell there reads it as an escape. */
const pathWord = (file: string): string => shellWord(withSlashes(file).replace(/^-/, './-'));

function applyCommand(file: string, folder: string): string {
  if (folder === realPath('.')) return `git apply ${pathWord(file)}`;
  return `git -C ${pathWord(folder)} apply ${pathWord(path.resolve(file))}`;
}

function failureOf(patch: Patch, { force, paint }: PatchRequest): PreparedPatch['failure'] {
  const outcomes = patch.checks.map(({ outcome }) => outcome);
  const lines = checkLines(patch, paint);
  if (outcomes.includes('different')) {
    return { lines, cure: 'Keep that rule with --safelist, and audit again.', exit: EXIT.gateFailed };
  }
  const cure = 'Put that right, or pass --force for a patch that was not compiled.';
  return outcomes.includes('unchecked') && !force ? { lines, cure, exit: EXIT.incomplete } : undefined;
}

/** Refuses a file that is in the way at once. */
export async function preparePatch(file: string, request: PatchRequest): Promise<PreparedPatch> {
  const { run, sheets, dropped, paint } = request;
  await checkPatchPath(file);
  const folder = projectFolderOf(run);
  const patch = await makePatch(run, sheets, folder, dropped);
  const maxLeftPlaces = process.stdout.isTTY ? MAX_LEFT_PLACES_ON_TERMINAL : Infinity;
  return {
    failure: failureOf(patch, request),
    write: () => writePatch(patch.edits, file),
    lines: patchLines(patch, { applyCommand: safeText(applyCommand(file, folder)), maxLeftPlaces, paint }),
    exit: patch.refusals.length > 0 ? EXIT.incomplete : EXIT.done,
  };
}
