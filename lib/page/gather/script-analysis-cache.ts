// Reads each distinct script and text once in a warm process.
import { LRUCache } from 'lru-cache';
import { digest } from '../../text/digest.ts';
import { type Reading, readScript, readText } from '../../evidence/script.ts';
import { type FetchedFile, textOf } from './files.ts';

const MAX_CACHED_LENGTH = 48 * 2 ** 20;
/** What even an empty reading weighs, as the length of a script that weighs as much. */
const MIN_ENTRY_LENGTH = 3000;

const readings = new LRUCache<string, Reading>({ maxSize: MAX_CACHED_LENGTH });

export function readingOf(kind: 'script' | 'text', text: string): Reading {
  const key = kind + digest(text);
  const reading = readings.get(key) ?? (kind === 'script' ? readScript(text) : readText(text));
  readings.set(key, reading, { size: text.length + MIN_ENTRY_LENGTH });
  return reading;
}

/** A file that a run's pages share is not even decoded and hashed again. */
const readingsByFile = new WeakMap<FetchedFile, Reading>();

export function readingOfFile(kind: 'script' | 'text', file: FetchedFile): Reading {
  const reading = readingsByFile.get(file) ?? readingOf(kind, textOf(file));
  readingsByFile.set(file, reading);
  return reading;
}
