// Tells whether a source has changed since the build. The audit then says nothing of it, so the patch is refused.
import { readFileSync, statSync } from 'node:fs';
import { sourceDigest } from '../../css/source-map.ts';
import type { BuiltRule } from './built-selectors.ts';
import type { SourceFile } from './project.ts';

export const CHANGED = 'has changed since the build. Build and audit again';

/** A plain stylesheet is unchanged if it has the bytes that were served. */
export function hasBytes(file: string, served: Buffer): boolean {
  return statSync(file).size === served.length && served.equals(readFileSync(file));
}

/** For maps that hold their sources. Sass puts a source there as it is, and Less with LF for every line end. */
export function differsFromMaps({ text, decoded }: SourceFile, digests: Iterable<string>): boolean {
  return [...digests].some((digest) => digest !== sourceDigest(text) && digest !== sourceDigest(decoded));
}

/** For other maps, the sign is a rule that is mapped to where nothing could have emitted it. Gives the reason. */
export function changeShownBy(misplaced: BuiltRule[]): string | undefined {
  const stray = misplaced.find(({ judged }) => !judged.original?.foundBy)?.judged;
  return stray && `${CHANGED} (the map has ${stray.selectors[0]?.selector} on line ${stray.original?.line})`;
}
