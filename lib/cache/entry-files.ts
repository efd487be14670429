// The files of the cache. Runs share them without locks: an entry appears whole, and may vanish at any time.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const MAX_CACHE_BYTES = 256 * 2 ** 20;
const MAX_ENTRY_BYTES = MAX_CACHE_BYTES / 4;
/** Listing the folder takes a while, so it is trimmed with the first write, and then after this much. */
const TRIM_INTERVAL_BYTES = MAX_CACHE_BYTES / 16;
/** Even a tiny file takes up room, and time to list. */
const MIN_FILE_BYTES = 16_384;
const CHECKSUM_BYTES = 32;
/** The folder may be one that the user named, so nothing else in it is ever removed. */
const OWN_FILE = /^[\da-f]{64}\.analysis(\.[\da-f-]{36})?$/;

const untrimmedBytesByFolder = new Map<string, number>();

const fileOf = (folder: string, key: string): string => path.join(folder, `${key}.analysis`);
const checksumOf = (key: string, content: Uint8Array): Buffer =>
  createHash('sha256').update(key).update(content).digest();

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

/** Undefined if the entry is damaged. Throws if it cannot be read. */
export function readEntry(folder: string, key: string): Uint8Array | undefined {
  const file = fileOf(folder, key);
  const bytes = readFileSync(file);
  const content = bytes.subarray(CHECKSUM_BYTES);
  if (!checksumOf(key, content).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that is mounted read-only still serves.
  }
  return content;
}

export function writeEntry(folder: string, key: string, content: Uint8Array): void {
  if (content.length > MAX_ENTRY_BYTES) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unfinished = `${fileOf(folder, key)}.${randomUUID()}`;
  try {
    writeFileSync(unfinished, Buffer.concat([checksumOf(key, content), content]), { mode: 0o600 });
    renameSync(unfinished, fileOf(folder, key));
  } finally {
    rmSync(unfinished, { force: true });
  }
  const untrimmedBytes = (untrimmedBytesByFolder.get(folder) ?? Infinity) + Math.max(content.length, MIN_FILE_BYTES);
  untrimmedBytesByFolder.set(folder, untrimmedBytes > TRIM_INTERVAL_BYTES ? 0 : untrimmedBytes);
  if (untrimmedBytes > TRIM_INTERVAL_BYTES) trim(folder);
}
