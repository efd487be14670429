import path from 'node:path';
import { digest } from '../../text/digest.ts';
import type { Store } from '../../contracts/store.ts';
import { folderStore } from '../../store/folder-store.ts';

const MAX_STEM_LENGTH = 40;

/** A folder for one selector's pictures, without the layout of a run around them. */
export function shotFolder(root: string, selector: string): { store: Store; fileOf: (key: string) => string } {
  const stem = (selector.match(/[a-z\d]+/gi) ?? ['selector']).join('-').slice(0, MAX_STEM_LENGTH);
  const folder = path.join(root, `${stem}-${digest(selector).slice(0, 6)}`);
  const files = folderStore(folder);
  return {
    store: { ...files, put: (key, content) => files.put(path.posix.basename(key), content) },
    fileOf: (key) => path.join(folder, path.posix.basename(key)),
  };
}
