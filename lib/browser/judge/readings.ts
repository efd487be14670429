// Reads each distinct script and text once in a warm process.
import { LRUCache } from 'lru-cache';
import { digest } from '../../contracts/run-keys.ts';
import { Clues, locatorFor } from '../../evidence/clues.ts';
import { referencesInText } from '../../evidence/references.ts';
import { readScript, type ScriptReading } from '../../evidence/script.ts';
import { noteCodeAsText } from '../../evidence/words.ts';
import { type File, textOf } from './files.ts';

const MOST_CACHED_LENGTH = 48 * 2 ** 20;
/** What even an empty reading weighs, as the length of a script that weighs as much. */
const LEAST_LENGTH = 3000;

const readings = new LRUCache<string, ScriptReading>({ maxSize: MOST_CACHED_LENGTH });

function readText(text: string): ScriptReading {
  const clues = new Clues();
  noteCodeAsText(clues, text, locatorFor(text)(0, text));
  return { clues, references: referencesInText(text) };
}

export function readingOf(kind: 'script' | 'text', text: string): ScriptReading {
  const key = kind + digest(text);
  const reading = readings.get(key) ?? (kind === 'script' ? readScript(text) : readText(text));
  readings.set(key, reading, { size: text.length + LEAST_LENGTH });
  return reading;
}

/** A file that a run's pages share is not even decoded and hashed again. */
const readingsByFile = new WeakMap<File, ScriptReading>();

export function readingOfFile(kind: 'script' | 'text', file: File): ScriptReading {
  const reading = readingsByFile.get(file) ?? readingOf(kind, textOf(file));
  readingsByFile.set(file, reading);
  return reading;
}
