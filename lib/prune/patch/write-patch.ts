import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../../contracts/errors.ts';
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

/** Only an earlier patch of ours may be replaced, since any other file could be a source. */
export async function checkPatchPath(file: string): Promise<void> {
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

export async function writePatch(edits: FileEdit[], file: string): Promise<void> {
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, patchBytes(edits));
  } catch (thrown) {
    throw unusable(file, thrown);
  }
}
