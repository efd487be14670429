import { randomUUID } from 'node:crypto';
import { constants, copyFile, link, mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { checkedKey, type Store } from '../contracts/store.ts';
import { REMOVE_WITH_RETRIES, renameWithRetries } from './rename.ts';

const UNFINISHED = '.unfinished';

function ifMissing<Fallback>(fallback: Fallback): (thrown: unknown) => Fallback {
  return (thrown) => {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(systemCodeOf(thrown) ?? '')) return fallback;
    throw new CheckCssError('store-failed', `The run's folder could not be read: ${messageOf(thrown)}`, {
      cause: thrown,
    });
  };
}

async function renameIfAbsent(from: string, to: string): Promise<boolean> {
  // Where there are no hard links, as on FAT, a copy also refuses to overwrite, but it is not atomic.
  const failure = await link(from, to)
    .catch(() => copyFile(from, to, constants.COPYFILE_EXCL))
    .catch((thrown: unknown) => thrown);
  if (failure !== undefined && systemCodeOf(failure) !== 'EEXIST') throw failure;
  await rm(from, REMOVE_WITH_RETRIES);
  return failure === undefined;
}

/** A store in a folder on this machine. */
export function folderStore(folder: string, fullDiskAdvice = 'Free some space, then use --resume'): Store {
  const root = path.resolve(folder);

  const fileOf = (key: string): string => path.join(root, checkedKey(key));

  async function* list(prefix: string): AsyncGenerator<string> {
    const entries = await readdir(prefix === '' ? root : fileOf(prefix), { withFileTypes: true }).catch(ifMissing([]));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.isDirectory()) yield* list(`${prefix}${entry.name}/`);
      else if (!entry.name.endsWith(UNFINISHED)) yield prefix + entry.name;
    }
  }

  /** Writes to a temporary name, and lets `publish` move the complete file into place. */
  async function write<Result>(
    key: string,
    content: Parameters<Store['put']>[1],
    publish: (unfinished: string, file: string) => Promise<Result>,
  ): Promise<Result> {
    const file = fileOf(key);
    const unfinished = `${file}.${randomUUID().slice(0, 8)}${UNFINISHED}`;
    try {
      await mkdir(path.dirname(file), { recursive: true });
      await writeFile(unfinished, content);
      return await publish(unfinished, file);
    } catch (thrown) {
      await rm(unfinished, { force: true }).catch(() => {});
      const why = systemCodeOf(thrown) === 'ENOSPC' ? `the disk is full. ${fullDiskAdvice}` : messageOf(thrown);
      throw new CheckCssError('store-failed', `${key} could not be written: ${why}.`, { cause: thrown });
    }
  }

  return {
    put: (key, content) => write(key, content, renameWithRetries),
    putIfAbsent: (key, content) => write(key, content, renameIfAbsent),
    get: async (key) => readFile(fileOf(key)).catch(ifMissing(undefined)),
    has: async (key) => stat(fileOf(key)).then((found) => found.isFile(), ifMissing(false)),
    list,
    remove: async (keyOrFolder) => rm(fileOf(keyOrFolder), REMOVE_WITH_RETRIES),
  };
}
