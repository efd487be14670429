// Keeps analyses on disk, by their input and by our build, so that a later run skips them.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import buildId from '#embedded/build-id';
import type { Invocation } from '../contracts/invocation.ts';
import type { Mask } from '../secrets/mask.ts';
import { cacheFolder } from './cache-folder.ts';
import { readEntry, removeClearEntries, writeEntry } from './entry-files.ts';

/** A shorter input is analysed faster than its entry is read, unless it is a script, whose analyser must warm up. */
const MIN_INPUT_LENGTH = 2000;

export interface CacheContext extends Pick<Invocation, 'guard'> {
  usesDiskCache: boolean;
  mask: Mask;
}

/** Neither function throws: without its cache, a run is only slower. */
export interface CacheEntry<Value> {
  read(): Value | undefined;
  write(value: Value): void;
}

const NO_ENTRY: CacheEntry<never> = { read: () => undefined, write: () => {} };

function analysisFolder(): string {
  return process.env.CHECK_CSS_CACHE_DIR || path.join(cacheFolder(), 'analyses');
}

function keyOf(parts: string[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length} `).update(part);
  return hash.digest();
}

function unlessItFails<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** The place of one analysis. `inputs` must be all that it depends on. */
export function cacheEntry<Value>(kind: string, inputs: string[], context: CacheContext): CacheEntry<Value> {
  const { usesDiskCache, guard, mask } = context;
  // A service stays warm, and keeps nothing of an audit outside its own data.
  const isService = guard !== undefined || process.env.AWS_LAMBDA_FUNCTION_NAME !== undefined;
  if (!usesDiskCache || isService) return NO_ENTRY;
  unlessItFails(() => removeClearEntries(analysisFolder()));
  const length = inputs.reduce((sum, input) => sum + input.length, 0);
  if (length < MIN_INPUT_LENGTH && kind !== 'script') return NO_ENTRY;
  const key = keyOf([buildId, kind, ...inputs]);
  return {
    read: () => unlessItFails(() => deserialize(readEntry(analysisFolder(), key)) as Value),
    write(value) {
      // An entry could be used to test guesses at its input. This is stricter than `mask.isIn`, since a password may be plain words.
      if (inputs.some((input) => mask.apply(input, { keepsLength: true }) !== input)) return;
      // Unlike JSON, this keeps sets, and writes a part that many nested selectors share only once.
      unlessItFails(() => writeEntry(analysisFolder(), key, serialize(value)));
    },
  };
}
