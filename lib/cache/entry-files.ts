// The files of the cache. Runs share them without locks: an entry appears whole, and may vanish at any time.
// An entry quotes what was analysed. So it is encrypted with its key, which only those who have that text can work out.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { seal, unseal } from '../secrets/cipher.ts';

/** @limit pages Disk cache: {MAX_CACHE_BYTES}, and {MAX_ENTRY_BYTES} an entry. Old entries are evicted. */
const MAX_CACHE_BYTES = 256 * 2 ** 20;
const MAX_ENTRY_BYTES = MAX_CACHE_BYTES / 4;
/** Listing the folder takes a while, so it is trimmed with the first write, and then after this much. */
const TRIM_INTERVAL_BYTES = MAX_CACHE_BYTES / 16;
/** Even a tiny file takes up room, and time to list. */
const MIN_FILE_BYTES = 16_384;
/** The folder may be one that the user named, so nothing else in it is ever removed. */
const OWN_FILE = /^[\da-f]{64}\.sealed(\.[\da-f-]{36})?$/;
/** Earlier builds wrote these, in clear. */
const CLEAR_FILE = /^[\da-f]{64}\.analysis(\.[\da-f-]{36})?$/;

const untrimmedBytesByFolder = new Map<string, number>();
const sweptFolders = new Set<string>();

const fileOf = (folder: string, key: Buffer): string =>
  path.join(folder, `${createHash('sha256').update(key).digest('hex')}.sealed`);

/** Looks once in a process. Throws if the folder cannot be read or changed. */
export function removeClearEntries(folder: string): void {
  if (sweptFolders.has(folder)) return;
  sweptFolders.add(folder);
  for (const found of readdirSync(folder, { withFileTypes: true })) {
    if (found.isFile() && CLEAR_FILE.test(found.name)) rmSync(path.join(folder, found.name), { force: true });
  }
}

/** Removes the entries that were used longest ago, until the rest leave room for the writes before the next trim. */
function trim(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => OWN_FILE.test(name))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const found = statSync(file, { throwIfNoEntry: false });
      return found?.isFile() ? [{ file, bytes: Math.max(found.size, MIN_FILE_BYTES), usedAtMs: found.mtimeMs }] : [];
    });
  let keptBytes = 0;
  for (const { file, bytes } of entries.sort((a, b) => b.usedAtMs - a.usedAtMs)) {
    keptBytes += bytes;
    if (keptBytes > MAX_CACHE_BYTES - TRIM_INTERVAL_BYTES) rmSync(file, { force: true });
  }
}

/** Throws if the entry is missing or damaged. */
export function readEntry(folder: string, key: Buffer): Uint8Array {
  const file = fileOf(folder, key);
  const content = unseal(readFileSync(file), key);
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that is mounted read-only still serves.
  }
  return content;
}

export function writeEntry(folder: string, key: Buffer, content: Uint8Array): void {
  if (content.length > MAX_ENTRY_BYTES) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unfinished = `${fileOf(folder, key)}.${randomUUID()}`;
  try {
    writeFileSync(unfinished, seal(content, key), { mode: 0o600 });
    renameSync(unfinished, fileOf(folder, key));
  } finally {
    rmSync(unfinished, { force: true });
  }
  const untrimmedBytes = (untrimmedBytesByFolder.get(folder) ?? Infinity) + Math.max(content.length, MIN_FILE_BYTES);
  untrimmedBytesByFolder.set(folder, untrimmedBytes > TRIM_INTERVAL_BYTES ? 0 : untrimmedBytes);
  if (untrimmedBytes > TRIM_INTERVAL_BYTES) trim(folder);
}
