import { mkdir } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { openTempFolder } from '../browser/engines/temp-folder.ts';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { lockFolder } from './folder-lock.ts';
import { folderStore } from '../store/folder-store.ts';

export interface RunFolder {
  store: Store;
  release(): void;
}

async function refuseForeignReports(store: Store, folder: string): Promise<void> {
  for (const key of [runKeys.report, runKeys.htmlReport]) {
    const start = (await store.get(key))?.subarray(0, 2000);
    if (!start || /"formatVersion"[^]*"complete"|content="check-css"/.test(Buffer.from(start).toString())) continue;
    const message = `${path.join(folder, key)} is not from check-css, and would be overwritten. Choose another --path.`;
    throw new CheckCssError('path-unusable', message);
  }
}

/** Opens and locks the folder passed with `--path`, or else opens a temporary one. */
export async function openRunFolder(folder: string | undefined): Promise<RunFolder> {
  try {
    if (folder === undefined) {
      const temp = openTempFolder();
      const cure = `Free some space in ${os.tmpdir()}, or keep the run elsewhere with --path`;
      return { store: folderStore(temp.folder, cure), release: temp.clean };
    }
    await mkdir(folder, { recursive: true });
    const store = folderStore(folder);
    await refuseForeignReports(store, folder);
    return { store, release: await lockFolder(folder) };
  } catch (thrown) {
    if (thrown instanceof CheckCssError) throw thrown;
    const why = /EEXIST|ENOTDIR/.test(systemCodeOf(thrown) ?? '') ? 'a file is in the way' : messageOf(thrown);
    throw new CheckCssError(
      'path-unusable',
      `Cannot keep the run in ${folder ?? os.tmpdir()}: ${why}. Choose another --path.`,
    );
  }
}
