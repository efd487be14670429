import { randomUUID } from 'node:crypto';
import { mkdir, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../../contracts/errors.ts';
import { statOf } from '../../discover/file-paths.ts';
import { renameWithRetries } from '../../store/rename.ts';
import type { FileEdit } from './patch.ts';
import { unifiedDiff } from './unified-diff.ts';

/** `git apply` skips what comes before the first file. */
const HEADING = 'Delete unused CSS (written by check-css prune --patch)\n\n';

export function patchBytes(edits: FileEdit[]): Buffer {
  const diffs = edits.map(({ name, bytes, byteCuts }) => unifiedDiff(name, bytes, byteCuts));
  return Buffer.concat(edits.length > 0 ? [Buffer.from(HEADING), ...diffs] : []);
}

const unusable = (file: string, thrown: unknown): CheckCssError =>
  new CheckCssError('path-unusable', `Cannot write ${file}: ${messageOf(thrown)}. Choose another --patch.`);

/** Such as `/dev/stdout`. It is written to, and neither read nor replaced. */
function isStream(file: string): boolean {
  const found = statOf(file);
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

/** Only an earlier patch of ours may be replaced, since any other file could be a source. */
export async function checkPatchPath(file: string): Promise<void> {
  if (isStream(file)) return;
  const existing = await readFile(file, 'latin1').catch((thrown: unknown) => {
    if (systemCodeOf(thrown) === 'ENOENT') return '';
    throw unusable(file, thrown);
  });
  if (existing !== '' && !existing.startsWith(HEADING)) {
    throw new CheckCssError(
      'path-unusable',
      `${file} exists, and is no patch that prune wrote. Choose another --patch.`,
    );
  }
}

/** The patch gets its name only once it is whole, since git would apply the first files of one that was cut short. */
export async function writePatch(edits: FileEdit[], file: string): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const unfinished = path.join(path.dirname(target), `.${randomUUID()}.patch`);
  try {
    if (isStream(file)) return await writeFile(file, patchBytes(edits));
    await mkdir(path.dirname(target), { recursive: true });
    await writeFile(unfinished, patchBytes(edits));
    await renameWithRetries(unfinished, target);
  } catch (thrown) {
    await rm(unfinished, { force: true }).catch(() => {});
    throw unusable(file, thrown);
  }
}
